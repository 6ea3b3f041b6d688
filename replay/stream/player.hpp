#pragma once

#include <filesystem>
#include <fstream>

#include "replay/stream/buffer_copies.hpp"
#include "replay/stream/format.hpp"
#include "spec/device_link.hpp"

namespace ochre::replay::stream {

/// Whether this is a regular file that starts as a captured command stream does.
bool is_command_stream(const std::filesystem::path& path);

/// Does to a device what the captured driver did. Throws io::Error for a bad file and hw::DeviceError for a fault.
class Player {
public:
    Player(std::filesystem::path path, hw::DeviceLink& device);

    /// Plays one record. Returns false at the end.
    bool step();

    /// After the end: whether it came in the middle of a record.
    bool cut_short() const { return cut_short_; }

    double share_read() const { return static_cast<double>(offset_) / static_cast<double>(size_); }

    /// The file, and the offset of the latest record.
    std::string place() const;

private:
    bool read(void* out, std::size_t bytes);
    std::byte* shared_range(const Record& record);
    void write_register(const Record& record);

    std::filesystem::path path_;
    std::ifstream file_;
    std::uintmax_t size_;
    hw::DeviceLink& device_;
    BufferCopies copies_;
    std::uintmax_t offset_ = 0;
    std::uintmax_t record_offset_ = 0;
    bool cut_short_ = false;
};

}  // namespace ochre::replay::stream
