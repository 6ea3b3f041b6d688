#include "cosim/compile/cache.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <optional>

#include "cosim/compile/environment.hpp"
#include "cosim/compile/work_folder.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"

namespace ochre::cosim {
namespace {

namespace fs = std::filesystem;

/// Each edit of the RTL adds one, of a few megabytes.
constexpr std::size_t kMostLibraries = 200;
constexpr std::chrono::hours kLongestBuild{24};
constexpr useconds_t kLockPollMicroseconds = 50000;

/// Null if there is no such file, or it is damaged.
MakeHarness try_to_open(const fs::path& library) {
    void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (handle == nullptr) return nullptr;
    const auto entry = reinterpret_cast<decltype(&ochre_harness)>(dlsym(handle, "ochre_harness"));
    const MakeHarness make = entry != nullptr ? entry(kHarnessLayout) : nullptr;
    if (make == nullptr) throw io::Error(library, "was built from newer sources than this ochre; build ochre again");
    return make;
}

MakeHarness build_and_open(const Toolchain& tools, const Design& design, const fs::path& library,
                           BuildWatcher& watcher) {
    tools.build(design, library, watcher);
    const MakeHarness make = try_to_open(library);
    if (make == nullptr) throw io::Error("the RTL cannot be loaded; set OCHRE_CACHE_DIR to another folder", dlerror());
    return make;
}

/// Empty if the environment names none.
fs::path cache_folder() {
    if (const fs::path chosen = variable("OCHRE_CACHE_DIR"); !chosen.empty()) return fs::absolute(chosen) / "rtl";
    if (const fs::path caches = variable("XDG_CACHE_HOME"); caches.is_absolute()) return caches / "ochre/rtl";
    const fs::path home = variable("HOME");
    return home.is_absolute() ? home / ".cache/ochre/rtl" : fs::path();
}

std::vector<fs::path> entries_of(const fs::path& folder) {
    std::error_code ignored;
    return {fs::directory_iterator(folder, ignored), fs::directory_iterator()};
}

/// Removes the libraries that were used longest ago, and what killed builds have left.
void tidy(const fs::path& cache) {
    std::error_code ignored;
    std::multimap<fs::file_time_type, fs::path, std::greater<>> libraries;
    for (const fs::path& entry : entries_of(cache)) {
        const fs::file_time_type used = fs::last_write_time(entry, ignored);
        if (entry.extension() == ".so") {
            libraries.emplace(used, entry);
        } else if (entry.filename().string().starts_with(kWorkFolderPrefix) &&
                   used < fs::file_time_type::clock::now() - kLongestBuild) {
            fs::remove_all(entry, ignored);
        }
    }
    std::size_t rank = 0;
    for (const auto& [used, library] : libraries) {
        if (++rank > kMostLibraries) fs::remove(library, ignored);
    }
}

/// It only saves work, as builds cannot disturb each other. So a file system without locks does no harm.
class BuildLock {
public:
    explicit BuildLock(const fs::path& library)
        : path_(fs::path(library).replace_extension(".lock")),
          file_(open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {}
    BuildLock(const BuildLock&) = delete;
    BuildLock& operator=(const BuildLock&) = delete;

    ~BuildLock() {
        if (held_) unlink(path_.c_str());
        close(file_);
    }

    bool try_to_take() { return held_ = flock(file_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

private:
    fs::path path_;
    int file_;
    bool held_ = false;
};

/// Without tools, as on the nodes of a cluster, what any other tools have built will do.
MakeHarness any_build_of(const std::string& hash, const fs::path& cache) {
    for (const fs::path& entry : entries_of(cache)) {
        if (!entry.filename().string().starts_with(hash) || entry.extension() != ".so") continue;
        if (const MakeHarness make = try_to_open(entry)) return make;
    }
    return nullptr;
}

MakeHarness build_without_cache(const Toolchain& tools, const Design& design, BuildWatcher& watcher) {
    const WorkFolder folder(fs::temp_directory_path());
    return build_and_open(tools, design, folder.path / "rtl.so", watcher);
}

}  // namespace

MakeHarness load_rtl(const model::Config& config, Tracing tracing, BuildWatcher& watcher) {
    const Design design = read_design(config, tracing);
    const std::string hash = design.hash();
    for (const fs::path& folder : entries_of(install_prefix() / "lib/ochre/rtl")) {
        if (const MakeHarness make = try_to_open(folder / (hash + ".so"))) return make;
    }

    const fs::path cache = cache_folder();
    std::optional<Toolchain> tools;
    try {
        tools.emplace();
    } catch (const io::Error&) {
        if (const MakeHarness make = any_build_of(hash, cache)) return make;
        throw;
    }
    std::error_code ignored;
    const fs::path library = cache / fmt::format("{}-{}.so", hash, tools->hash());
    if (const MakeHarness make = cache.empty() ? nullptr : try_to_open(library)) {
        fs::last_write_time(library, fs::file_time_type::clock::now(), ignored);
        return make;
    }

    const char* what = tracing == Tracing::kOn ? "the RTL of this chip with tracing" : "the RTL of this chip";
    fs::create_directories(cache, ignored);
    if (access(cache.c_str(), W_OK | X_OK) != 0) {
        watcher.note(
            fmt::format("Building {}; it will not be kept, as the cache '{}' cannot be written. "
                        "OCHRE_CACHE_DIR names another",
                        what, cache.string()));
        return build_without_cache(*tools, design, watcher);
    }
    BuildLock lock(library);
    if (!lock.try_to_take()) watcher.note(fmt::format("Waiting for another ochre, which is building {}", what));
    while (!lock.try_to_take()) {
        watcher.progress(0, "waiting");
        usleep(kLockPollMicroseconds);
    }
    if (const MakeHarness make = try_to_open(library)) return make;
    watcher.note(fmt::format("Building {}, once; it is kept in {}", what, cache.string()));
    tidy(cache);
    return build_and_open(*tools, design, library, watcher);
}

void build_ahead(const model::Config& config, const fs::path& folder, BuildWatcher& watcher) {
    const Design design = read_design(config, Tracing::kOff);
    const fs::path library = fs::absolute(folder) / (design.hash() + ".so");
    if (fs::exists(library)) return;
    for (const fs::path& entry : entries_of(folder)) {
        if (entry.extension() == ".so" || entry.filename().string().starts_with(kWorkFolderPrefix))
            fs::remove_all(entry);
    }
    io::make_directory(folder);
    Toolchain().build(design, library, watcher);
}

}  // namespace ochre::cosim
