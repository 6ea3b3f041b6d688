// ochre sweep
#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "cli/interrupt.hpp"
#include "cli/sweep/runner.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"
#include "settings/load.hpp"

namespace ochre::cli {
namespace {

namespace fs = std::filesystem;
using report::SweepPoint;

struct SweepOptions {
    std::vector<std::string> traces;
    std::vector<std::string> axes;
    RunnerOptions runner{.out = "ochre-out/sweep"};
};

int sweep(const SweepOptions& options) {
    const ConfigOptions& config = options.runner.config;
    const Grid grid =
        make_grid(settings::resolve(config.name, config.assignments), options.axes, options.traces.size());
    Runner runner(options.runner, options.traces);
    report::Sweep sweep{grid.varied, std::vector<SweepPoint>(options.traces.size() * grid.configs.size())};
    for (std::size_t i = 0; i < grid.configs.size(); ++i) {
        std::vector<SweepPoint> points = runner.points_for(grid.configs[i]);
        for (std::size_t trace = 0; trace < points.size(); ++trace) {
            sweep.points[trace * grid.configs.size() + i] = std::move(points[trace]);
        }
    }
    const std::size_t kept = runner.run(sweep.points);
    const fs::path folder = options.runner.out;
    io::write_file(folder / "sweep.csv", report::sweep_csv(sweep));
    io::write_file(folder / "sweep.html", report::sweep_html(sweep));

    fmt::print("{}{}", report::sweep_text(sweep), report::plugins_line(runner.plugin_names()));
    std::fflush(stdout);
    std::size_t failed = 0;
    for (const SweepPoint& point : sweep.points) {
        if (point.failure.empty()) continue;
        ++failed;
        const auto value = [&point](const model::Setting* setting) {
            return fmt::format("{}={}", setting->key, settings::value_text(*setting, setting->get(point.config)));
        };
        fmt::print(stderr, "ochre: {} [{}] failed: {}\n", point.trace, report::joined(sweep.varied, value),
                   point.failure);
    }
    const std::size_t whole =
        std::ranges::count_if(sweep.points, [](const auto& point) { return point.result.has_value(); });
    fmt::print("{}: {} run, {} kept from before, {} failed{}\n{}{}", report::counted(sweep.points.size(), "point"),
               whole - kept, kept, failed, interrupted() ? "; stopped early, and the same command resumes" : "",
               report::summary_line("table", (folder / "sweep.csv").string()),
               report::summary_line("plots", (folder / "sweep.html").string()));
    return interrupted() ? interrupt_status() : failed != 0 ? kExitFault : 0;
}

}  // namespace

Command sweep_command() {
    const auto options = std::make_shared<SweepOptions>();
    Command command{"sweep",
                    "Run traces over a grid of settings, on local cores or on Slurm",
                    "  ochre sweep traces/vault.gl --vary texture.cache_kib=2,8,32 --vary memory.bus_bits=32,128\n"
                    "  ochre sweep *.trace --vary core.pixel_pipes=1,2,4 --executor slurm --sbatch=--time=10",
                    {{"TRACES", "", "One trace or more", &options->traces},
                     {"--vary", "KEY=V1,V2,...", "An axis of the grid; may be repeated", &options->axes}},
                    [options] { return sweep(*options); }};
    options->runner.add_to(command.options);
    return command;
}

}  // namespace ochre::cli
