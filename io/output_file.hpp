#pragma once

#include <filesystem>
#include <fstream>
#include <string_view>

namespace ochre::io {

/// A file that appears under its name only when it is whole. Devices and pipes are written directly.
class OutputFile {
public:
    /// Makes the folders above it.
    explicit OutputFile(std::filesystem::path path);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    std::ostream& stream() { return stream_; }

    /// Where the content lies until commit(), for writers that open a file by name.
    const std::filesystem::path& partial_path() const { return partial_; }

    bool failed() const { return stream_.fail(); }

    /// Throws Error if a write has failed.
    void check() const;

    /// Gives the file its name, or throws Error.
    void commit();

private:
    std::filesystem::path path_;
    std::filesystem::path partial_;
    std::ofstream stream_;
};

void write_file(const std::filesystem::path& path, std::string_view content);

/// Makes the folder and those above it, or throws Error.
void make_directory(const std::filesystem::path& path);

}  // namespace ochre::io
