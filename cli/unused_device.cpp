#include "cli/unused_device.hpp"

#include <fmt/core.h>
#include <ochre/device.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <optional>
#include <sstream>

#include "server/protocol.h"

namespace ochre::cli {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// Empty if it cannot be read, as when the process has just ended.
std::string content_of(const fs::path& path) {
    std::ostringstream content;
    content << std::ifstream(path).rdbuf();
    return std::move(content).str();
}

/// The path of the first mapped file whose name starts so, or nothing.
std::string mapped(const std::string& maps, const std::string& name) {
    const std::size_t at = maps.find('/' + name);
    if (at == std::string::npos) return "";
    const std::size_t start = maps.find('/', maps.rfind('\n', at) + 1);
    return maps.substr(start, maps.find('\n', at) - start);
}

std::optional<std::string> variable(const std::string& environment, const std::string& name) {
    std::istringstream entries(environment);
    for (std::string entry; std::getline(entries, entry, '\0');) {
        if (entry.starts_with(name + '=')) return entry.substr(name.size() + 1);
    }
    return std::nullopt;
}

std::string replaced(std::string_view name, const std::optional<std::string>& value) {
    return value ? fmt::format("a launcher replaced {} with '{}'", name, *value)
                 : fmt::format("a launcher removed {}", name);
}

}  // namespace

UnusedDevice::UnusedDevice(fs::path libraries, const fs::path& socket, Variables variables)
    : libraries_(std::move(libraries)),
      variables_(std::move(variables)),
      notes_(socket.native() + OCHRE_GLX_NOTES_SUFFIX) {
    const std::ofstream created(notes_);
}

UnusedDevice::~UnusedDevice() { unlink(notes_.c_str()); }

int UnusedDevice::look() {
    if (const Clock::time_point now = Clock::now(); now >= next_look_) {
        std::error_code ignored;
        for (const fs::directory_entry& entry : fs::directory_iterator("/proc", ignored)) {
            if (is_descendant(std::atoi(entry.path().filename().c_str()))) inspect(entry.path());
        }
        // Often at first, for a program that is soon over.
        next_look_ = Clock::now() + std::clamp<Clock::duration>((now - start_) / 20, 2ms, 100ms);
    }
    return std::max<int>(std::chrono::ceil<std::chrono::milliseconds>(next_look_ - Clock::now()).count(), 0);
}

bool UnusedDevice::is_descendant(pid_t process) {
    if (process <= 0) return false;
    if (const auto [known, is_new] = descendants_.try_emplace(process, false); !is_new) return known->second;
    const std::string status = content_of(fmt::format("/proc/{}/status", process));
    constexpr std::string_view kLabel = "\nPPid:";
    const std::size_t label = status.find(kLabel);
    const pid_t parent = label == std::string::npos ? 0 : std::atoi(&status[label + kLabel.size()]);
    const bool below = parent == getpid() || is_descendant(parent);
    return descendants_[process] = below;
}

std::string UnusedDevice::changed_variable(const std::string& environment) const {
    const auto path = variable(environment, "LD_LIBRARY_PATH");
    if ((':' + path.value_or("") + ':').find(':' + libraries_.native() + ':') == std::string::npos) {
        return fmt::format("{}; it must keep {}", replaced("LD_LIBRARY_PATH", path), libraries_.native());
    }
    for (const auto& [name, ours] : variables_) {
        if (const auto value = variable(environment, name); value != ours) return replaced(name, value);
    }
    return "";
}

void UnusedDevice::inspect(const fs::path& process) {
    const std::string maps = content_of(process / "maps");
    const auto has = [&maps](const char* name) { return !mapped(maps, name).empty(); };
    if (!has("libGL") && !has("libEGL") && !has("libOSMesa") && !has("libvulkan") && !has("libochre.so")) return;
    const std::string environment = content_of(process / "environ");
    std::string name = content_of(process / "comm");
    // What a process that is ending shows of its environment is no evidence.
    if (name.empty() || content_of(process / "maps").empty()) return;
    name.pop_back();

    const std::string change = changed_variable(environment);
    if (!change.empty()) {
        other_driver_ = fmt::format("{} loaded OpenGL, but {}", name, change);
    } else if (has("libEGL_") || (has("libGLX_") && !has("libGLX_ochre"))) {
        other_driver_ = fmt::format("{} got {} from libglvnd instead of ochre's library", name,
                                    mapped(maps, has("libEGL_") ? "libEGL_" : "libGLX_"));
    } else if (has("libOSMesa") || has("libvulkan_")) {
        other_driver_ = fmt::format("{} loaded {}, which does not go through GLX or EGL", name,
                                    mapped(maps, has("libOSMesa") ? "libOSMesa" : "libvulkan_"));
    }
    saw_opengl_ = saw_opengl_ || has("libGL") || has("libEGL") || has("libochre.so");
}

std::string UnusedDevice::cause() const {
    std::istringstream notes(content_of(notes_));
    std::string last;
    bool loaded = false;
    for (std::string line; std::getline(notes, line); loaded = true) last = line.empty() ? last : line;
    if (!last.empty()) return last;
    if (!other_driver_.empty()) return other_driver_;
    const char* display = std::getenv("DISPLAY");
    const bool has_display = display != nullptr && *display != '\0';
    if (loaded || saw_opengl_) {
        return fmt::format("it loaded OpenGL, but never asked for a visual or a context; DISPLAY is {}",
                           has_display ? display : "not set");
    }
    return "it never loaded ochre's GLX and EGL library, and never opened " OCHRE_DEVICE_VARIABLE;
}

}  // namespace ochre::cli
