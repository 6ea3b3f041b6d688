#pragma once

#include <functional>
#include <string>
#include <vector>

#include "spec/device_link.hpp"

namespace ochre::replay::stream {

/// Stands before a device, and turns the packets behind each doorbell into text, with the names that spec/ gives them.
class Disassembler final : public hw::DeviceLink {
public:
    /// Gets the lines of one packet, and the frame that it belongs to.
    using Output = std::function<void(std::uint64_t frame, const std::string& lines)>;

    Disassembler(hw::DeviceLink& device, Output output) : device_(device), output_(std::move(output)) {}

    std::uint32_t read_register(std::uint32_t address) override { return device_.read_register(address); }
    void write_register(std::uint32_t address, std::uint32_t value) override;
    std::span<std::byte> shared_memory() override { return device_.shared_memory(); }
    void wait_for_interrupt() override { device_.wait_for_interrupt(); }

    /// How many `swap` packets have been sent.
    std::uint64_t frames() const { return frames_; }

private:
    /// Reads `count` words into `packet_`; word i lies at `base + 4 * ((first + i) & mask)`. Returns false, and says
    /// so, if they are not all in shared memory.
    bool load(std::uint64_t base, std::uint64_t first, std::uint64_t mask, std::uint32_t count);
    void scan_ring();
    void scan_buffer(std::uint32_t address, std::uint32_t words);
    void show(std::uint64_t address, std::string_view indent);

    hw::DeviceLink& device_;
    Output output_;
    std::vector<std::uint32_t> packet_;
    std::uint32_t scanned_ = 0;  ///< Place in the ring.
    std::uint64_t frames_ = 0;
};

}  // namespace ochre::replay::stream
