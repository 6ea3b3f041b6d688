#include "driver/live/connection.hpp"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <utility>

#include "server/socket_link.hpp"

namespace ochre::live {
namespace {

struct Binding {
    driver::Context* context = nullptr;
    driver::Drawable* draw = nullptr;
    driver::Drawable* read = nullptr;
};

struct Connection {
    server::SocketLink link;
    driver::Driver driver{link};
    pid_t process = getpid();
    const Binding* on_chip = nullptr;
    std::uint32_t calls = 0;
    bool held_for_primitive = false;
    driver::ErrorCounts reported_errors;
    driver::ErrorCounts unreported_calls;
    driver::PagingCounts reported_paging;
};

std::recursive_mutex mutex;
Connection* connection = nullptr;  ///< Never destroyed: programs make GL calls from their own exit handlers.
thread_local constinit Binding binding;

void finish_at_exit() {
    const std::unique_lock lock(mutex, std::try_to_lock);
    if (!lock || connection->process != getpid()) return;
    locked([] {
        connection->driver.finish();
        report_counts();
    });
}

/// Even a program that is waiting for input must not outlive the server.
void watch_server(const ochre_device* device) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);  // The thread inherits this, and takes none of the program's signals.
    std::thread([device] {
        ochre_device_wait_for_hangup(device);
        end_process("the device server has gone away");
    }).detach();
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

void note(ochre_note kind, const std::string& name, std::uint64_t count) {
    server::SocketLink::check(
        ochre_device_note(connection->link.get(), kind, name.c_str(), std::min<std::uint64_t>(count, UINT32_MAX)));
}

/// A server that lacks this kind of note fails the next request with a reply. So the note stands between two that cost
/// nothing: the first takes any earlier failure, and the second this one.
void note_if_known(ochre_note kind, const std::string& name, std::uint64_t count) {
    std::uint64_t frames = 0;
    server::SocketLink::check(ochre_device_counter(connection->link.get(), "frames", &frames));
    note(kind, name, count);
    ochre_device_counter(connection->link.get(), "frames", &frames);
}

}  // namespace

Lock::Lock() {
    std::unique_lock lock(mutex);
    if (connection != nullptr) {
        connection->driver.set_call_number(connection->calls++);
        if (connection->on_chip != &binding) make_current(binding.context, binding.draw, binding.read);
    }
    lock.release();
}

Lock::~Lock() {
    if (connection != nullptr &&
        connection->held_for_primitive != (binding.context != nullptr && connection->driver.inside_primitive())) {
        connection->held_for_primitive = !connection->held_for_primitive;
        if (connection->held_for_primitive) return;
        mutex.unlock();
    }
    mutex.unlock();
}

driver::Driver& driver() {
    if (connection == nullptr) {
        connection = new Connection;
        watch_server(connection->link.get());
        std::atexit(finish_at_exit);
    }
    return connection->driver;
}

void make_current(driver::Context* context, driver::Drawable* draw, driver::Drawable* read) {
    binding = {context, draw, read};
    if (connection == nullptr) return;
    connection->driver.make_current(context, draw, read);
    connection->on_chip = &binding;
}

/// Not a thread_local's destructor: that of the main thread would run before the program's exit handlers.
void at_thread_exit(void (*release)()) {
    static const pthread_key_t key = [] {
        pthread_key_t made{};
        if (pthread_key_create(&made, [](void* function) { locked(reinterpret_cast<void (*)()>(function)); }) != 0) {
            throw std::bad_alloc();
        }
        return made;
    }();
    pthread_setspecific(key, reinterpret_cast<void*>(release));
}

std::uint64_t read_counter(const char* name) {
    driver().finish();
    std::uint64_t value = 0;
    server::SocketLink::check(ochre_device_counter(connection->link.get(), name, &value));
    return value;
}

std::vector<std::uint8_t> shown_frame(std::uint32_t width, std::uint32_t height) {
    driver().finish();
    std::vector<std::uint8_t> rgb(std::size_t{3} * width * height);
    server::SocketLink::check(ochre_device_frame(connection->link.get(), &width, &height, rgb.data(), rgb.size()));
    return rgb;
}

void note_unsupported(std::string_view function) {
    if (connection != nullptr) ++connection->unreported_calls[std::string(function)];
}

void report_counts() {
    for (const auto& [name, count] : driver().errors()) {
        const std::uint64_t before = std::exchange(connection->reported_errors[name], count);
        if (count != before) note(OCHRE_NOTE_GL_ERROR, name, count - before);
        if (before == 0) note_if_known(OCHRE_NOTE_FIRST_CALL, name, driver().first_errors().at(name).number);
    }
    for (const auto& [name, count] : std::exchange(connection->unreported_calls, {})) {
        note(OCHRE_NOTE_UNSUPPORTED_CALL, name, count);
    }
    for (const auto& [name, count] : driver().texture_paging()) {
        for (std::uint64_t& reported = connection->reported_paging[name]; reported < count;) {
            const std::uint64_t more = std::min<std::uint64_t>(count - reported, UINT32_MAX);
            note_if_known(OCHRE_NOTE_TEXTURE_PAGING, name, more);
            reported += more;
        }
    }
}

void end_process(const char* cause) {
    // The watcher and a thread in a GL call may both notice that the server has gone. The second waits for the end.
    static std::mutex ending;
    ending.lock();
    dprintf(STDERR_FILENO, "ochre: %s: %s\n", program_invocation_short_name, cause);
    if (ftrylockfile(stdout) == 0) std::fflush(stdout);
    _exit(EXIT_FAILURE);
}

}  // namespace ochre::live
