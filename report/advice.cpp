#include "report/advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <vector>

#include "report/text.hpp"
#include "settings/load.hpp"

namespace ochre::report {
namespace {

constexpr double kLeastShare = 0.1;  // Of the run; a smaller cause is not worth advice.

/// A flag is set by doubling, and cleared by halving.
enum class Change : std::uint8_t { kDouble, kHalve };

/// A setting, and the cycles that it bears on.
struct Lever {
    std::string_view key;
    Change change;
    std::string_view cause;
    double cycles;
    std::string_view proviso;
};

class Figures {
public:
    explicit Figures(const model::Stats& stats) : stats_(stats) {}

    double counter(std::string_view block, std::string_view name) const {
        const model::BlockStats& figures = named(stats_.blocks, block);
        return figures.in_extension ? 0 : static_cast<double>(named(figures.counters, name).value);
    }
    double busy(std::string_view block) const {
        return static_cast<double>(named(stats_.blocks, block).activity().busy);
    }
    double busy(std::string_view block, std::string_view stage) const {
        return static_cast<double>(named(named(stats_.blocks, block).stages, stage).activity.busy);
    }
    double starved(std::string_view block) const {
        return static_cast<double>(named(stats_.blocks, block).activity().starved);
    }

private:
    template <typename T>
    static const T& named(const std::vector<T>& items, std::string_view name) {
        const auto found = std::ranges::find(items, name, &T::name);
        if (found == items.end()) throw std::logic_error(fmt::format("the model has no figure named {}", name));
        return *found;
    }

    const model::Stats& stats_;
};

/// What keeps the block busy.
std::vector<Lever> work_levers(const model::BlockStats& figures, const model::Config& config,
                               const model::Stats& stats) {
    using enum Change;
    const std::string_view block = figures.name;
    const Figures f(stats);
    const double busy = f.busy(block);
    const double drawn = share(stats.fragments, stats.fragments + stats.pixels);
    const auto pipes = [drawn](double cycles) {
        return std::vector<Lever>{{"core.pixel_pipes", kDouble, "fragments", cycles * drawn},
                                  {"core.fill_pipes", kDouble, "clears and images", cycles * (1 - drawn)},
                                  {"rop.fast_clear", kDouble, "clears and images", cycles * (1 - drawn),
                                   " if they are neither masked nor dithered into 8 or 16 bits"}};
    };
    if (block == "host" && config.host.call_ns + config.host.word_ns != 0) {
        const double calls = figures.counters.front().value * 1e-3 * config.host.call_ns * config.core.clock_mhz;
        return {{"host.call_ns", kHalve, "the driver's calls", calls},
                {"host.word_ns", kHalve, "writing commands", busy - calls}};
    }
    if (figures.in_extension) return {};
    if (block == "host_bus") return {{"host_bus.megabytes_per_second", kDouble, "carrying commands", busy}};
    if (block == "texture") {
        const double hidden = f.counter("rop", "depth_failed") / (static_cast<double>(stats.fragments) + 1);
        return {{"texture.samplers", kDouble, "filtering", busy},
                {"rop.early_depth", kDouble, "texturing hidden fragments", busy * hidden}};
    }
    if (block == "geometry") {
        const double transform = f.counter(block, "vertices") * config.geometry.transform_cycles;
        const double clip = f.counter(block, "clipped") * config.geometry.clip_cycles;
        return {{"geometry.transform_cycles", kHalve, "transforming vertices", transform},
                {"geometry.clip_cycles", kHalve, "clipping", clip},
                {"geometry.light_cycles", kHalve, "lighting and other work on vertices", busy - transform - clip}};
    }
    if (block == "rasterizer") {
        if (f.busy(block, "setup") < busy) return pipes(busy);
        return {{"rasterizer.setup_cycles", kHalve, "setting up primitives", busy}};
    }
    if (block == "palette_ram") {
        const double conflicts = f.counter(block, "conflict_cycles");
        const double reloads = f.counter(block, "reload_cycles");
        return {{"palette_ram.ports", kDouble, "lookups that compete for a bank", conflicts},
                {"palette_ram.slots", kDouble, "reloading palettes", reloads}};
    }
    if (block == "rop") {
        auto levers = pipes(busy);
        levers.push_back(
            {"rop.blend_cycles", kHalve, "blending", f.busy(block, "color_data") - f.busy(block, "color_tags")});
        return levers;
    }
    if (block == "memory") {
        const double data = f.counter(block, "data_cycles");
        return {{"memory.bus_bits", kDouble, "moving data", data},
                {"memory.channels", kDouble, "opening rows and turning the bus around", busy - data}};
    }
    return {};
}

/// What holds the pipeline up when no block is saturated.
std::vector<Lever> wait_levers(const model::Config& config, const model::Stats& stats) {
    using enum Change;
    const Figures f(stats);
    const double vsync = config.display.vsync ? f.counter("display", "vsync_cycles") : 0;
    return {{"texture.prefetch_depth", kDouble, "waiting for texels", f.counter("texture", "miss_cycles")},
            {"rop.prefetch_depth", kDouble, "waiting for depth and color",
             f.counter("rop", "depth_miss_cycles") + f.counter("rop", "color_miss_cycles")},
            {"palette_ram.slots", kDouble, "reloading palettes", f.counter("palette_ram", "reload_cycles")},
            {"host_bus.latency_cycles", kHalve, "waiting for commands", f.starved("cmdproc")},
            {"display.vsync", kHalve, "waiting for the vertical blank", vsync}};
}

/// Empty if the setting is at its limit, or the chip could not be built.
std::string assignment_for(const Lever& lever, model::Config config) {
    const model::Setting* setting = settings::find_setting(lever.key);
    if (setting == nullptr) throw std::logic_error(fmt::format("the model has no setting named {}", lever.key));
    const std::uint32_t old_value = setting->get(config);
    const std::uint32_t value = std::clamp(
        lever.change == Change::kDouble ? std::max(2 * old_value, 1U) : old_value / 2, setting->min, setting->max);
    setting->set(config, value);
    if (value == old_value || model::config_problem(config)) return "";
    return fmt::format("{}={}", lever.key, settings::value_text(*setting, value));
}

std::optional<Advice> best_of(std::vector<Lever> levers, const std::string& opening, const model::Config& config,
                              double cycles) {
    std::ranges::stable_sort(levers, std::greater<>(), &Lever::cycles);
    for (const Lever& lever : levers) {
        if (lever.cycles < kLeastShare * cycles) break;
        if (const std::string assignment = assignment_for(lever, config); !assignment.empty()) {
            return Advice{fmt::format("{}; about {:.0f}% of the run goes to {}, which {} would relieve{}.", opening,
                                      100 * lever.cycles / cycles, lever.cause, assignment, lever.proviso),
                          assignment};
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<Advice> advise(const RunSetup& setup, const RunResult& result) {
    if (result.faults.count != 0) return std::nullopt;
    const model::Config& config = setup.config;
    const model::Stats& stats = result.totals;
    const model::BlockStats* block = stats.bottleneck();
    if (block == nullptr || stats.cycles == 0) return std::nullopt;
    const double busy = static_cast<double>(block->activity().busy);
    const double cycles = static_cast<double>(stats.cycles);
    const std::string opening =
        fmt::format("The bottleneck is {}, busy {:.0f}% of the time", block->name, 100 * busy / cycles);
    if (std::ranges::any_of(stats.blocks, &model::BlockStats::in_rtl)) {
        return Advice{opening + "; advice needs timed mode."};
    }

    std::vector<Lever> waits = wait_levers(config, stats);
    // Waits can overlap with the bottleneck's work, so they count only up to the time it leaves idle.
    for (Lever& wait : waits) wait.cycles = std::min(wait.cycles, cycles - busy);
    std::vector<Lever> levers = work_levers(*block, config, stats);
    if (busy < cycles / 2) std::ranges::copy(waits, std::back_inserter(levers));
    if (auto advice = best_of(levers, opening, config, cycles)) return advice;

    if (block->in_extension) return Advice{opening + "; it is a plugin's, and no setting is known to widen it."};

    // The bottleneck is as wide as it can be. While it idles, something else sets the pace.
    levers = waits;
    for (const model::BlockStats& other : stats.blocks) {
        std::ranges::copy(work_levers(other, config, stats), std::back_inserter(levers));
    }
    const std::string widest = opening + ", and no setting widens it";
    if (cycles - busy >= 2 * kLeastShare * cycles) {
        if (auto advice = best_of(levers, widest, config, cycles)) return advice;
    }
    return Advice{widest + "; only a higher core.clock_mhz would shorten the frame."};
}

}  // namespace ochre::report
