// ochre exec
#include <fmt/core.h>
#include <ochre/device.h>
#include <sys/wait.h>

#include <cstdlib>
#include <cstring>
#include <memory>
#include <optional>

#include "cli/child.hpp"
#include "cli/interrupt.hpp"
#include "cli/service.hpp"
#include "cli/unused_device.hpp"
#include "io/error.hpp"

namespace ochre::cli {
namespace {

namespace fs = std::filesystem;

constexpr int kSignalCheckMs = 100;
constexpr const char* kEglVendorFile = "ochre/egl_vendor.json";

struct ExecOptions {
    std::vector<std::string> command;
    ServiceOptions service;
};

fs::path library_folder() {
    fs::path folder = (fs::read_symlink("/proc/self/exe").parent_path() / OCHRE_LIBRARY_FOLDER).lexically_normal();
    for (const fs::path& file : {folder / "libGLX_ochre.so.0", folder / kEglVendorFile}) {
        if (!fs::exists(file)) throw io::Error(file, "is missing, and the program would not run on ochre without it");
    }
    if (folder.native().find_first_of(":;") != std::string::npos) {
        throw io::Error(folder, "cannot be put in LD_LIBRARY_PATH, as it has a colon or semicolon");
    }
    return folder;
}

/// Returns the variables that it sets, other than LD_LIBRARY_PATH.
UnusedDevice::Variables point_programs_at(const fs::path& libraries, const fs::path& socket) {
    const char* others = std::getenv("LD_LIBRARY_PATH");
    const std::string path =
        libraries.string() + (others != nullptr && *others != '\0' ? std::string(":") + others : "");
    setenv("LD_LIBRARY_PATH", path.c_str(), 1);
    UnusedDevice::Variables variables{{"__GLX_VENDOR_LIBRARY_NAME", "ochre"},
                                      {"__EGL_VENDOR_LIBRARY_FILENAMES", libraries / kEglVendorFile},
                                      {OCHRE_DEVICE_VARIABLE, socket}};
    for (const auto& [name, value] : variables) setenv(name.c_str(), value.c_str(), 1);
    return variables;
}

int exec(const ExecOptions& options) {
    const std::string name = fs::path(options.command[0]).filename();
    const fs::path libraries = library_folder();
    Service service(options.service, name, "");
    const server::Server& server = service.server();
    const fs::path socket = fs::absolute(server.socket());
    std::optional<UnusedDevice> unused(std::in_place, libraries, socket, point_programs_at(libraries, socket));

    Child child(options.command);
    while (!child.status() && !service.should_stop()) {
        service.step(server.clients() == 0 ? unused->look() : kSignalCheckMs);
    }
    const std::optional<int> status = child.status();
    child.end_all();
    while (!service.should_stop() && service.step(0)) continue;  // Requests that were sent just before the end.

    const bool killed = status && WIFSIGNALED(*status);
    if (killed && !interrupted()) {
        fmt::print(stderr, "ochre: {} was killed by signal {} ({})\n", name, WTERMSIG(*status),
                   strsignal(WTERMSIG(*status)));
    }
    if (server.clients() == 0) fmt::print(stderr, "ochre: {} did not use the device: {}\n", name, unused->cause());
    unused.reset();  // Its file is in the socket's folder, which goes next.
    fmt::print(stderr, "{}", service.finish(!killed));
    if (service.faulted()) return kExitFault;
    if (interrupted()) return interrupt_status();
    if (!status) return 0;
    return killed ? 128 + WTERMSIG(*status) : WEXITSTATUS(*status);
}

}  // namespace

Command exec_command() {
    const auto options = std::make_shared<ExecOptions>();
    Command command{"exec",
                    "Run an unmodified OpenGL program on the simulated chip",
                    "  ochre exec -- glxgears\n"
                    "  ochre exec --frames :100 --out gears -- glxgears -geometry 640x480\n"
                    "  ochre exec --mode functional --frames :100 --capture gears.stream -- glxgears",
                    {{"PROGRAM", "", "The program and its arguments, after --", &options->command}},
                    [options] { return exec(*options); }};
    options->service.session.listings = stderr;  // Standard output is the program's.
    options->service.add_to(command.options);
    return command;
}

}  // namespace ochre::cli
