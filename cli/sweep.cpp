// ochre sweep
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <map>
#include <memory>

#include "cli/interrupt.hpp"
#include "cli/progress.hpp"
#include "cli/session.hpp"
#include "cli/sweep/executor.hpp"
#include "cli/sweep/grid.hpp"
#include "cli/sweep/job_log.hpp"
#include "io/error.hpp"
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
    ConfigOptions config;
    std::vector<std::string> plugins;
    std::string frames;
    std::string out = "ochre-out/sweep";
    std::string jobs;
    std::string executor = "local";
    std::vector<std::string> sbatch_options;
};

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

/// A folder of results, with one subfolder for each point.
class Store {
public:
    explicit Store(const SweepOptions& options) : points_(fs::absolute(options.out) / "points"), options_(options) {}

    /// Anything but a whole result of this chip counts as none, so that the point is run again.
    bool load(SweepPoint& point) const try {
        report::StoredRun run = report::read_stats(points_ / point.id / "stats.json");
        run.frame_cycles.clear();
        run.config.clear();
        if (run.complete && run.timing_revision == model::kTimingRevision) point.result = std::move(run);
        return point.result.has_value();
    } catch (const io::Error&) {
        return false;
    }

    Job prepare(const SweepPoint& point) const {
        const fs::path folder = points_ / point.id;
        io::write_file(folder / "config.toml", settings::to_toml(point.config));
        io::write_file(folder / "log.txt", "");
        Job job{{fs::read_symlink("/proc/self/exe"), "run", fs::absolute(point.trace), "--config",
                 folder / "config.toml", "--out", folder, "--no-images", "--no-report"},
                folder / "log.txt"};
        if (!options_.frames.empty()) job.command.insert(job.command.end(), {"--frames", options_.frames});
        for (const std::string& plugin : options_.plugins)
            job.command.insert(job.command.end(), {"--plugin", fs::absolute(plugin)});
        return job;
    }

private:
    fs::path points_;
    const SweepOptions& options_;
};

/// The run's own message, if it left one.
std::string failure_of(const Job& job, const std::string& how_it_ended) {
    const std::string error = JobLog(job.log).error();
    return !error.empty() ? error : how_it_ended.empty() ? "it left no result" : how_it_ended;
}

/// Runs the points that have no result yet, and returns how many had one.
std::size_t run_missing(report::Sweep& sweep, const SweepOptions& options, std::size_t at_once) {
    std::optional<Slurm> slurm;
    if (options.executor == "slurm") slurm.emplace(options.out, options.sbatch_options);
    const Store store(options);
    std::size_t kept = 0;
    std::vector<Job> jobs;
    std::vector<std::vector<SweepPoint*>> points_of_job;  // Equal traces or values make equal points.
    std::map<std::string, std::size_t> job_of_id;
    for (SweepPoint& point : sweep.points) {
        if (!point.failure.empty()) continue;
        if (store.load(point)) {
            ++kept;
            continue;
        }
        const auto [entry, is_new] = job_of_id.emplace(point.id, jobs.size());
        if (is_new) jobs.push_back(store.prepare(point));
        points_of_job.resize(jobs.size());
        points_of_job[entry->second].push_back(&point);
    }

    Progress progress;
    std::size_t done = 0;
    const JobEnded ended = [&](std::size_t job, const std::string& failure) {
        for (SweepPoint* point : points_of_job[job]) {
            if (!store.load(*point)) point->failure = failure_of(jobs[job], failure);
        }
        ++done;
        progress.show(report::share(done, jobs.size()), fmt::format("{} of {} points", done, jobs.size()));
    };
    slurm ? slurm->run(jobs, at_once, ended) : run_locally(jobs, at_once, ended);
    // A shared file system may show a result later than Slurm tells of its job's end.
    for (SweepPoint& point : sweep.points) {
        if (!point.result && store.load(point)) point.failure.clear();
    }
    return kept;
}

int sweep(const SweepOptions& options) {
    if (options.executor != "local" && options.executor != "slurm") {
        throw io::Error("--executor " + options.executor, "the executors are local and slurm");
    }
    if (options.executor != "slurm" && !options.sbatch_options.empty())
        throw io::Error("--sbatch", "needs --executor slurm");
    const std::size_t at_once = parse_jobs(options.jobs);
    const model::Range frames = parse_range(options.frames, "--frames");
    // The program's own bytes stand for its version, so that a change to the model is never hidden by old results.
    Hash salt = Hash().add_file("/proc/self/exe").add(fmt::format("{}:{}", frames.begin, frames.end));
    const Plugins plugins(options.plugins);  // One that cannot be loaded is refused before any point runs.
    for (const std::string& plugin : options.plugins) salt.add_file(plugin);
    report::Sweep sweep = make_grid(options.traces, settings::resolve(options.config.name, options.config.assignments),
                                    options.axes, salt);

    const fs::path folder = options.out;
    lock_folder(folder);
    stamp_folder(folder);
    catch_interrupts();
    const std::size_t kept = run_missing(sweep, options, at_once);
    io::write_file(folder / "sweep.csv", report::sweep_csv(sweep));
    io::write_file(folder / "sweep.html", report::sweep_html(sweep));

    fmt::print("{}{}", report::sweep_text(sweep), report::plugins_line(plugins.names()));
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
    options->config.add_to(command.options);
    command.options.insert(
        command.options.end(),
        {plugin_option(options->plugins),
         {"--frames", "A:B", "Only frames A to B-1 of each trace", &options->frames},
         {"--out", "DIR", "Folder for the results; points found there are not run again", &options->out},
         {"--jobs", "N", "Points at once (default: every core, or all that Slurm allows)", &options->jobs},
         {"--executor", "NAME", "local or slurm", &options->executor},
         {"--sbatch", "OPTION", "Passed to sbatch, as in --sbatch=--partition=short", &options->sbatch_options}});
    return command;
}

}  // namespace ochre::cli
