// ochre advise
#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <memory>

#include "cli/advise/trials.hpp"
#include "cli/interrupt.hpp"
#include "io/error.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"
#include "settings/load.hpp"
#include "settings/rtl.hpp"

namespace ochre::cli {
namespace {

struct AdviseOptions {
    std::vector<std::string> traces;
    RunnerOptions runner{.out = "ochre-out/advice"};
    std::string target_fps;
    std::string area_mm2;
    std::string most_chips = "200";
    bool rtl_only = false;
};

template <typename Number>
std::optional<Number> parse_positive(const std::string& text, const std::string& option) {
    if (text.empty()) return std::nullopt;
    Number value = 0;
    const char* const end = text.data() + text.size();
    if (std::from_chars(text.data(), end, value).ptr != end || !(value > 0) || std::isinf(value)) {
        throw io::Error(option + " " + text, "expected a number above 0");
    }
    return value;
}

std::optional<report::Goal> parse_goal(const AdviseOptions& options) {
    const report::Goal goal{parse_positive<double>(options.target_fps, "--target-fps"),
                            parse_positive<double>(options.area_mm2, "--area-mm2")};
    if (goal.frames_per_second && goal.area_mm2) throw io::Error("--target-fps and --area-mm2", "expected only one");
    return goal.frames_per_second || goal.area_mm2 ? std::optional(goal) : std::nullopt;
}

/// Returns the summary's lines for the files.
std::string write_advice(const report::AdviceResults& results, const std::filesystem::path& folder) {
    io::write_file(folder / "advice.json", report::advice_json(results));
    io::write_file(folder / "advice.html", report::advice_html(results));
    std::string lines = report::summary_line("results", (folder / "advice.json").string()) +
                        report::summary_line("picture", (folder / "advice.html").string());
    std::filesystem::remove(folder / "best.toml");
    if (const report::Trial* best = results.best()) {
        io::write_file(folder / "best.toml", settings::to_toml(best->config));
        lines += report::summary_line("config", (folder / "best.toml").string());
    }
    return lines;
}

int advise(const AdviseOptions& options) {
    const std::optional<report::Goal> goal = parse_goal(options);
    const std::size_t most_chips = parse_positive<std::size_t>(options.most_chips, "--chips").value_or(1);
    const model::Config config = settings::load(options.runner.config.name, options.runner.config.assignments);
    if (const auto no_rtl = settings::why_no_rtl(config); no_rtl && options.rtl_only) {
        throw io::Error("--rtl-only", *no_rtl);
    }
    Runner runner(options.runner, options.traces);
    Trials trials(runner, options.rtl_only);
    const report::Trial* base = trials.run({config}, "of the chip as it is").front();
    if (base == nullptr && interrupted()) return interrupt_status();
    if (base == nullptr) throw io::Error(trials.failures().front().trace, trials.failures().front().failure);
    for (std::size_t i = 0; i < options.traces.size(); ++i) {
        if (base->runs[i].frames_per_second == 0) throw io::Error(options.traces[i], "has no frame to advise on");
    }

    report::AdviceResults results{options.traces, options.runner.config.description(), options.runner.frames,
                                  base,           try_single_changes(trials, *base),   goal};
    if (goal) search(trials, *base, *goal, most_chips);
    for (const report::Trial& trial : trials.all()) results.chips.push_back(&trial);
    results.complete = !interrupted();

    const std::string files = write_advice(results, options.runner.out);
    fmt::print("{}{}{}: {} kept from before, {} failed{}\n{}", report::advice_text(results),
               report::plugins_line(runner.plugin_names()), report::counted(trials.runs(), "run"), trials.runs_kept(),
               trials.failures().size(), interrupted() ? "; stopped early, and the same command resumes" : "", files);
    std::fflush(stdout);
    for (const report::SweepPoint& point : trials.failures()) {
        fmt::print(stderr, "ochre: {} [{}] failed: {}\n", point.trace,
                   report::joined(settings::differences(config, point.config), std::identity()), point.failure);
    }
    if (interrupted()) return interrupt_status();
    return trials.failures().empty() && (!goal || results.best() != nullptr) ? 0 : kExitFault;
}

}  // namespace

Command advise_command() {
    const auto options = std::make_shared<AdviseOptions>();
    Command command{
        "advise",
        "Measure which changes to the chip are worth their area",
        "  ochre advise traces/rotunda.gl --frames 1:\n"
        "  ochre advise a.trace b.trace --target-fps 60 --rtl-only\n"
        "  ochre advise game.trace --area-mm2 40 --executor slurm",
        {{"TRACES", "", "One trace or more", &options->traces},
         {"--target-fps", "N", "Search for the smallest chip that is so fast on every trace", &options->target_fps},
         {"--area-mm2", "N", "Search for the fastest chip within this area", &options->area_mm2},
         {"--chips", "N", "End a search once so many chips have been tried", &options->most_chips},
         {"--rtl-only", "", "Try only chips that `ochre cosim` can check", &options->rtl_only}},
        [options] { return advise(*options); }};
    options->runner.add_to(command.options);
    return command;
}

}  // namespace ochre::cli
