#include "replay/stream/player.hpp"

#include <fmt/core.h>

#include <cstring>

#include "driver/device/fence_watch.hpp"
#include "io/error.hpp"
#include "spec/interface.hpp"

namespace ochre::replay::stream {

bool is_command_stream(const std::filesystem::path& path) {
    std::error_code ignored;
    std::array<char, kMagic.size()> start{};
    return std::filesystem::is_regular_file(path, ignored) &&
           std::ifstream(path, std::ios::binary).read(start.data(), start.size()) && start == kMagic;
}

Player::Player(std::filesystem::path path, hw::DeviceLink& device)
    : path_(std::move(path)),
      file_(path_, std::ios::binary),
      size_(std::filesystem::file_size(path_)),
      device_(device),
      copies_(device.shared_memory().size()) {
    Header header;
    if (!read(&header, sizeof header) || header.magic != kMagic) throw io::Error(path_, "the header is incomplete");
    if (header.version != kVersion) {
        throw io::Error(path_,
                        fmt::format("a command stream of version {}; this ochre reads {}", header.version, kVersion));
    }
    if (header.device_memory_bytes > device.read_register(hw::host::kMemoryBytes)) {
        throw io::Error(path_,
                        fmt::format("its driver laid out {} MiB of device memory, so memory.size_mib may not be less",
                                    header.device_memory_bytes >> 20));
    }
}

std::string Player::place() const { return fmt::format("{}: byte {}", path_.string(), record_offset_); }

bool Player::read(void* out, std::size_t bytes) {
    file_.read(static_cast<char*>(out), static_cast<std::streamsize>(bytes));
    if (file_.bad()) throw io::Error(place(), "cannot be read");
    offset_ += file_.gcount();
    cut_short_ = !file_ && offset_ != record_offset_;
    return static_cast<bool>(file_);
}

std::byte* Player::shared_range(const Record& record) {
    if (std::uint64_t{record.a} + record.b > device_.shared_memory().size()) {
        throw io::Error(place(), fmt::format("{} bytes at {:#x} are outside shared memory", record.b, record.a));
    }
    return device_.shared_memory().data() + record.a;
}

void Player::write_register(const Record& record) {
    try {
        device_.write_register(record.a, record.b);
    } catch (const hw::DeviceError& error) {
        throw io::Error(place(), error.what());
    }
}

bool Player::step() {
    record_offset_ = offset_;
    Record record{};
    if (!read(&record, sizeof record)) return false;
    switch (record.kind) {
        case Kind::kWriteRegister:
            write_register(record);
            return true;
        case Kind::kRingWords:
            return read(shared_range(record), record.b);
        case Kind::kBuffer:
        case Kind::kSameBuffer: {
            std::byte* place = shared_range(record);
            if (record.kind == Kind::kBuffer && !read(copies_.at(record.a), record.b)) return false;
            std::memcpy(place, copies_.at(record.a), record.b);
            return true;
        }
        case Kind::kAwaitFence:
            driver::enable_interrupts(device_);
            for (std::uint32_t done = device_.read_register(hw::host::kFenceDone);
                 static_cast<std::int32_t>(done - record.a) < 0;) {
                done = driver::await_any_fence(device_);
            }
            return true;
    }
    throw io::Error(place(), fmt::format("there is no record of kind {}", static_cast<std::uint32_t>(record.kind)));
}

}  // namespace ochre::replay::stream
