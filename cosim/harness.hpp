// The Verilated harness of one configuration, behind ports that are the same for all. harness.sv describes them.
// Libraries of RTL are compiled against this header at run time, so it is C++17 and includes nothing else of ochre.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <memory>
#include <string>
#include <vector>

namespace ochre::cosim {

inline constexpr std::size_t kReadings = 1024;

/// Wide ports are arrays of words, lowest first.
struct Pins {
    std::uint8_t &reset, &in_rtl, &vsync, &registers_handshakes, &model_idle, &shows;
    std::uint16_t &answers, &valid, &load, &ready;
    std::uint32_t &memory_bytes, &period, &registers_addresses, &registers_wdata, &host, &memory;
    std::uint64_t &retired, &model_fault, &clear_values;
    std::uint32_t *raw, *primitive, *quad, *shaded, *lines, *answer, *host_rdata;

    struct Outputs {
        const std::uint8_t &fault, &idle, &interrupt;
        const std::uint16_t &answers, &valid, &taken, &works, &holds;
        const std::uint32_t &ring_read, &fault_address, &looked_up, &dram_request, &display_asks, &outcomes;
        const std::uint64_t &retired, &registers, &host_wstrb, &memory_wstrb, &pixel;
        const std::uint32_t *raw, *converted, *quad, *shaded, *lines, *entries, *depth_write, *color_write;
        const std::uint32_t *host, *host_wdata, *memory, *memory_wdata, *tested, *blended, *dram_write, *answer;
        const std::uint32_t* readings;
        const std::string* meter_names;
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

    /// The path of the first that did, from the top level down, or else from the harness.
    virtual std::string failed_assertion() = 0;

    /// These need a build with tracing. `out` gets a VCD of the named instances of the top level, such as "u_rop".
    virtual void trace_to(std::ostream& /*out*/, const std::vector<std::string>& /*instances*/) {}

    /// Adds the cycle that the next edge will end.
    virtual void dump(std::uint64_t /*cycle*/) {}
};

using MakeHarness = std::unique_ptr<Harness> (*)();

/// Differs if a port has been added.
inline constexpr std::size_t kHarnessLayout = sizeof(Pins) << 16 | kReadings;

/// The only symbol of a library of RTL. Returns null if the library has another layout.
extern "C" MakeHarness ochre_harness(std::size_t layout);

}  // namespace ochre::cosim
