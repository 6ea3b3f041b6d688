#include "server/listener.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <cstdlib>
#include <cstring>

#include "io/error.hpp"

namespace ochre::server {
namespace {

namespace fs = std::filesystem;

Descriptor new_socket() { return Descriptor(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)); }

fs::path private_folder() {
    std::string name = fs::temp_directory_path() / "ochre-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw io::Error(name, std::strerror(errno));
    return name;
}

Descriptor listen_at(const fs::path& path) {
    sockaddr_un address{.sun_family = AF_UNIX};
    if (path.native().size() >= sizeof address.sun_path) {
        throw io::Error(path,
                        "the path of a socket may have " + std::to_string(sizeof address.sun_path - 1) + " bytes");
    }
    path.native().copy(address.sun_path, sizeof address.sun_path);
    const auto* generic = reinterpret_cast<const sockaddr*>(&address);
    std::error_code ignored;
    if (fs::is_socket(fs::symlink_status(path, ignored)) && connect(new_socket().get(), generic, sizeof address) != 0 &&
        errno == ECONNREFUSED) {
        fs::remove(path, ignored);
    }

    Descriptor listening = new_socket();
    const mode_t old_mask = umask(S_IXUSR | S_IRWXG | S_IRWXO);
    const bool bound = listening && bind(listening.get(), generic, sizeof address) == 0;
    umask(old_mask);
    if (!bound || listen(listening.get(), SOMAXCONN) != 0) {
        throw io::Error(path, errno == EADDRINUSE ? "another server or file is there" : std::strerror(errno));
    }
    return listening;
}

}  // namespace

Listener::Listener(fs::path path)
    : folder_(path.empty() ? private_folder() : fs::path()),
      path_(path.empty() ? folder_ / "device" : std::move(path)) {
    try {
        socket_ = listen_at(path_);
    } catch (const io::Error&) {
        if (!folder_.empty()) rmdir(folder_.c_str());
        throw;
    }
}

Listener::~Listener() {
    unlink(path_.c_str());
    if (!folder_.empty()) rmdir(folder_.c_str());
}

Descriptor Listener::accept() const {
    Descriptor client(accept4(socket_.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
    ucred peer{};
    socklen_t size = sizeof peer;
    if (!client || getsockopt(client.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0 || peer.uid != geteuid()) {
        return Descriptor();
    }
    return client;
}

}  // namespace ochre::server
