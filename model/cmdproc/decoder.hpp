// The command processor's function: fetches packets and splits them into tokens.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "model/cmdproc/stretch.hpp"
#include "model/cmdproc/vertex_fetcher.hpp"
#include "model/host_bus/host_memory.hpp"
#include "model/memory/device_memory.hpp"
#include "model/tokens/tokens.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

/// The host's side of the ring.
struct RingRegisters {
    std::uint32_t base = 0;
    std::uint32_t words = 0;
    std::uint32_t write = 0;
};

struct FaultRecord {
    hw::Fault code = hw::Fault::kNone;
    std::uint32_t address = 0;
};

class Decoder {
public:
    Decoder(const Config::Cmdproc& config, const RingRegisters& ring, HostMemory& host, DeviceMemory memory,
            RawSink& next);

    void record_to(WorkQueue<DecodeWork>& work) { fetcher_.record_to(*(work_ = &work)); }
    void tally_to(Stretches& stretches) { stretches_ = &stretches; }
    VertexFetcher& fetcher() { return fetcher_; }

    /// From now on each line of a download goes there, and the decoder waits for finish_download_line.
    void post_writes_to(HostWrites& writes) { posted_ = &writes; }
    void finish_download_line(bool accepted);

    /// It is in a packet that has to be finished even while the pipeline drains.
    bool must_go_on() const { return download_.lines_left != 0 || fetcher_.busy(); }

    /// `listener` hears of each line of device memory just before a download, or else a copy, reads it.
    void watch_reads(std::function<void(bool download, std::uint32_t line)> listener) {
        read_listener_ = std::move(listener);
    }

    /// Decodes until about `budget` tokens are sent. Returns false if there was nothing that it could do.
    bool run(std::uint32_t budget);

    /// The sync or swap for which the decoder waits has left the pipeline.
    void release() { waiting_ = false; }

    /// The host has refused a write that the decoder did not wait for. How far it has got by then depends on time, so
    /// it goes on to the next sync or swap, where it does wait, and stops there. This fault comes before any other.
    void hear_of_refused_write(std::uint32_t address);

    /// Starts again from word 0 of the ring.
    void rewind();

    std::uint32_t ring_read() const { return ring_read_; }
    std::uint32_t indirect_address() const { return indirect_address_; }
    std::uint32_t indirect_left() const { return indirect_left_; }
    const FaultRecord& fault() const { return refused_write_.code != hw::Fault::kNone ? refused_write_ : fault_; }

private:
    /// Words read ahead from the ring or an indirect buffer.
    struct Window {
        std::vector<std::uint32_t> words;
        std::uint32_t at = 0;
        std::uint32_t end = 0;

        std::uint32_t size() const { return end - at; }
    };

    struct Copy {
        std::uint32_t base = 0;
        std::uint32_t pitch = 0;
        std::uint32_t pixel_log2 = 0;
        std::uint32_t x = 0;
        std::uint32_t y = 0;
        std::uint32_t width = 0;
        std::uint32_t rows_left = 0;
        std::uint32_t held_line = 0;
    };

    struct Download {
        std::uint32_t line = 0;
        std::uint32_t destination = 0;
        std::uint32_t lines_left = 0;
    };

    /// Stops decoding, for good. Only the first fault is kept.
    void raise(hw::Fault code);
    bool stops_for_refused_write() const;
    const std::uint32_t* next_packet();
    bool is_written(std::uint32_t length);
    std::uint32_t words_written() const;
    bool fill(Window& window);
    bool read_ahead(Window& window, std::uint32_t address, std::uint32_t words);

    /// Whether the bus gave so many words of the payload. If not, that is the fault.
    bool has_words(std::size_t words) {
        if (words > readable_words_) [[unlikely]] {
            raise(hw::Fault::kBadHostAddress);
        }
        return words <= readable_words_;
    }

    void execute(std::uint32_t header, std::span<const std::uint32_t> payload);
    void tally(std::uint32_t header, std::size_t payload_words);
    void write_registers(std::uint32_t address, std::uint32_t step, std::span<const std::uint32_t> payload);
    void send_attribute(hw::VertexLayout layout, const std::uint32_t* words, std::uint32_t count);
    void send_vertices(std::uint32_t attributes, std::span<const std::uint32_t> payload);
    void start_draw(std::uint32_t header, std::span<const std::uint32_t> payload);
    void send_pixels(hw::packet::Pixels packet, std::span<const std::uint32_t> payload);
    void start_copy(hw::packet::CopyPixels packet, std::span<const std::uint32_t> payload);
    void copy_row();
    void start_download(std::span<const std::uint32_t> payload);
    void download_line();
    void call(std::span<const std::uint32_t> payload);
    void send_control(Control token, std::uint32_t words, DecodeWork::Kind kind = DecodeWork::Kind::kToken);
    void read_line(DecodeWork::Kind kind, std::uint32_t line);
    void record(DecodeWork::Kind kind, std::uint32_t words, std::uint32_t value = 0, std::uint32_t address = 0);

    const RingRegisters& ring_;
    HostMemory& host_;
    DeviceMemory memory_;
    RawSink& next_;
    WorkQueue<DecodeWork>* work_ = nullptr;
    Stretches* stretches_ = nullptr;
    HostWrites* posted_ = nullptr;
    std::function<void(bool, std::uint32_t)> read_listener_;

    Window ring_window_;
    Window indirect_window_;
    std::uint32_t ring_read_ = 0;
    std::uint32_t indirect_address_ = 0;  ///< Of the next word to decode.
    std::uint32_t indirect_left_ = 0;     ///< Words not yet decoded.

    std::uint32_t packet_address_ = 0;
    std::uint32_t header_ = 0;
    std::uint32_t readable_words_ = 0;  ///< Of the payload. The packet runs as far as these go.
    bool header_pending_ = false;       ///< No step has been charged with the header yet.
    bool in_indirect_ = false;
    bool waiting_ = false;
    std::uint32_t steps_ = 0;
    FaultRecord fault_;
    FaultRecord refused_write_;
    Copy copy_;
    Download download_;
    VertexFetcher fetcher_;
    std::array<hw::VertexLayout, hw::kAttributeSlots> layout_{};
};

}  // namespace ochre::model
