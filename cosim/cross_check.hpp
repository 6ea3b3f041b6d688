// Two chips behind one device link: the timed model, and one with RTL blocks or other extensions. Both get the same
// commands, each runs at its own pace, and all that crosses a block boundary is compared.
#pragma once

#include <iosfwd>
#include <memory>

#include "cosim/blocks.hpp"
#include "cosim/harness.hpp"
#include "cosim/mismatch.hpp"
#include "model/common/options.hpp"

namespace ochre::cosim {

struct CheckOptions {
    model::Config config;
    MakeHarness harness = nullptr;  ///< Of that configuration, unless there are no `blocks`.
    std::uint32_t blocks = kAllBlocks;
    std::uint32_t stall_seed = 0;  ///< If not 0, the RTL's ports are held up at random, and its cycles mean nothing.
    model::Range frames;           ///< Those whose cycles are reported. All frames are run and compared.
    std::ostream* vcd = nullptr;   ///< Gets both sides' transactions.
    model::Range vcd_cycles;
    model::Range vcd_frames;              ///< As the RTL counts them.
    std::vector<std::string> vcd_blocks;  ///< Only the boundaries of these; all if empty.
    InsideTrace inside;                   ///< Of the same cycles and frames, with or without `vcd`.

    /// They change the second chip too, whose requests to memory are then not compared.
    std::vector<extension::Extension*> extensions;

    /// What messages call the second chip.
    std::string_view other_name() const { return extensions.empty() ? "RTL" : "changed chip"; }
};

struct CheckResult {
    struct Count {
        std::string_view name;
        std::uint64_t value;
    };

    std::uint64_t compared = 0;  ///< Transactions.
    std::vector<Count> channels;
    std::uint64_t host_writes = 0;
    std::uint64_t memory_bytes = 0;
    std::uint64_t display_pixels = 0;
    std::uint64_t whole_refreshes = 0;

    /// The model's, then the RTL's.
    std::array<model::Stats, 2> stats;
    std::array<std::vector<model::Cycle>, 2> frame_cycles;
};

/// It must be made under sc_main, but never starts the SystemC kernel: a process can make any number, as long as it
/// makes no platform::Simulation first. Any call throws Mismatch once the two have differed.
class CrossCheck final : public hw::DeviceLink {
public:
    explicit CrossCheck(const CheckOptions& options);
    ~CrossCheck() override;

    std::uint32_t read_register(std::uint32_t address) override;
    void write_register(std::uint32_t address, std::uint32_t value) override;
    std::span<std::byte> shared_memory() override;
    void wait_for_interrupt() override;

    /// Runs both until they have nothing left to do, and compares their host registers.
    void settle();

    /// Settles, has both write their caches back, and compares device memory. This ends the check.
    void finish();

    /// By the RTL.
    std::uint64_t frames_ended() const;
    model::Cycle cycles_run() const;

    /// For a check that is left unfinished; finish() and a mismatch do it themselves.
    void end_waveform();

    /// What has been compared so far.
    CheckResult result();

    /// The cycles around a mismatch of this check, model and RTL side by side.
    void write_waveform(std::ostream& out, const Difference& difference) const;

private:
    class Pair;
    std::unique_ptr<Pair> pair_;
};

}  // namespace ochre::cosim
