// A Unix socket that only its owner can connect to.
#pragma once

#include <filesystem>

#include "server/descriptor.hpp"

namespace ochre::server {

class Listener {
public:
    /// With an empty path, the socket gets a private folder of its own. One left by a dead server is replaced.
    /// Throws io::Error.
    explicit Listener(std::filesystem::path path);
    ~Listener();
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;

    const std::filesystem::path& path() const { return path_; }
    int descriptor() const { return socket_.get(); }

    /// Empty if nobody is waiting, or if it is another user.
    Descriptor accept() const;

private:
    std::filesystem::path folder_;
    std::filesystem::path path_;
    Descriptor socket_;
};

}  // namespace ochre::server
