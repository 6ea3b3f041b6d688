// What `exec` and `serve` have in common: a session whose device is offered on a socket.
#pragma once

#include <optional>

#include "cli/session.hpp"
#include "replay/stream/capture.hpp"
#include "server/server.hpp"

namespace ochre::cli {

struct ServiceOptions {
    SessionOptions session;
    std::string capture;

    void add_to(std::vector<Option>& options);
};

class Service {
public:
    /// With an empty `socket`, it is in a private folder. Throws io::Error.
    Service(const ServiceOptions& options, const std::string& input, const std::string& socket);

    const server::Server& server() const { return *server_; }

    /// As Server::step. It also prints the chip's faults as they come, which a client may keep to itself.
    bool step(int timeout_ms);

    /// Whether the chip has ever stopped with a fault.
    bool faulted() const { return session_.faults().count != 0; }

    /// After Ctrl-C, after the last frame that was asked for, or when an output cannot be written.
    bool should_stop();

    /// Closes the socket, completes the files and returns the summary.
    std::string finish(bool complete);

private:
    Session session_;
    std::size_t faults_printed_ = 0;
    std::string capture_path_;
    std::optional<io::OutputFile> capture_file_;
    std::optional<replay::stream::Capture> capture_;
    std::optional<server::Server> server_;
};

}  // namespace ochre::cli
