#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "io/byte_source.hpp"
#include "replay/call.hpp"

namespace ochre::replay {

class Decompressor;

/// A file of GL calls in either format, told by its content and read as a stream. Throws io::Error.
class Trace {
public:
    explicit Trace(const std::filesystem::path& path);
    ~Trace();

    /// As CallReader::next.
    const Call* next();

    /// The file, and the line or number of the latest call.
    std::string place() const;

    /// After the end: whether the file was cut short, as when its program is killed.
    bool cut_short() const;

    double share_read() const { return file_.share_read(); }

    /// Reads the start of a recorded trace a second time, to refuse one that needs shaders or another API before
    /// anything is drawn. Programs show that early, and reading all of a long trace twice would take too long.
    void check_start() const;

private:
    void open();

    std::filesystem::path path_;
    io::FileSource file_;
    std::unique_ptr<Decompressor> unpacked_;
    std::unique_ptr<CallReader> reader_;
    bool recorded_ = false;
};

}  // namespace ochre::replay
