// ochre serve
#include <fmt/core.h>
#include <ochre/device.h>

#include <memory>

#include "cli/service.hpp"

namespace ochre::cli {
namespace {

constexpr int kSignalCheckMs = 200;

struct ServeOptions {
    std::string socket;
    ServiceOptions service;
};

int serve(const ServeOptions& options) {
    Service service(options.service, "serve", options.socket);
    fmt::print("{}={}\n", OCHRE_DEVICE_VARIABLE, std::filesystem::absolute(service.server().socket()).string());
    std::fflush(stdout);
    while (!service.should_stop()) service.step(kSignalCheckMs);
    fmt::print("{}", service.finish(true));
    return service.faulted() ? kExitFault : 0;
}

}  // namespace

Command serve_command() {
    const auto options = std::make_shared<ServeOptions>();
    Command command{"serve",
                    "Offer the simulated chip to a driver in another process, until Ctrl-C",
                    "  ochre serve --socket chip.sock --out frames\n"
                    "  OCHRE_DEVICE=chip.sock ./my-driver",
                    {{"--socket", "PATH", "Where to listen (default: in a private folder)", &options->socket}},
                    [options] { return serve(*options); }};
    options->service.add_to(command.options);
    return command;
}

}  // namespace ochre::cli
