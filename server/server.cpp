#include "server/server.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <ochre/device.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "io/error.hpp"
#include "server/protocol.h"
#include "spec/interface.hpp"

namespace ochre::server {
namespace {

constexpr std::size_t kMaxCallers = 16;
constexpr std::size_t kMaxNotedNames = 4096;

/// A client that reads a register so often in a row is polling it. It is a count, so that runs stay deterministic.
constexpr std::uint64_t kPollsToRun = 16;
constexpr std::uint64_t kPollsToWarn = 10000;

/// The seals keep a client from shrinking the memory under the simulator.
Descriptor share(std::span<std::byte> memory) {
    Descriptor file(memfd_create("ochre shared memory", MFD_CLOEXEC | MFD_ALLOW_SEALING));
    if (!file || ftruncate(file.get(), static_cast<off_t>(memory.size())) != 0 ||
        fcntl(file.get(), F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL) != 0 ||
        mmap(memory.data(), memory.size(), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, file.get(), 0) ==
            MAP_FAILED) {
        throw io::Error("shared memory", std::strerror(errno));
    }
    return file;
}

/// The message's text, or nothing if the peer has gone or has sent less than a header.
std::optional<std::string_view> receive(const Descriptor& peer, ochre_message& message) {
    const ssize_t bytes = recv(peer.get(), &message, sizeof message, 0);
    if (bytes < static_cast<ssize_t>(OCHRE_HEADER_BYTES)) return std::nullopt;
    return std::string_view(message.text, bytes - OCHRE_HEADER_BYTES);
}

/// Returns false if the peer has gone, or does not read its replies.
bool send_reply(const Descriptor& peer, ochre_reply kind, std::uint64_t value, std::string_view text,
                int descriptor = -1) {
    ochre_message reply{kind, static_cast<std::uint32_t>(value), static_cast<std::uint32_t>(value >> 32)};
    iovec part{&reply, OCHRE_HEADER_BYTES + text.copy(reply.text, sizeof reply.text)};
    msghdr header{.msg_iov = &part, .msg_iovlen = 1};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof descriptor)> control{};
    if (descriptor >= 0) {
        header.msg_control = control.data();
        header.msg_controllen = control.size();
        cmsghdr* rights = CMSG_FIRSTHDR(&header);
        rights->cmsg_len = CMSG_LEN(sizeof descriptor);
        rights->cmsg_level = SOL_SOCKET;
        rights->cmsg_type = SCM_RIGHTS;
        std::memcpy(CMSG_DATA(rights), &descriptor, sizeof descriptor);
    }
    return sendmsg(peer.get(), &header, MSG_NOSIGNAL) >= 0;
}

std::string_view why_refused(std::uint32_t address) {
    if (address == hw::host::kInjectStall) return "inject_stall needs timed mode, and a block of the model";
    if (address % 4 != 0 || address > hw::host::kCyclesHigh) {
        return "host registers have byte addresses, and state registers are written by `set_registers` packets";
    }
    return "that one can only be read";
}

}  // namespace

Server::Server(hw::DeviceLink& device, const std::filesystem::path& socket, Instruments instruments)
    : device_(device),
      instruments_(std::move(instruments)),
      listener_(socket),
      memory_(share(device.shared_memory())) {}

bool Server::step(int timeout_ms) {
    std::array<pollfd, 2 + kMaxCallers> watched{{{client_.get(), POLLIN}, {listener_.descriptor(), POLLIN}}};
    for (std::size_t i = 0; i < callers_.size(); ++i) watched[2 + i] = {callers_[i].get(), POLLIN};
    if (poll(watched.data(), 2 + callers_.size(), timeout_ms) <= 0) return false;
    if (watched[0].revents != 0) serve();

    // A client that has gone may have left requests. The next one is greeted after them, instead of being turned away.
    const bool leaving = (watched[0].revents & POLLHUP) != 0;
    for (std::size_t i = callers_.size(); !leaving && i-- != 0;) {
        if (watched[2 + i].revents == 0) continue;
        greet(std::move(callers_[i]));
        callers_.erase(callers_.begin() + i);
    }
    if (Descriptor caller = watched[1].revents != 0 ? listener_.accept() : Descriptor()) {
        if (callers_.size() == kMaxCallers) callers_.erase(callers_.begin());
        callers_.push_back(std::move(caller));
    }
    return true;
}

void Server::greet(Descriptor caller) {
    ochre_message hello;
    if (!receive(caller, hello)) return;
    std::string refusal;
    if (hello.kind != OCHRE_REQUEST_HELLO || hello.a != OCHRE_PROTOCOL_MAGIC) {
        refusal = "the first request must be a hello";
    } else if (hello.b != OCHRE_PROTOCOL_VERSION) {
        refusal = fmt::format("the client speaks protocol version {}, the server {}", hello.b, OCHRE_PROTOCOL_VERSION);
    } else if (client_) {
        refusal = "another program is using the device";
    }
    if (!refusal.empty()) {
        send_reply(caller, OCHRE_REPLY_FAILED, OCHRE_PROTOCOL_VERSION, refusal);
        return;
    }

    const std::uint64_t bytes = device_.shared_memory().size();
    if (clients_++ != 0) {
        device_.write_register(hw::host::kControl, hw::host::Control{.reset = true}.pack());
        if (fallocate(memory_.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes)) != 0) {
            std::ranges::fill(device_.shared_memory(), std::byte{0});
        }
    }
    since_last_wait_ = {};
    polls_.clear();
    if (send_reply(caller, OCHRE_REPLY_DONE, OCHRE_PROTOCOL_VERSION | bytes << 32, "", memory_.get())) {
        client_ = std::move(caller);
    }
}

void Server::serve() {
    ochre_message request;
    const std::optional<std::string_view> text = receive(client_, request);
    if (!text) return dismiss();
    std::uint64_t result = 0;
    try {
        if (unreported_failure_.empty()) result = perform(request, *text);
    } catch (const hw::DeviceError& error) {
        unreported_failure_ = error.what();
        // Asking for a counter that may not exist is no mistake.
        if (request.kind != OCHRE_REQUEST_COUNTER) instruments_.warning(unreported_failure_);
    }
    if (request.kind == OCHRE_REQUEST_WRITE || request.kind == OCHRE_REQUEST_NOTE) return;
    const std::string failure = std::exchange(unreported_failure_, {});
    const int attached = request.kind == OCHRE_REQUEST_FRAME && failure.empty() ? frame_.get() : -1;
    if (!send_reply(client_, failure.empty() ? OCHRE_REPLY_DONE : OCHRE_REPLY_FAILED, result, failure, attached)) {
        dismiss();
    }
}

/// A real chip would go on with what it was given, and meet any fault in it.
void Server::dismiss() {
    client_ = Descriptor();
    unreported_failure_.clear();
    run_until_idle();
}

bool Server::is_busy() { return hw::host::Status::unpack(device_.read_register(hw::host::kStatus)).busy; }

/// A link runs the chip only up to an interrupt, so they are masked meanwhile.
void Server::run_until_idle() {
    if (!is_busy()) return;
    const std::uint32_t enabled = device_.read_register(hw::host::kInterruptEnable);
    device_.write_register(hw::host::kInterruptEnable, 0);
    try {
        device_.wait_for_interrupt();
    } catch (const hw::DeviceError& error) {
        if (is_busy()) instruments_.warning(error.what());
    }
    device_.write_register(hw::host::kInterruptEnable, enabled);
}

std::uint32_t Server::read(std::uint32_t address) {
    const std::uint32_t value = device_.read_register(address);
    const std::uint64_t polls = ++polls_[address];
    if (polls == kPollsToRun) run_until_idle();
    if (polls == kPollsToWarn) {
        instruments_.warning(fmt::format("the host has polled register {:#x} {} times, but it will stay {}: {}",
                                         address, polls, value, why_idle(device_, since_last_wait_)));
    }
    return value;
}

void Server::write(std::uint32_t address, std::uint32_t value) {
    try {
        device_.write_register(address, value);
    } catch (const hw::DeviceError& error) {
        throw hw::DeviceError(fmt::format("{}; {}", error.what(), why_refused(address)));
    }
    if (address == hw::host::kRingWrite) {
        polls_.clear();
        since_last_wait_.doorbell = true;
    }
    if (address == hw::host::kControl && hw::host::Control::unpack(value).reset) since_last_wait_ = {};
}

void Server::wait() {
    std::string failure;
    try {
        device_.wait_for_interrupt();
    } catch (const hw::DeviceError& error) {
        if (is_busy()) throw;
        failure = fmt::format("{}: {}", error.what(), why_no_interrupt(device_, since_last_wait_));
    }
    polls_.clear();
    since_last_wait_ = {.fence_done = device_.read_register(hw::host::kFenceDone)};
    if (!failure.empty()) throw hw::DeviceError(failure);
}

std::uint64_t Server::perform(const ochre_message& request, std::string_view text) {
    switch (request.kind) {
        case OCHRE_REQUEST_READ:
            return read(request.a);
        case OCHRE_REQUEST_WRITE:
            write(request.a, request.b);
            return 0;
        case OCHRE_REQUEST_WAIT:
            wait();
            return 0;
        case OCHRE_REQUEST_COUNTER:
            if (const std::optional<std::uint64_t> value = instruments_.counter(text)) return *value;
            throw hw::DeviceError(fmt::format("there is no counter '{}'", text));
        case OCHRE_REQUEST_FRAME:
            return publish_frame();
        case OCHRE_REQUEST_NOTE:
            note(request, text);
            return 0;
        default:
            throw hw::DeviceError(fmt::format("there is no request {} after the hello", request.kind));
    }
}

std::uint64_t Server::publish_frame() {
    const Frame frame = instruments_.monitor();
    if (!frame_) frame_ = Descriptor(memfd_create("ochre frame", MFD_CLOEXEC));
    if (pwrite(frame_.get(), frame.rgb.data(), frame.rgb.size(), 0) != std::ssize(frame.rgb)) {
        throw hw::DeviceError(fmt::format("the frame cannot be shared: {}", std::strerror(errno)));
    }
    return frame.width | std::uint64_t{frame.height} << 32;
}

void Server::note(const ochre_message& request, std::string_view text) {
    if (request.a > OCHRE_NOTE_TEXTURE_PAGING) throw hw::DeviceError(fmt::format("there is no note {}", request.a));
    Counts& counts = request.a == OCHRE_NOTE_GL_ERROR         ? gl_errors_
                     : request.a == OCHRE_NOTE_TEXTURE_PAGING ? texture_paging_
                                                              : unsupported_calls_;
    // The name goes to a terminal and into JSON.
    std::string name(text);
    std::ranges::replace_if(
        name, [](char c) { return c < ' ' || c > '~'; }, '?');
    if (request.a == OCHRE_NOTE_FIRST_CALL) {
        if (gl_errors_.contains(name)) first_error_calls_.try_emplace(name, request.b);
        return;
    }
    counts[counts.size() < kMaxNotedNames || counts.contains(name) ? name : "others"] += request.b;
}

}  // namespace ochre::server
