// The Verilated harness of one configuration, behind ports that are the same for all. harness.sv describes them.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace ochre::cosim {

/// Wide ports are arrays of words, lowest first.
struct Pins {
    std::uint8_t &reset, &host, &in_rtl, &vsync, &dram_ready, &answers, &host_reply;
    std::uint16_t &valid, &load, &ready;
    std::uint32_t &memory_bytes, &period, &ring_base, &ring_words, &ring_write;
    std::uint64_t& retired;
    std::uint32_t *raw, *primitive, *quad, *shaded, *lines, *answer, *host_burst;

    struct Outputs {
        const std::uint8_t &fault, &idle, &answers;
        const std::uint16_t &valid, &taken, &works, &holds;
        const std::uint32_t &ring_read, &fault_address, &looked_up, &dram_request, &display_asks, &outcomes;
        const std::uint64_t &retired, &host_read, &host_write, &pixel;
        const std::uint32_t *raw, *converted, *quad, *shaded, *lines, *entries, *depth_write, *color_write, *dram_write,
            *host_line, *tested, *blended;
    } out;
};

class Harness {
public:
    virtual ~Harness() = default;
    virtual Pins pins() = 0;

    /// Resets it from a state of random bits, with the inputs that choose the blocks already set.
    virtual void power_on() = 0;

    /// One rising edge. False if an assertion failed.
    virtual bool tick() = 0;

    /// The path of the first that did, from the harness down.
    virtual std::string failed_assertion() = 0;
};

struct Parameter {
    std::string_view name;  ///< A setting's key in CamelCase.
    std::uint32_t value;
};

struct BuiltHarness {
    std::string_view name;
    std::span<const Parameter> parameters;
    std::unique_ptr<Harness> (*make)();
};

/// Those of OCHRE_RTL_CONFIGS.
std::span<const BuiltHarness> built_harnesses();

}  // namespace ochre::cosim
