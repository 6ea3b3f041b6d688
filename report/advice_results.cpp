#include "report/advice_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cost/chip_cost.hpp"
#include "report/page.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"
#include "settings/load.hpp"

namespace ochre::report {
namespace {

constexpr double kNoticeable = 0.005;

template <typename Figure>
double geometric_mean(const std::vector<StoredRun>& runs, Figure figure) {
    double logs = 0;
    for (const StoredRun& run : runs) logs += std::log(figure(run));
    return std::exp(logs / static_cast<double>(runs.size()));
}

/// What a single change comes to.
std::string_view verdict_on(const Trial& change, const Trial& base) {
    const double gain = change.speedup_over(base) - 1;
    const bool saves = change.area_mm2() < base.area_mm2();
    if (change.underruns() && !base.underruns()) return "underruns";
    if (gain >= kNoticeable) return "gains";
    return !saves ? "useless" : gain > -kNoticeable ? "free" : "loses";
}

/// To a tenth, and never -0.
double percent_of(double ratio) { return std::round(1000 * (ratio - 1)) / 10 + 0.0; }

std::string set_text(const Trial& trial, const Trial& base) {
    return fmt::to_string(fmt::join(settings::differences(base.config, trial.config), " "));
}

std::string change_table(const AdviceResults& results, std::string_view title, std::vector<std::string_view> verdicts) {
    const Trial& base = *results.base;
    std::string rows;
    for (const Trial* change : results.changes) {
        if (std::ranges::count(verdicts, verdict_on(*change, base)) == 0) continue;
        rows += fmt::format("  {:>+7.1f}% {:>+9.2f} {:>+7.1f}%  {:<5}{}{}\n", percent_of(change->speedup_over(base)),
                            change->area_mm2() - base.area_mm2(), percent_of(change->energy_mj() / base.energy_mj()),
                            change->runs.front().model_only.empty() ? "yes" : "no", set_text(*change, base),
                            change->underruns() ? " (the display underruns)" : "");
    }
    return rows.empty() ? "" : fmt::format("\n{}\n     speed  area/mm²   energy  RTL  --set\n{}", title, rows);
}

std::string figures_text(const Trial& trial) {
    const bool many = trial.runs.size() > 1;
    return fmt::format("{:.1f} frames/s{}, {:.2f} mm², {:.3g} mJ a frame", trial.frames_per_second(),
                       many ? fmt::format(" ({:.1f} at least)", trial.least_frames_per_second()) : "", trial.area_mm2(),
                       trial.energy_mj());
}

std::string goal_text(const Goal& goal) {
    return goal.frames_per_second ? fmt::format("smallest chip found with {:g} frames/s", *goal.frames_per_second)
                                  : fmt::format("fastest chip found within {:g} mm²", goal.area_mm2.value_or(0));
}

std::string search_text(const AdviceResults& results) {
    if (!results.goal) return "";
    const std::string title = fmt::format("\nThe {}, of {} tried", goal_text(*results.goal), results.chips.size());
    const Trial* best = results.best();
    if (best == nullptr) return title + ": none\n";
    const std::string& model_only = best->runs.front().model_only;
    std::string text =
        fmt::format("{}:\n  {}\n  {}\n", title, figures_text(*best),
                    model_only.empty() ? "the RTL can be this chip; `ochre cosim` checks it" : model_only);
    for (const std::string& set : settings::differences(results.base->config, best->config))
        text += "    " + set + "\n";
    return text;
}

std::string trial_json(const Trial& trial, const Trial& base) {
    const std::string& model_only = trial.runs.front().model_only;
    return fmt::format(
        R"(
    {{"set": [{}], "speedup": {:.6f}, "area_mm2": {:.4f}, "energy_mj": {:.6g}, "frames_per_second": {:.3f}, )"
        R"("frames_per_second_by_trace": [{}], "verdict": "{}", "underruns": {}, "rtl": {}, "model_only": {}}})",
        joined(settings::differences(base.config, trial.config), json_string), trial.speedup_over(base),
        trial.area_mm2(), trial.energy_mj(), trial.frames_per_second(),
        joined(trial.runs, [](const StoredRun& run) { return fmt::to_string(run.frames_per_second); }),
        verdict_on(trial, base), trial.underruns(), model_only.empty(),
        model_only.empty() ? "null" : json_string(model_only));
}

}  // namespace

double Trial::frames_per_second_up_to(std::optional<double> enough) const {
    return geometric_mean(runs, [enough](const StoredRun& run) {
        return std::min(run.frames_per_second, enough.value_or(run.frames_per_second));
    });
}

double Trial::least_frames_per_second() const {
    return std::ranges::min_element(runs, {}, &StoredRun::frames_per_second)->frames_per_second;
}

double Trial::energy_mj() const {
    return geometric_mean(runs, [](const StoredRun& run) { return run.cost.value_or(StoredRun::Cost{}).energy_mj; });
}

double Trial::area_mm2() const { return runs.front().cost.value_or(StoredRun::Cost{}).area_mm2; }

bool Trial::underruns() const {
    return std::ranges::any_of(runs, [](const StoredRun& run) { return run.counters.at("display.underruns") != 0; });
}

double area_of(const model::Config& chip) { return cost::ChipCost(chip).area_mm2(); }

bool Goal::is_met_by(const Trial& trial) const {
    return !trial.underruns() && (!frames_per_second || trial.least_frames_per_second() >= *frames_per_second) &&
           (!area_mm2 || trial.area_mm2() <= *area_mm2);
}

const Trial* AdviceResults::best() const {
    if (!goal) return nullptr;
    const auto rank = [for_speed = goal->frames_per_second.has_value()](const Trial* trial) {
        return for_speed ? std::pair(trial->area_mm2(), -trial->frames_per_second())
                         : std::pair(-trial->frames_per_second(), trial->area_mm2());
    };
    const Trial* best = nullptr;
    for (const Trial* trial : chips) {
        if (goal->is_met_by(*trial) && (best == nullptr || rank(trial) < rank(best))) best = trial;
    }
    return best;
}

std::string advice_text(const AdviceResults& results) {
    const StoredRun& run = results.base->runs.front();
    return fmt::format("{}, config {}\n  {}\n", joined(results.traces, std::identity()), results.config_name,
                       figures_text(*results.base)) +
           (run.clock_warning.empty() ? "" : "  " + run.clock_warning + "\n") +
           change_table(results, "To add", {"gains"}) + change_table(results, "To take away for free", {"free"}) +
           change_table(results, "Also tried", {"useless", "loses", "underruns"}) + search_text(results) +
           "\nSpeed is measured in the model; area and energy are estimates. RTL says whether `ochre cosim` can check "
           "a "
           "chip.\n";
}

std::string advice_json(const AdviceResults& results) {
    const auto json_of = [&results](const Trial* trial) { return trial_json(*trial, *results.base); };
    const auto number = [](std::optional<double> value) { return value ? fmt::to_string(*value) : "null"; };
    const Trial* best = results.best();
    const std::string search =
        !results.goal ? "null"
                      : fmt::format(R"({{"goal": {}, "target_fps": {}, "area_mm2": {}, "best": {}, "chips": [{}]}})",
                                    json_string(goal_text(*results.goal)), number(results.goal->frames_per_second),
                                    number(results.goal->area_mm2), best != nullptr ? json_of(best) : "null",
                                    joined(results.chips, json_of));
    const std::string& warning = results.base->runs.front().clock_warning;
    return fmt::format(R"({{
  "format": "ochre-advice/1",
  "version": "{}",
  "timing_revision": {},
  "complete": {},
  "traces": [{}],
  "config_name": {},
  "frames": {},
  "clock_warning": {},
  "basis": {{"speedup": "measured", "area_mm2": "estimated", "energy_mj": "estimated"}},
  "base": {},
  "changes": [{}],
  "search": {}
}}
)",
                       version(), model::kTimingRevision, results.complete, joined(results.traces, json_string),
                       json_string(results.config_name), json_string(results.frames),
                       warning.empty() ? "null" : json_string(warning), json_of(results.base),
                       joined(results.changes, json_of), search);
}

std::string advice_html(const AdviceResults& results) { return html_page("advise", advice_json(results)); }

}  // namespace ochre::report
