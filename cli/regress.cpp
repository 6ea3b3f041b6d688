// ochre regress
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <memory>
#include <sstream>

#include "cli/command.hpp"
#include "cli/interrupt.hpp"
#include "cli/regress/judge.hpp"
#include "cli/regress/junit.hpp"
#include "cli/regress/suite.hpp"
#include "cli/sweep/executor.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"
#include "report/text.hpp"

namespace ochre::cli {
namespace {

namespace fs = std::filesystem;
using regress::Case;
using State = regress::Outcome::State;

constexpr model::Cycle kWaveformCycles = 20'000;

struct RegressOptions {
    std::string suite;
    std::string out = "ochre-out";
    std::string jobs;
    std::string shard = "1/1";
    std::vector<std::string> only;
    bool cosim = false;
    bool update = false;
};

/// 0 for anything but a count.
std::size_t count_in(std::string_view digits) {
    std::size_t value = 0;
    return std::from_chars(digits.begin(), digits.end(), value).ptr == digits.end() ? value : 0;
}

std::vector<Case> chosen_cases(const RegressOptions& options) {
    const auto slash = options.shard.find('/');
    const std::size_t shard = count_in(options.shard.substr(0, slash));
    const std::size_t shards = slash == std::string::npos ? 0 : count_in(options.shard.substr(slash + 1));
    if (shard == 0 || shard > shards) throw io::Error("--shard " + options.shard, "expected I/N with I from 1 to N");
    const std::vector<Case> all = regress::read_suite(options.suite);
    for (const std::string& name : options.only) {
        if (std::ranges::count(all, name, &Case::name) == 0) {
            throw io::Error("--case " + name,
                            "the cases are " + report::joined(all, [](const Case& c) { return c.name; }));
        }
    }
    std::vector<Case> chosen;
    for (std::size_t i = shard - 1; i < all.size(); i += std::min(shards, all.size())) {
        if (options.only.empty() || std::ranges::count(options.only, all[i].name) != 0) chosen.push_back(all[i]);
    }
    return chosen;
}

std::string read_log(const fs::path& log) {
    std::ostringstream text;
    text << std::ifstream(log).rdbuf();
    return text.str();
}

class Regression {
public:
    explicit Regression(const RegressOptions& options) : options_(options), cases_(chosen_cases(options)) {
        if (!options.jobs.empty() && count_in(options.jobs) == 0) {
            throw io::Error("--jobs " + options.jobs, "expected a count from 1");
        }
        for (const Case& test : cases_) outcomes_.push_back({test.name});
    }

    int run() {
        catch_interrupts();
        save_results();  // So that those of an earlier run are never taken for these.
        Batch runs;
        for (std::size_t i = 0; i < cases_.size(); ++i) {
            clear_folder(folder(i));
            runs.add(i, job(i, "run", {"--out", folder(i), "--no-report"}, "run.log"));
        }
        execute(runs, &Regression::run_ended);
        execute(cross_checks_, &Regression::cross_check_ended);
        execute(waveforms_, &Regression::waveform_ended);
        const auto count = [this](State state) {
            return std::ranges::count(outcomes_, state, &regress::Outcome::state);
        };
        fmt::print("{} {}, {} failed{}; results in {}\n", count(State::kPassed), options_.update ? "updated" : "passed",
                   count(State::kFailed), interrupted() ? fmt::format(", {} not run", count(State::kNotRun)) : "",
                   junit_file().string());
        return interrupted() ? interrupt_status() : count(State::kFailed) != 0 ? kExitFault : 0;
    }

private:
    struct Batch {
        std::vector<std::size_t> cases;
        std::vector<Job> jobs;

        void add(std::size_t index, Job job) {
            cases.push_back(index);
            jobs.push_back(std::move(job));
        }
    };

    fs::path folder(std::size_t i) const { return fs::path(options_.out) / cases_[i].name; }
    fs::path junit_file() const { return fs::path(options_.out) / "junit.xml"; }
    fs::path baseline_folder(std::size_t i) const {
        return fs::path(options_.suite).replace_extension("baselines") / cases_[i].name;
    }

    /// Of what an earlier failure left; `ochre run` sees to the rest.
    static void clear_folder(const fs::path& folder) {
        io::make_directory(folder);
        for (const fs::path& file : fs::directory_iterator(folder)) {
            const std::string name = file.filename();
            if (name == "failure.txt" || name.starts_with("waveform.") ||
                (name.starts_with("frame-") && (name.ends_with(".diff.png") || name.ends_with(".expected.png")))) {
                fs::remove(file);
            }
        }
    }

    /// A later option overrides an earlier one.
    Job job(std::size_t i, const std::string& subcommand, const CommandLine& more, const std::string& log) const {
        CommandLine command{program_, subcommand};
        command.insert(command.end(), cases_[i].options.begin(), cases_[i].options.end());
        if (cases_[i].frames != 0) command.insert(command.end(), {"--frames", fmt::format(":{}", cases_[i].frames)});
        command.insert(command.end(), more.begin(), more.end());
        return {command, folder(i) / log};
    }

    void execute(const Batch& batch, void (Regression::*ended)(std::size_t, const Job&, const std::string&)) {
        run_locally(batch.jobs, count_in(options_.jobs), [&](std::size_t job, const std::string& failure) {
            (this->*ended)(batch.cases[job], batch.jobs[job], failure);
            save_results();
        });
    }

    void run_ended(std::size_t i, const Job& run, const std::string& failure) {
        if (!failure.empty()) return fail(i, run, "the run ended with " + failure, read_log(run.log));
        const regress::Baseline actual = regress::measure(folder(i));
        if (!options_.update && !holds(i, run, actual)) return;
        if (options_.cosim && cases_[i].cosim)
            return cross_checks_.add(i, job(i, "cosim", {"--out", folder(i)}, "cosim.log"));
        pass(i, actual);
    }

    bool holds(std::size_t i, const Job& run, const regress::Baseline& actual) {
        regress::Verdict verdict;
        try {
            verdict = regress::judge(regress::read_baseline(baseline_folder(i)), baseline_folder(i), actual, folder(i),
                                     cases_[i].tolerance_percent);
        } catch (const io::Error& error) {
            fail(i, run, error.what(), "");
            return false;
        }
        if (verdict.problems.empty()) return true;
        fail(i, run, fmt::format("{}", fmt::join(verdict.problems, "; ")), verdict.changed_counters);
        model::Cycle start = 0;
        for (std::size_t frame = 0; frame < verdict.telling_frame; ++frame) start += actual.frames[frame].cycles;
        waveforms_.add(
            i, job(i, "run",
                   {"--out", "", "--frames", fmt::format(":{}", verdict.telling_frame + 1), "--vcd",
                    folder(i) / "waveform.vcd", "--vcd-cycles", fmt::format("{}:{}", start, start + kWaveformCycles)},
                   "waveform.log"));
        return false;
    }

    void cross_check_ended(std::size_t i, const Job& check, const std::string& failure) {
        if (!failure.empty()) return fail(i, check, "the cross-check ended with " + failure, read_log(check.log));
        pass(i, regress::measure(folder(i)));
    }

    void waveform_ended(std::size_t i, const Job& run, const std::string& failure) {
        if (failure.empty()) return;
        fmt::print(stderr, "ochre: warning: {} has no waveform; see {}\n", cases_[i].name, run.log.string());
    }

    void pass(std::size_t i, const regress::Baseline& actual) {
        if (options_.update) regress::write_baseline(baseline_folder(i), actual, folder(i));
        outcomes_[i].state = State::kPassed;
        fmt::print("{:<8}{}: {}, {} cycles\n", options_.update ? "updated" : "passed", cases_[i].name,
                   report::counted(actual.frames.size(), "frame"), report::grouped(actual.cycles));
    }

    void fail(std::size_t i, const Job& job, const std::string& message, const std::string& evidence) {
        CommandLine check{"ochre", "regress", options_.suite, "--case", cases_[i].name};
        if (options_.cosim) check.emplace_back("--cosim");
        CommandLine alone = job.command;
        alone[0] = "ochre";
        const std::string details =
            fmt::format("{}\n\n{}\nTo repeat the check:\n  {}\nTo repeat the run alone:\n  {}\n", message, evidence,
                        shell_quoted(check), shell_quoted(alone));
        outcomes_[i] = {cases_[i].name, State::kFailed, message, details};
        io::write_file(folder(i) / "failure.txt", details);
        fmt::print("FAILED  {}: {}\n        see {}\n", cases_[i].name, message, (folder(i) / "failure.txt").string());
    }

    void save_results() const {
        io::write_file(junit_file(), regress::junit_xml(fs::path(options_.suite).stem(), outcomes_));
        std::fflush(stdout);
    }

    const RegressOptions& options_;
    std::string program_ = fs::read_symlink("/proc/self/exe");
    std::vector<Case> cases_;
    std::vector<regress::Outcome> outcomes_;
    Batch cross_checks_;
    Batch waveforms_;
};

}  // namespace

Command regress_command() {
    const auto options = std::make_shared<RegressOptions>();
    return {"regress",
            "Check the frames and cycles of a suite of traces against its baselines",
            "  ochre regress suite.toml --update\n"
            "  ochre regress suite.toml\n"
            "  ochre regress suite.toml --shard 2/4 --cosim",
            {{"SUITE", "", "A TOML file of cases; its baselines are in the folder beside it", &options->suite},
             {"--out", "DIR", "Folder for junit.xml and each case's artifacts", &options->out},
             {"--jobs", "N", "How many cases run at once (default: one for each core)", &options->jobs},
             {"--shard", "I/N", "Only every Nth case, from case I on, counted from 1", &options->shard},
             {"--case", "NAME", "Only this case; may be repeated", &options->only},
             {"--cosim", "", "Also cross-check each case against the RTL", &options->cosim},
             {"--update", "", "Make the results the new baselines", &options->update}},
            [options] { return Regression(*options).run(); }};
}

}  // namespace ochre::cli
