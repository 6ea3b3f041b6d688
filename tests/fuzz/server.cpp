// Fuzzes the device server, over a socket in a private folder. Whatever its clients do, the next one gets the device.
//
// The input is a series of actions: a byte that holds the action and the client, a byte of length, and so many bytes.
#include "server/server.hpp"

#include <sys/socket.h>
#include <sys/un.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "server/protocol.h"
#include "tests/fuzz/fuzz.hpp"

namespace ochre::fuzz {
namespace {

enum Action : std::uint8_t { kSend, kSendLong, kConnect, kClose, kReceive, kStore, kQueue, kActions };

constexpr std::size_t kClients = 32;
constexpr std::size_t kLongBytes = 2 * sizeof(ochre_message);

server::Instruments instruments() {
    static constexpr std::array<std::uint8_t, 6> kPicture{};
    return {[](std::string_view name) { return name == "cycles" ? std::optional<std::uint64_t>(1) : std::nullopt; },
            [] {
                return server::Frame{2, 1, kPicture};
            }};
}

class Session {
public:
    Session() { rig_.turns_left = kTurns; }

    void act(Action action, std::size_t number, io::Bytes bytes) {
        server::Descriptor& client = clients_[number];
        if (action == kConnect) {
            client = connect();
        } else if (action == kClose) {
            client = server::Descriptor();
        } else if (action == kReceive) {
            receive(client);
        } else if (action == kStore) {
            std::ranges::copy(std::as_bytes(bytes), rig_.shared_memory().begin() + 256 * number);
        } else {
            std::vector<std::uint8_t> message(bytes.begin(), bytes.end());
            message.resize(action == kSendLong ? kLongBytes : message.size(), 'x');
            send(client.get(), message.data(), message.size(), MSG_NOSIGNAL);
        }
        // A queued request waits for the next action, which may be its client's leaving.
        if (action != kQueue) settle();
    }

    void require_service() {
        std::ranges::generate(clients_, [] { return server::Descriptor(); });
        settle();
        const server::Descriptor client = connect();
        const ochre_message hello = ask(client, {OCHRE_REQUEST_HELLO, OCHRE_PROTOCOL_MAGIC, OCHRE_PROTOCOL_VERSION});
        require(hello.kind == OCHRE_REPLY_DONE, "a new client is greeted");
        require(ask(client, {OCHRE_REQUEST_READ, hw::host::kId}).a == hw::kChipId, "a new client is served");
        require(ask(client, {OCHRE_REQUEST_READ, hw::host::kStatus}).a == 0, "a new client finds the chip idle");
        require(rig_.shared_memory()[0] == std::byte{0}, "a new client finds its memory empty");
    }

    bool had_a_client() const { return server_.clients() != 0; }

private:
    server::Descriptor connect() const {
        server::Descriptor client(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0));
        sockaddr_un address{.sun_family = AF_UNIX};
        server_.socket().native().copy(address.sun_path, sizeof address.sun_path - 1);
        require(::connect(client.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0,
                "the server listens");
        return client;
    }

    static ochre_message receive(const server::Descriptor& client) {
        ochre_message reply{OCHRE_REPLY_FAILED};
        recv(client.get(), &reply, sizeof reply, 0);
        return reply;
    }

    ochre_message ask(const server::Descriptor& client, const ochre_message& request) {
        send(client.get(), &request, OCHRE_HEADER_BYTES, MSG_NOSIGNAL);
        settle();
        return receive(client);
    }

    void settle() {
        while (server_.step(0)) continue;
    }

    test::Rig rig_{small_chip(model::Mode::kTimed)};
    server::Server server_{rig_, {}, instruments()};
    std::array<server::Descriptor, kClients> clients_;
};

void run(io::Bytes input) try {
    Session session;
    while (input.size() >= 2) {
        const io::Bytes bytes = input.subspan(2, std::min<std::size_t>(input[1], input.size() - 2));
        const auto action = static_cast<Action>(input[0] / kClients % kActions);
        // Only a client has the shared memory.
        if (action != kStore || session.had_a_client()) session.act(action, input[0] % kClients, bytes);
        input = input.subspan(2 + bytes.size());
    }
    session.require_service();
} catch (const test::Rig::OutOfTurns&) {
}

}  // namespace
}  // namespace ochre::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    ochre::fuzz::run({data, size});
    return 0;
}
