// Offers a device to one client at a time, by the protocol of docs/server.md.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/endless_wait.hpp"
#include "server/listener.hpp"
#include "spec/device_link.hpp"

struct ochre_message;

namespace ochre::server {

/// Top row first, 3 bytes (red, green, blue) a pixel.
struct Frame {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::span<const std::uint8_t> rgb;
};

/// What a client can see of the device at no cost in cycles, and the server's user of the client.
struct Instruments {
    std::function<std::optional<std::uint64_t>(std::string_view name)> counter;
    std::function<Frame()> monitor;
    /// Gets what went wrong for a client, which may not print it itself.
    std::function<void(const std::string& message)> warning = [](const std::string& /*message*/) {};
};

class Server {
public:
    using Counts = std::map<std::string, std::uint64_t>;

    /// `device.shared_memory()` must be a private mapping of whole pages, not yet used: the server puts memory that it
    /// can share in its place. `socket` is as for Listener. Throws io::Error.
    Server(hw::DeviceLink& device, const std::filesystem::path& socket, Instruments instruments);

    const std::filesystem::path& socket() const { return listener_.path(); }

    /// Handles what is waiting, but at most one request. Returns false if nothing came in time or a signal did.
    bool step(int timeout_ms);

    /// How many clients have had the device.
    std::uint64_t clients() const { return clients_; }

    /// What the clients have noted.
    const Counts& gl_errors() const { return gl_errors_; }
    const Counts& first_error_calls() const { return first_error_calls_; }
    const Counts& unsupported_calls() const { return unsupported_calls_; }
    const Counts& texture_paging() const { return texture_paging_; }

private:
    void greet(Descriptor caller);
    void serve();
    void dismiss();
    std::uint32_t read(std::uint32_t address);
    void write(std::uint32_t address, std::uint32_t value);
    void wait();
    bool is_busy();
    void run_until_idle();
    std::uint64_t perform(const ochre_message& request, std::string_view text);
    std::uint64_t publish_frame();
    void note(const ochre_message& request, std::string_view text);

    hw::DeviceLink& device_;
    Instruments instruments_;
    Listener listener_;
    Descriptor memory_;
    Descriptor frame_;
    std::vector<Descriptor> callers_;  ///< Connected, but yet to say hello.
    Descriptor client_;
    std::string unreported_failure_;
    SinceLastWait since_last_wait_;
    std::map<std::uint32_t, std::uint64_t> polls_;  ///< Reads of each register since the last doorbell or wait.
    std::uint64_t clients_ = 0;
    Counts gl_errors_;
    Counts first_error_calls_;
    Counts unsupported_calls_;
    Counts texture_paging_;
};

}  // namespace ochre::server
