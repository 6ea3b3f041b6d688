#include "report/advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "config/load.hpp"
#include "report/text.hpp"

namespace ochre::report {
namespace {

enum class Change : std::uint8_t { kDouble, kHalve };

/// A setting, and the cycles that it bears on.
struct Lever {
    std::string_view key;
    Change change;
    std::string_view cause;
    double cycles;
};

class Figures {
public:
    explicit Figures(const model::Stats& stats) : stats_(stats) {}

    double counter(std::string_view block, std::string_view name) const {
        return static_cast<double>(named(named(stats_.blocks, block).counters, name).value);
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
std::vector<Lever> work_levers(std::string_view block, const model::Config& config, const model::Stats& stats) {
    using enum Change;
    const Figures f(stats);
    const double busy = f.busy(block);
    const double drawn = share(stats.fragments, stats.fragments + stats.pixels);
    const auto pipes = [drawn](double cycles) {
        return std::vector<Lever>{{"core.pixel_pipes", kDouble, "fragments", cycles * drawn},
                                  {"core.fill_pipes", kDouble, "clears and images", cycles * (1 - drawn)}};
    };
    if (block == "host_bus") return {{"host_bus.megabytes_per_second", kDouble, "carrying commands", busy}};
    if (block == "texture") return {{"texture.samplers", kDouble, "filtering", busy}};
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
    const double memory_waits = f.counter("texture", "miss_cycles") + f.counter("rop", "depth_miss_cycles") +
                                f.counter("rop", "color_miss_cycles");
    const double vsync = config.display.vsync ? f.counter("display", "vsync_cycles") : 0;
    return {{"memory.latency_cycles", kHalve, "waiting for memory", memory_waits},
            {"palette_ram.slots", kDouble, "reloading palettes", f.counter("palette_ram", "reload_cycles")},
            {"host_bus.latency_cycles", kHalve, "waiting for commands", f.starved("cmdproc")},
            {"display.vsync", kHalve, "waiting for the vertical blank", vsync}};
}

/// Empty if the setting is at its limit, or the chip could not be built.
std::string assignment_for(const Lever& lever, model::Config config) {
    const model::Setting* setting = config::find_setting(lever.key);
    if (setting == nullptr) throw std::logic_error(fmt::format("the model has no setting named {}", lever.key));
    const std::uint32_t old_value = setting->get(config);
    const std::uint32_t value =
        std::clamp(lever.change == Change::kDouble ? 2 * old_value : old_value / 2, setting->min, setting->max);
    setting->set(config, value);
    if (value == old_value || model::config_problem(config)) return "";
    return fmt::format("{}={}", lever.key, config::value_text(*setting, value));
}

}  // namespace

std::optional<Advice> advise(const model::Config& config, const model::Stats& stats) {
    const model::BlockStats* block = stats.bottleneck();
    if (block == nullptr || stats.cycles == 0) return std::nullopt;
    const double busy = static_cast<double>(block->activity().busy);
    const double cycles = static_cast<double>(stats.cycles);
    const std::string opening =
        fmt::format("The bottleneck is {}, busy {:.0f}% of the time", block->name, 100 * busy / cycles);

    std::vector<Lever> levers = work_levers(block->name, config, stats);
    // Waits can overlap with the bottleneck's work, so they count only up to the time it leaves idle.
    for (Lever lever : wait_levers(config, stats)) {
        lever.cycles = std::min(lever.cycles, cycles - busy);
        levers.push_back(lever);
    }
    std::ranges::stable_sort(levers, std::greater<>(), &Lever::cycles);
    for (const Lever& lever : levers) {
        if (lever.cycles < 0.1 * cycles) break;
        if (const std::string assignment = assignment_for(lever, config); !assignment.empty()) {
            return Advice{fmt::format("{}; about {:.0f}% of the run goes to {}, which {} would relieve.", opening,
                                      100 * lever.cycles / cycles, lever.cause, assignment),
                          assignment};
        }
    }
    return Advice{opening + "; no setting widens it further, so a faster clock is what would shorten the frame.",
                  assignment_for({"core.clock_mhz", Change::kDouble}, config)};
}

}  // namespace ochre::report
