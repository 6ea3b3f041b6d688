#include "report/levers.hpp"

#include <algorithm>
#include <stdexcept>

#include "settings/load.hpp"

namespace ochre::report {
namespace {

using Chip = const model::Config&;
using Run = const Profile&;

double ratio(double part, double whole) { return whole > 0 ? std::clamp(part / whole, 0.0, 1.0) : 0; }

/// Of the time that geometry bounds, the part that so many of its cycles make up.
double in_geometry(Run run, double cycles) { return run.bound_by("geometry") * ratio(cycles, run.busy("geometry")); }
double transforming(Run run, Chip chip) { return run.counter("geometry.vertices") * chip.geometry.transform_cycles; }
double clipping(Run run, Chip chip) { return run.counter("geometry.clipped") * chip.geometry.clip_cycles; }
double shading(Run run, Chip chip) {
    const double attributes = run.counter("color_conv.attributes") - run.counter("geometry.vertices");
    return in_geometry(run, run.busy("geometry") - transforming(run, chip) - clipping(run, chip) - attributes);
}

/// Of the time that memory bounds, the part that the lines of one client make up.
double in_memory(Run run, std::string_view lines) {
    return run.bound_by("memory") *
           ratio(run.counter(lines), run.counter("memory.reads") + run.counter("memory.writes"));
}

double setting_up(Run run) {
    const double setup = run.busy("rasterizer.setup");
    return run.bound_by("rasterizer") * ratio(2 * setup - run.busy("rasterizer.walk") / 2, setup);
}

double walking(Run run) { return run.bound_by("rasterizer") - setting_up(run); }

/// Where gathers outnumber jobs, a job has two levels or more.
double filtering(Run run) {
    return run.bound_by("texture") *
           ratio(2 * (run.busy("texture.gather") - run.busy("texture.issue")), run.busy("texture.gather"));
}

double hidden(Run run) { return ratio(run.counter("rop.depth_failed"), run.fragments()); }
double waiting(Run run, double cycles) {
    return std::min(run.time("draws_waiting") + run.bound_by("memory") / 4, cycles);
}
double waiting_in_rop(Run run, Chip) {
    return waiting(run, run.counter("rop.depth_miss_cycles") + run.counter("rop.color_miss_cycles"));
}
double waiting_for_texels(Run run, Chip) { return waiting(run, run.counter("texture.miss_cycles")); }
double in_palette(Run run, std::string_view cycles) {
    return std::min(run.counter(cycles), run.bound_by("palette_ram") + run.time("draws_waiting"));
}
double in_conflicts(Run run, Chip) { return in_palette(run, "palette_ram.conflict_cycles"); }

/// While the front of the pipeline bounds it the back idles, and the other way round. Only a queue can overlap them.
double taking_turns(Run run, Chip) {
    const double front = run.bound_by("host_bus") + run.bound_by("geometry");
    const double back = run.time("clears") + run.bound_by("memory") + run.bound_by("rop") + run.bound_by("texture");
    return std::min(front, back);
}

/// The host works beside the chip, so it costs time only if it is the busier.
double on_host(Run run, Chip chip, double nanoseconds) {
    return run.bottleneck() == "host" ? nanoseconds * chip.core.clock_mhz / 1000 : 0;
}

double nothing(Run, Chip) { return 0; }

const std::vector<Lever>& all_levers() {
    static const std::vector<Lever> all{
        {.keys = {"rop.fast_clear"},
         .cause = "clears that could be fast",
         .share =
             [](Run run, Chip) {
                 return run.time("clears") *
                        ratio(run.counter("geometry.clearable_pixels"), run.counter("geometry.fill_pixels"));
             },
         .yield = 1},
        {.keys = {"core.fill_pipes"},
         .cause = "clears",
         .share = [](Run run, Chip) { return run.time("clears"); },
         .yield = 0.3},
        {.keys = {"rop.early_depth"},
         .cause = "texturing hidden fragments",
         .share = [](Run run,
                     Chip) { return hidden(run) * (run.bound_by("texture") + in_memory(run, "memory.texture_lines")); },
         .yield = 0.6},
        {.keys = {"core.pixel_pipes", "core.fill_pipes", "texture.samplers"},
         .cause = "fragments",
         .share =
             [](Run run, Chip) {
                 return walking(run) + run.bound_by("texture") + run.bound_by("rop") + run.bound_by("memory") / 4;
             },
         .yield = 0.4},
        {.keys = {"core.pixel_pipes"},
         .cause = "testing and writing fragments",
         .share = [](Run run, Chip) { return walking(run) + run.bound_by("rop"); },
         .yield = 0.3},
        {.keys = {"texture.samplers"},
         .cause = "filtering",
         .share = [](Run run, Chip) { return filtering(run); },
         .yield = 0.25},
        {.keys = {"rop.blend_cycles"},
         .halves = true,
         .cause = "blending",
         .share =
             [](Run run, Chip) {
                 const double data = run.busy("rop.color_data");
                 return run.bound_by("rop") * ratio(3 * (data - run.busy("rop.color_tags")), data);
             },
         .yield = 0.35},
        {.keys = {"memory.channels"},
         .cause = "draws that memory bounds",
         .share = [](Run run, Chip) { return run.bound_by("memory") + run.time("clears") / 10; },
         .yield = 0.35,
         .stride = 2},
        {.keys = {"memory.bus_bits"},
         .cause = "moving data to and from memory",
         .share =
             [](Run run, Chip) {
                 return run.bound_by("memory") * ratio(run.counter("memory.data_cycles"), run.busy("memory"));
             },
         .yield = 0.37},
        {.keys = {"texture.cache_kib"},
         .cause = "fetching texels from memory",
         .share = [](Run run, Chip) { return in_memory(run, "memory.texture_lines"); },
         .yield = 0.8,
         .stride = 4,
         .pays_late = true},
        {.keys = {"rop.depth_cache_kib"},
         .cause = "moving depths to and from memory",
         .share =
             [](Run run, Chip) {
                 return in_memory(run, "memory.depth_lines") +
                        run.bound_by("rop") * ratio(run.counter("rop.depth_cache_misses"), run.busy("rop"));
             },
         .yield = 0.25,
         .stride = 3,
         .pays_late = true},
        {.keys = {"rop.color_cache_kib"},
         .cause = "moving colors to and from memory",
         .share = [](Run run, Chip) { return in_memory(run, "memory.color_lines"); },
         .yield = 0.2,
         .stride = 3,
         .pays_late = true},
        {.keys = {"host_bus.megabytes_per_second"},
         .cause = "carrying commands and uploads",
         .share =
             [](Run run, Chip) {
                 return std::min(run.bound_by("host_bus") + run.time("uploads") + run.time("state_changes"),
                                 run.busy("host_bus"));
             },
         .yield = 0.28},
        {.keys = {"geometry.transform_cycles"},
         .halves = true,
         .cause = "transforming vertices",
         .share = [](Run run, Chip chip) { return in_geometry(run, transforming(run, chip)); },
         .yield = 0.6,
         .stride = 2},
        {.keys = {"geometry.light_cycles"},
         .halves = true,
         .cause = "lighting and other work on vertices",
         .share = shading,
         .yield = 0.55,
         .stride = 2},
        {.keys = {"geometry.texgen_cycles"},
         .halves = true,
         .cause = "lighting and other work on vertices",
         .share = shading,
         .yield = 0.05,
         .stride = 2},
        {.keys = {"geometry.clip_cycles"},
         .halves = true,
         .cause = "clipping",
         .share = [](Run run, Chip chip) { return in_geometry(run, clipping(run, chip)); },
         .yield = 0.6,
         .stride = 2},
        {.keys = {"geometry.queue_depth"},
         .cause = "geometry and the later blocks taking turns",
         .share = taking_turns,
         .yield = 0.25,
         .stride = 6,
         .pays_late = true},
        {.keys = {"cmdproc.vertex_cache_entries"},
         .cause = "vertices that miss the cache",
         .share =
             [](Run run, Chip) {
                 return in_geometry(run, run.busy("geometry") * ratio(run.busy("cmdproc.gather"), run.busy("cmdproc")));
             },
         .yield = 0.1,
         .stride = 2},
        {.keys = {"rasterizer.setup_cycles"},
         .halves = true,
         .cause = "setting up primitives",
         .share = [](Run run, Chip) { return setting_up(run); },
         .yield = 0.35},
        {.keys = {"palette_ram.ports"},
         .cause = "lookups that compete for a bank",
         .share = in_conflicts,
         .yield = 0.6},
        {.keys = {"palette_ram.banks"},
         .cause = "lookups that compete for a bank",
         .share = in_conflicts,
         .yield = 0.3},
        {.keys = {"palette_ram.slots"},
         .cause = "reloading palettes",
         .share = [](Run run, Chip) { return in_palette(run, "palette_ram.reload_cycles"); },
         .stride = 2,
         .pays_late = true},
        {.keys = {"memory.grant_run"},
         .cause = "turning the memory bus round",
         .share = [](Run run,
                     Chip) { return std::min(run.bound_by("memory"), run.counter("memory.turnaround_cycles")); },
         .yield = 0.3},
        {.keys = {"texture.prefetch_depth"}, .cause = "waiting for texels", .share = waiting_for_texels, .yield = 0.15},
        {.keys = {"texture.max_misses"}, .cause = "waiting for texels", .share = waiting_for_texels, .yield = 0.05},
        {.keys = {"rop.prefetch_depth"},
         .cause = "waiting for depth and color",
         .share = waiting_in_rop,
         .yield = 0.15},
        {.keys = {"rop.max_misses"}, .cause = "waiting for depth and color", .share = waiting_in_rop, .yield = 0.05},
        {.keys = {"cmdproc.fifo_words"},
         .cause = "draws that wait",
         .share = [](Run run, Chip) { return run.time("draws_waiting"); },
         .yield = 0.1},

        // No figure shows when these would gain, so they are only ever taken away.
        {.keys = {"cmdproc.queue_depth"}, .share = nothing},
        {.keys = {"cmdproc.fetch_cache_lines"}, .share = nothing},
        {.keys = {"cmdproc.prefetch_depth"}, .share = nothing},
        {.keys = {"color_conv.queue_depth"}, .share = nothing},
        {.keys = {"rasterizer.queue_depth"}, .share = nothing},
        {.keys = {"texture.queue_depth"}, .share = nothing},
        {.keys = {"texture.cache_ways"}, .share = nothing},
        {.keys = {"rop.cache_ways"}, .share = nothing},

        {.keys = {"display.vsync"},
         .halves = true,
         .cause = "waiting for the vertical blank",
         .share = [](Run run, Chip) { return run.counter("display.vsync_cycles"); },
         .yield = 1,
         .is_of_the_chip = false},
        {.keys = {"host.call_ns"},
         .halves = true,
         .cause = "the driver's calls",
         .share = [](Run run, Chip chip) { return on_host(run, chip, chip.host.call_ns * run.counter("host.calls")); },
         .is_of_the_chip = false},
        {.keys = {"host.word_ns"},
         .halves = true,
         .cause = "writing commands",
         .share = [](Run run, Chip chip) { return on_host(run, chip, chip.host.word_ns * run.counter("host.words")); },
         .is_of_the_chip = false},
    };
    return all;
}

/// A cost of 0 stays 0, and no other becomes it; a size of 0 doubles to 1.
std::uint32_t scaled(const model::Setting& setting, std::uint32_t value, int doublings, bool is_cost) {
    const bool is_flag = setting.kind == model::Setting::Kind::kFlag;
    if (is_cost && value == 0) return 0;
    const std::uint64_t result =
        doublings < 0 ? value >> -doublings : std::max<std::uint64_t>(std::uint64_t{value} << doublings, 1);
    return std::clamp<std::uint64_t>(result, std::max(setting.min, is_cost && !is_flag ? 1U : 0U), setting.max);
}

}  // namespace

std::span<const Lever> levers() { return all_levers(); }

std::optional<model::Config> Lever::moved(model::Config chip, int steps) const {
    const model::Config before = chip;
    for (const std::string_view key : keys) {
        const model::Setting* setting = settings::find_setting(key);
        if (setting == nullptr) throw std::logic_error("the model has no setting named " + std::string(key));
        setting->set(chip, scaled(*setting, setting->get(chip), halves ? -steps : steps, halves));
    }
    if (settings::differences(before, chip).empty() || model::config_problem(chip)) return std::nullopt;
    return chip;
}

}  // namespace ochre::report
