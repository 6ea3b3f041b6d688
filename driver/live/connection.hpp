// The one driver of a live program, on a device server, and how the program's threads share it.
#pragma once

#include <cstdint>
#include <exception>
#include <string_view>
#include <vector>

#include "driver/driver.hpp"

namespace ochre::live {

/// Gives this thread the driver, with its own context on the chip. It may be nested. A thread keeps the driver from
/// glBegin to glEnd, since the chip cannot save half a primitive.
class Lock {
public:
    Lock();
    ~Lock();
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
};

// All of these need a Lock.

/// Connects on first use, and throws hw::DeviceError if it cannot. From then on the process ends if the server does.
driver::Driver& driver();

void make_current(driver::Context* context, driver::Drawable* draw, driver::Drawable* read);

/// Has `release` called, under a Lock, if this thread ends before the process does. It replaces an earlier one.
void at_thread_exit(void (*release)());

/// Throws hw::DeviceError if there is no such counter.
std::uint64_t read_counter(const char* name);

/// Waits for the chip, and returns the frame on its display, which must be of this size, as ochre_device_frame does.
std::vector<std::uint8_t> shown_frame(std::uint32_t width, std::uint32_t height);

void note_unsupported(std::string_view function);

/// Tells the server of the GL errors, unsupported calls and evictions since the last time. This also happens at exit.
void report_counts();

/// For failures that GL has no way to return.
[[noreturn]] void end_process(const char* cause);

/// Runs `work` under a Lock, and ends the process if it throws.
template <class Work>
auto locked(Work work) noexcept {
    try {
        const Lock lock;
        return work();
    } catch (const std::exception& error) {
        end_process(error.what());
    }
}

}  // namespace ochre::live
