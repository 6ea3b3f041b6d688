#include "cli/sweep/runner.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <cerrno>
#include <charconv>
#include <fstream>
#include <map>
#include <utility>

#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "cli/sweep/job_log.hpp"
#include "io/error.hpp"
#include "replay/stream/player.hpp"
#include "replay/trace.hpp"
#include "report/text.hpp"
#include "settings/load.hpp"

namespace ochre::cli {

namespace fs = std::filesystem;
using report::SweepPoint;

namespace {

std::size_t parse_jobs(std::string_view text) {
    std::size_t jobs = 0;
    if (!text.empty() && (std::from_chars(text.begin(), text.end(), jobs).ptr != text.end() || jobs == 0)) {
        throw io::Error(fmt::format("--jobs {}", text), "expected a number from 1");
    }
    return jobs;
}

/// The lock lasts as long as the process. File systems without locks do without.
void lock_folder(const fs::path& folder) {
    io::make_directory(folder);
    const int descriptor = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw io::Error(folder, "another sweep is running in this folder");
    }
}

/// Marks the folder with the timing revision, and says so if its results are another chip's.
void stamp_folder(const fs::path& folder) {
    const fs::path stamp = folder / "timing_revision.txt";
    std::uint32_t revision = model::kFirstTimingRevision;
    std::ifstream(stamp) >> revision;
    if (revision != model::kTimingRevision && fs::exists(folder / "points")) {
        fmt::print(stderr, "ochre: {}: {}, so the points are run again\n", folder.string(),
                   report::chip_change(revision, model::kTimingRevision));
    }
    io::write_file(stamp, fmt::format("{}\n", model::kTimingRevision));
}

/// The run's own message, if it left one.
std::string failure_of(const Job& job, const std::string& how_it_ended) {
    const std::string error = JobLog(job.log).error();
    return !error.empty() ? error : how_it_ended.empty() ? "it left no result" : how_it_ended;
}

}  // namespace

void RunnerOptions::add_to(std::vector<Option>& options) {
    config.add_to(options);
    options.insert(options.end(),
                   {plugin_option(plugins),
                    {"--frames", "A:B", "Only frames A to B-1 of each trace", &frames},
                    {"--out", "DIR", "Folder for the results; points found there are not run again", &out},
                    {"--jobs", "N", "Points at once (default: every core, or all that Slurm allows)", &jobs},
                    {"--executor", "NAME", "local or slurm", &executor},
                    {"--sbatch", "OPTION", "Passed to sbatch, as in --sbatch=--partition=short", &sbatch_options}});
}

Runner::Runner(const RunnerOptions& options, std::span<const std::string> traces)
    : options_(options), at_once_(parse_jobs(options.jobs)) {
    if (options.executor != "local" && options.executor != "slurm") {
        throw io::Error("--executor " + options.executor, "the executors are local and slurm");
    }
    if (options.executor != "slurm" && !options.sbatch_options.empty())
        throw io::Error("--sbatch", "needs --executor slurm");
    const model::Range frames = parse_range(options.frames, "--frames");
    // The program's own bytes stand for its version, so that a change to the model is never hidden by old results.
    Hash salt = Hash().add_file("/proc/self/exe").add(fmt::format("{}:{}", frames.begin, frames.end));
    plugin_names_ = Plugins(options.plugins).names();  // One that cannot be loaded is refused before any point runs.
    for (const std::string& plugin : options.plugins) salt.add_file(plugin);
    for (const std::string& trace : traces) {
        if (!replay::stream::is_command_stream(trace)) replay::Trace(trace).check_start();
        if (!fs::is_regular_file(trace)) throw io::Error(trace, "a sweep needs a file it can read many times");
        traces_.emplace_back(trace, Hash(salt).add_file(trace));
    }
}

std::vector<SweepPoint> Runner::points_for(const model::Config& config) const {
    std::vector<SweepPoint> points;
    points.reserve(traces_.size());
    for (const auto& [trace, content] : traces_) {
        points.push_back({trace, config, Hash(content).add(settings::to_toml(config)).text(),
                          model::config_problem(config).value_or("")});
    }
    return points;
}

void Runner::open_folder() {
    if (std::exchange(folder_is_open_, true)) return;
    lock_folder(options_.out);
    stamp_folder(options_.out);
    catch_interrupts();
    if (options_.executor == "slurm") slurm_.emplace(options_.out, options_.sbatch_options);
}

fs::path Runner::folder_of(const SweepPoint& point) const { return fs::absolute(options_.out) / "points" / point.id; }

/// Anything but a whole result of this chip counts as none, so that the point is run again.
bool Runner::load(SweepPoint& point) const try {
    report::StoredRun run = report::read_stats(folder_of(point) / "stats.json");
    run.frame_cycles.clear();
    run.config.clear();
    if (run.complete && run.timing_revision == model::kTimingRevision) point.result = std::move(run);
    return point.result.has_value();
} catch (const io::Error&) {
    return false;
}

Job Runner::prepare(const SweepPoint& point) const {
    const fs::path folder = folder_of(point);
    io::write_file(folder / "config.toml", settings::to_toml(point.config));
    io::write_file(folder / "log.txt", "");
    Job job{{fs::read_symlink("/proc/self/exe"), "run", fs::absolute(point.trace), "--config", folder / "config.toml",
             "--out", folder, "--no-images", "--no-report", "--threads", "1"},
            folder / "log.txt"};
    if (!options_.frames.empty()) job.command.insert(job.command.end(), {"--frames", options_.frames});
    for (const std::string& plugin : options_.plugins)
        job.command.insert(job.command.end(), {"--plugin", fs::absolute(plugin)});
    return job;
}

std::size_t Runner::run(std::span<SweepPoint> points, std::string_view progress_text) {
    open_folder();
    std::size_t kept = 0;
    std::vector<Job> jobs;
    std::vector<std::vector<SweepPoint*>> points_of_job;  // Equal traces or values make equal points.
    std::map<std::string, std::size_t> job_of_id;
    for (SweepPoint& point : points) {
        if (!point.failure.empty()) continue;
        if (load(point)) {
            ++kept;
            continue;
        }
        const auto [entry, is_new] = job_of_id.emplace(point.id, jobs.size());
        if (is_new) jobs.push_back(prepare(point));
        points_of_job.resize(jobs.size());
        points_of_job[entry->second].push_back(&point);
    }

    Progress progress;
    std::size_t done = 0;
    const JobEnded ended = [&](std::size_t job, const std::string& failure) {
        for (SweepPoint* point : points_of_job[job]) {
            if (!load(*point)) point->failure = failure_of(jobs[job], failure);
        }
        ++done;
        progress.show(report::share(done, jobs.size()),
                      fmt::format("{} of {} points{}", done, jobs.size(), progress_text));
    };
    slurm_ ? slurm_->run(jobs, at_once_, ended) : run_locally(jobs, at_once_, ended);
    // A shared file system may show a result later than Slurm tells of its job's end.
    for (SweepPoint& point : points) {
        if (!point.result && load(point)) point.failure.clear();
    }
    return kept;
}

}  // namespace ochre::cli
