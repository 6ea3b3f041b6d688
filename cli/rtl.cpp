#include "cli/rtl.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "cosim/blocks.hpp"
#include "cosim/compile/cache.hpp"
#include "io/error.hpp"
#include "settings/rtl.hpp"

namespace ochre::cli {
namespace {

struct Stopped : std::exception {};

class BuildProgress final : public cosim::BuildWatcher {
    void note(const std::string& text) override {
        catch_interrupts();  // A build is announced, and from then on has something to clear away.
        bar_.clear();
        fmt::print(stderr, "{}\n", text);
    }

    void progress(double share, std::string_view step) override {
        if (interrupted()) throw Stopped();
        if (!bar_.due()) return;
        const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start_;
        bar_.show(share, fmt::format("{}, {:.0f} s", step, time.count()));
    }

    Progress bar_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

std::uint32_t rtl_blocks(const std::string& list) {
    try {
        return list.empty() ? cosim::kAllBlocks : cosim::parse_blocks(list);
    } catch (const std::invalid_argument& error) {
        throw io::Error("--rtl " + list, error.what());
    }
}

std::vector<std::string> traced_instances(const WaveformOptions& options, const WaveformLimits& limits,
                                          std::uint32_t blocks) {
    if (!options.inside) return {};
    if (blocks == 0) throw io::Error("--vcd-inside", "needs RTL; add --mode rtl or --rtl BLOCK,...");
    std::vector<std::string> instances = cosim::instances_of(blocks, limits.blocks);
    if (instances.empty()) throw io::Error("--vcd-inside", "none of --vcd-blocks " + options.blocks + " runs as RTL");
    return instances;
}

cosim::MakeHarness load_rtl(const model::Config& config, const ConfigOptions& options, bool with_tracing) {
    if (const auto problem = settings::why_no_rtl(config)) throw io::Error("config " + options.description(), *problem);
    static bool told = false;
    if (const auto folder = cosim::chosen_rtl_folder(); !folder.empty() && !std::exchange(told, true)) {
        fmt::print(stderr, "Using the RTL in {}\n", folder.string());
    }
    try {
        BuildProgress progress;
        return cosim::load_rtl(config, with_tracing ? cosim::Tracing::kOn : cosim::Tracing::kOff, progress);
    } catch (const Stopped&) {
        std::exit(interrupt_status());
    }
}

}  // namespace ochre::cli
