// The checking mode: warns of driver mistakes that the model forgives and that a real chip punishes silently.
#pragma once

#include <deque>
#include <set>

#include "model/cmdproc/decoder.hpp"
#include "model/common/observer.hpp"
#include "model/rop/rop_unit.hpp"
#include "model/texture/texture_unit.hpp"

namespace ochre::model {

/// Device memory. It stands in front of the fragment blocks, and reads the lines they touch from their work records.
class MemoryChecker final : public QuadSink {
public:
    MemoryChecker(Observer& observer, DeviceMemory memory, const TextureWork& texture, const RopWork& rop)
        : observer_(observer), texture_(texture), rop_(rop), written_(memory.size() / hw::kLineBytes) {}

    void send_to(QuadSink& next) { next_ = &next; }

    void control(Control token) override;
    void quads(QuadBatch& batch) override;

    /// The command processor reads a line, past the ROP's caches.
    void command_reads(bool download, std::uint32_t line);

private:
    std::uint32_t& written(std::uint32_t line) { return written_[line % written_.size()]; }
    void check_read(std::string_view reader, std::uint32_t line, std::uint32_t synced, std::string_view sync);

    Observer& observer_;
    QuadSink* next_ = nullptr;
    const TextureWork& texture_;
    const RopWork& rop_;
    std::vector<std::uint32_t> written_;  ///< For each line, the epoch of its last write; 0 if there was none.
    std::uint32_t epoch_ = 1;             ///< Each sync or swap ends one.
    std::uint32_t textures_synced_ = 0;
    std::uint32_t palettes_synced_ = 0;
    std::uint32_t tag_ = 0;
    std::set<std::string_view> warned_;  ///< Readers that have had their warning since the last mark.
};

/// Host memory: the ring, and indirect buffers between their doorbell and their fence.
class CommandChecker {
public:
    CommandChecker(Observer& observer, HostMemory& host) : observer_(observer), host_(host) {}

    /// The doorbell has moved on by `new_words`; `ring_read` is what the host would read.
    void doorbell(const RingRegisters& ring, std::uint32_t new_words, std::uint32_t ring_read);
    void fence_passed(std::uint32_t value);
    void restart();

private:
    /// One that has no words stands for a fence in the ring.
    struct Buffer {
        std::uint32_t address = 0;
        std::uint32_t words = 0;
        std::size_t hash = 0;
    };

    std::size_t hash(std::uint32_t address, std::uint32_t words);

    Observer& observer_;
    HostMemory& host_;
    std::uint32_t scanned_ = 0;  ///< Ring index of the next packet's header.
    std::deque<Buffer> pending_;
};

}  // namespace ochre::model
