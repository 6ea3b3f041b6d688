#pragma once

#include <ostream>
#include <set>
#include <vector>

#include "replay/stream/buffer_copies.hpp"
#include "replay/stream/format.hpp"
#include "spec/device_link.hpp"

namespace ochre::replay::stream {

/// Stands between a driver and its device, and writes down all that the chip is given to read.
class Capture final : public hw::DeviceLink {
public:
    Capture(hw::DeviceLink& device, std::ostream& out);

    std::uint32_t read_register(std::uint32_t address) override { return device_.read_register(address); }
    void write_register(std::uint32_t address, std::uint32_t value) override;
    std::span<std::byte> shared_memory() override { return device_.shared_memory(); }
    void wait_for_interrupt() override;

private:
    using Ranges = std::set<std::pair<std::uint32_t, std::uint64_t>>;

    void put(const Record& record, const std::byte* data = nullptr);
    bool is_shared(std::uint64_t address, std::uint64_t bytes);
    void record_ring(std::uint32_t doorbell);
    void find_buffers(std::span<const std::uint32_t> words, Ranges& buffers, Ranges& arrays);
    void find_arrays_in_buffer(std::uint32_t address, std::uint64_t bytes, Ranges& arrays);
    void record_arrays(const Ranges& arrays);
    void record_buffer(std::uint32_t address, std::uint64_t bytes);

    hw::DeviceLink& device_;
    std::ostream& out_;
    BufferCopies copies_;

    // A doorbell may come in the middle of a packet.
    std::uint32_t header_ = 0;
    std::uint32_t payload_left_ = 0;
    std::vector<std::uint32_t> payload_;  ///< So far, if it is a `call` or a `draw`.
};

}  // namespace ochre::replay::stream
