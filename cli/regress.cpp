// ochre regress
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <memory>
#include <set>

#include "cli/command.hpp"
#include "cli/interrupt.hpp"
#include "cli/regress/judge.hpp"
#include "cli/regress/junit.hpp"
#include "cli/regress/suite.hpp"
#include "cli/session.hpp"
#include "cli/sweep/executor.hpp"
#include "cli/sweep/job_log.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"
#include "report/text.hpp"

namespace ochre::cli {
namespace {

namespace fs = std::filesystem;
using regress::Case;
using State = regress::Outcome::State;

constexpr model::Cycle kWaveformCycles = 20'000;
constexpr std::size_t kPrintedLogLines = 20;

struct RegressOptions {
    std::string suite;
    std::string out = "ochre-out";
    std::string jobs;
    std::string shard = "1/1";
    std::vector<std::string> only;
    std::string frames;
    bool cosim = false;
    bool update = false;
    bool allow_truncated = false;
};

/// 0 for anything but a count.
std::size_t count_in(std::string_view digits) {
    std::size_t value = 0;
    return std::from_chars(digits.begin(), digits.end(), value).ptr == digits.end() ? value : 0;
}

std::vector<Case> chosen_cases(const std::vector<Case>& all, const RegressOptions& options) {
    const auto slash = options.shard.find('/');
    const std::size_t shard = count_in(options.shard.substr(0, slash));
    const std::size_t shards = slash == std::string::npos ? 0 : count_in(options.shard.substr(slash + 1));
    if (shard == 0 || shard > shards) throw io::Error("--shard " + options.shard, "expected I/N with I from 1 to N");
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

/// As --frames takes it.
std::string range_text(const model::Range& range) {
    return fmt::format("{}:{}", range.begin == 0 ? "" : std::to_string(range.begin),
                       range.end == model::Range().end ? "" : std::to_string(range.end));
}

/// Under a case's own line.
void print_indented(std::span<const std::string> lines) {
    for (const std::string& line : lines) fmt::print("        {}\n", line);
}

class Regression {
public:
    explicit Regression(const RegressOptions& options)
        : options_(options),
          suite_(regress::read_suite(options.suite)),
          cases_(chosen_cases(suite_, options)),
          judged_frames_(parse_range(options.frames, "--frames")) {
        if (options.allow_truncated && !options.update) throw io::Error("--allow-truncated", "needs --update");
        if (!options.jobs.empty() && count_in(options.jobs) == 0) {
            throw io::Error("--jobs " + options.jobs, "expected a count from 1");
        }
        for (Case& test : cases_) {
            if (judged_frames_.end <= test.frames.begin || judged_frames_.begin >= test.frames.end) {
                throw io::Error("--frames " + options.frames,
                                fmt::format("is outside the frames {} of {}; choose other cases with --case",
                                            range_text(test.frames), test.name));
            }
            // The run still starts where the case does, since a frame's cycles depend on those before it.
            test.frames.end = std::min(test.frames.end, judged_frames_.end);
            outcomes_.push_back({test.name});
        }
    }

    int run() {
        catch_interrupts();
        save_results();  // So that those of an earlier run are never taken for these.
        Batch runs;
        for (std::size_t i = 0; i < cases_.size(); ++i) {
            clear_folder(folder(i));
            runs.add(i, job(i, "run", {"--out", folder(i), "--no-report", "--threads", "1"}, "run.log"));
        }
        execute(runs, &Regression::run_ended);
        execute(cross_checks_, &Regression::cross_check_ended);
        execute(waveforms_, &Regression::waveform_ended);
        list_orphans();
        const auto count = [this](State state) {
            return std::ranges::count(outcomes_, state, &regress::Outcome::state);
        };
        const auto if_any = [&count](State state, std::string_view label) {
            return count(state) == 0 ? "" : fmt::format(", {} {}", count(state), label);
        };
        fmt::print("{} {}, {} failed{}{}; results in {}\n", count(State::kPassed),
                   options_.update ? "updated" : "passed", count(State::kFailed), if_any(State::kStale, "stale"),
                   if_any(State::kNotRun, "not run"), junit_file().string());
        if (interrupted()) return interrupt_status();
        return std::ranges::any_of(outcomes_, &regress::Outcome::is_failure) ? kExitFault : 0;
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
    fs::path baselines() const { return fs::path(options_.suite).replace_extension("baselines"); }
    fs::path baseline_folder(std::size_t i) const { return baselines() / cases_[i].name; }

    /// Held against the whole suite, whichever cases run.
    void list_orphans() const {
        std::set<fs::path> orphans;
        std::error_code no_baselines;
        for (const fs::path& entry : fs::directory_iterator(baselines(), no_baselines)) {
            const bool has_case = std::ranges::count(suite_, entry.filename().string(), &Case::name) != 0;
            if (!has_case && regress::holds_baseline(entry)) orphans.insert(entry);
        }
        for (const fs::path& orphan : orphans) {
            fmt::print("orphan  {}: the suite has no such case; remove or rename the folder\n", orphan.string());
        }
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
        if (const std::string frames = range_text(cases_[i].frames); frames != ":")
            command.insert(command.end(), {"--frames", frames});
        command.insert(command.end(), more.begin(), more.end());
        return {command, folder(i) / log};
    }

    void execute(const Batch& batch, void (Regression::*ended)(std::size_t, const Job&, const std::string&)) {
        run_locally(batch.jobs, count_in(options_.jobs), [&](std::size_t job, const std::string& failure) {
            (this->*ended)(batch.cases[job], batch.jobs[job], failure);
            save_results();
        });
    }

    regress::Baseline judged_part(regress::Baseline whole) const {
        if (!options_.frames.empty()) whole.cut_to(judged_frames_);
        return whole;
    }

    void run_ended(std::size_t i, const Job& run, const std::string& failure) {
        if (!failure.empty()) return job_failed(i, run, "the run ended with " + failure);
        if (const std::string truncation = JobLog(run.log).truncation(); !truncation.empty()) {
            if (options_.update && !options_.allow_truncated) {
                return fail(i, run, truncation + "; add --allow-truncated to make a baseline of it all the same");
            }
            notes_[i].push_back(truncation);
        }
        const regress::Baseline actual = judged_part(regress::measure(folder(i)));
        if (actual.frames.empty()) {
            return fail(i, run,
                        options_.frames.empty() ? "it has no frame" : "it has no frame in --frames " + options_.frames);
        }
        if (!options_.update && !holds(i, run, actual)) return;
        if (options_.cosim && cases_[i].cosim)
            return cross_checks_.add(i, job(i, "cosim", {"--out", folder(i)}, "cosim.log"));
        pass(i, actual);
    }

    bool holds(std::size_t i, const Job& run, const regress::Baseline& actual) {
        regress::Verdict verdict;
        try {
            verdict = regress::judge(judged_part(regress::read_baseline(baseline_folder(i))), baseline_folder(i),
                                     actual, folder(i), cases_[i].tolerance_percent);
        } catch (const io::Error& error) {
            fail(i, run, error.what());
            return false;
        }
        notes_[i].insert(notes_[i].end(), verdict.changes.begin(), verdict.changes.end());
        if (verdict.problems.empty()) return true;
        if (verdict.stale) {
            notes_[i].emplace_back("the frames are the same, and --update accepts the new cycles");
            fail(i, run, verdict.problems[0], verdict.changed_counters, State::kStale);
            return false;
        }
        fail(i, run, fmt::format("{}", fmt::join(verdict.problems, "; ")), verdict.changed_counters);
        add_waveform(i, actual, verdict.telling_frame.value_or(actual.first_frame));
        return false;
    }

    void add_waveform(std::size_t i, const regress::Baseline& actual, std::uint64_t frame) {
        regress::Baseline that_frame = actual;
        that_frame.cut_to({frame, frame + 1});
        const model::Cycle start = that_frame.first_cycle;
        waveforms_.add(i,
                       job(i, "run",
                           {"--out", "", "--frames", range_text({cases_[i].frames.begin, frame + 1}), "--vcd",
                            folder(i) / "waveform.vcd", "--vcd-cycles", range_text({start, start + kWaveformCycles})},
                           "waveform.log"));
    }

    void cross_check_ended(std::size_t i, const Job& check, const std::string& failure) {
        if (!failure.empty()) return job_failed(i, check, "the cross-check ended with " + failure);
        pass(i, judged_part(regress::measure(folder(i))));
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
        print_indented(notes_[i]);
    }

    /// Whoever reads a CI job's output may have no other file, so the end of the log goes there too.
    void job_failed(std::size_t i, const Job& job, const std::string& how) {
        const JobLog log(job.log);
        const std::string error = log.error();
        const std::span lines = log.lines();
        fail(i, job, error.empty() ? how : how + ": " + error, fmt::format("{}\n", fmt::join(lines, "\n")));
        if (error.empty() || lines.size() > 1) print_indented(lines.last(std::min(lines.size(), kPrintedLogLines)));
    }

    void fail(std::size_t i, const Job& job, const std::string& problem, const std::string& evidence = "",
              State state = State::kFailed) {
        std::string message = problem;
        for (const std::string& note : notes_[i]) message += "; " + note;
        CommandLine check{"ochre", "regress", options_.suite, "--case", cases_[i].name};
        if (options_.cosim) check.emplace_back("--cosim");
        if (!options_.frames.empty()) check.insert(check.end(), {"--frames", options_.frames});
        CommandLine alone = job.command;
        alone[0] = "ochre";
        const std::string details =
            fmt::format("{}\n\n{}\nTo repeat the check:\n  {}\nTo repeat the run alone:\n  {}\n", message, evidence,
                        shell_quoted(check), shell_quoted(alone));
        outcomes_[i] = {cases_[i].name, state, message, details};
        io::write_file(folder(i) / "failure.txt", details);
        fmt::print("{:<8}{}: {}\n", state == State::kStale ? "STALE" : "FAILED", cases_[i].name, problem);
        print_indented(notes_[i]);
        fmt::print("        see {}\n", (folder(i) / "failure.txt").string());
    }

    void save_results() const {
        io::write_file(junit_file(), regress::junit_xml(fs::path(options_.suite).stem(), outcomes_));
        std::fflush(stdout);
    }

    const RegressOptions& options_;
    std::string program_ = fs::read_symlink("/proc/self/exe");
    std::vector<Case> suite_;
    std::vector<Case> cases_;
    model::Range judged_frames_;
    std::vector<regress::Outcome> outcomes_;
    std::map<std::size_t, std::vector<std::string>> notes_;  ///< For each case, what may explain its outcome.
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
             {"--frames", "A:B", "Only judge frames A to B-1 of each case, counted from 0", &options->frames},
             {"--cosim", "", "Also cross-check each case against the RTL", &options->cosim},
             {"--update", "", "Make the results the new baselines", &options->update},
             {"--allow-truncated", "", "Let --update take a trace that is cut short", &options->allow_truncated}},
            [options] { return Regression(*options).run(); }};
}

}  // namespace ochre::cli
