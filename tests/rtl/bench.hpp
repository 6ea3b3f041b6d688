// A host for the cross-check: writes packets to a small ring, and rings the doorbell at random places.
#pragma once

#include <random>
#include <vector>

#include "cosim/cross_check.hpp"
#include "spec/interface.hpp"

namespace ochre::test {

using Words = std::vector<std::uint32_t>;

/// Those of OCHRE_RTL_CONFIGS, as presets' names or paths.
std::vector<std::string> built_configs();

/// Of a chip with a configuration's RTL, little memory and slow clocks, so that the display refreshes often and memory
/// is quickly compared.
cosim::CheckOptions bench_options(const std::string& config);

class Bench {
public:
    static constexpr std::uint32_t kRingBase = 0x1040;
    static constexpr std::uint32_t kRingWords = 1024;
    static constexpr std::uint32_t kDownloads = 0x10000;  ///< Bus addresses that are free for the chip to write.

    Bench(const cosim::CheckOptions& options, std::uint32_t seed);

    /// Sets the ring up, as after a reset.
    void start();

    /// Returns the bus address of the first word.
    std::uint32_t send(const Words& words);

    /// Packets that are sent between these go to an indirect buffer, which is then called.
    void begin_buffer();
    void call_buffer();

    /// Runs all that was sent.
    void settle();

    cosim::CheckResult finish();

    std::uint32_t ring_wraps() const { return wraps_; }

    cosim::CrossCheck check;

private:
    void put(std::uint32_t address, std::uint32_t word);
    void ring(std::uint32_t index) { check.write_register(hw::host::kRingWrite, index); }

    std::minstd_rand random_;
    std::uint32_t write_ = 0;
    std::uint32_t free_ = 0;
    std::uint32_t wraps_ = 0;
    std::uint32_t buffer_end_ = 0x100000;
    std::optional<std::uint32_t> buffer_start_;
};

}  // namespace ochre::test
