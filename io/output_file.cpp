#include "io/output_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "io/error.hpp"

namespace ochre::io {

namespace fs = std::filesystem;

OutputFile::OutputFile(fs::path path) : path_(std::move(path)), partial_(path_) {
    std::error_code ignored;
    const fs::file_status status = fs::status(path_, ignored);
    if (!fs::exists(status) || fs::is_regular_file(status)) {
        if (path_.has_parent_path()) make_directory(path_.parent_path());
        partial_.replace_filename(fmt::format(".{}.{}.partial", path_.filename().string(), getpid()));
    }
    stream_.open(partial_, std::ios::binary);
    check();
}

OutputFile::~OutputFile() {
    std::error_code ignored;
    if (partial_ != path_) fs::remove(partial_, ignored);
}

void OutputFile::check() const {
    if (failed()) throw Error(path_, fmt::format("cannot be written: {}", std::strerror(errno)));
}

void OutputFile::commit() {
    stream_.close();
    check();
    std::error_code error;
    if (partial_ != path_) fs::rename(partial_, path_, error);
    if (error) throw Error(path_, "cannot be written: " + error.message());
}

void write_file(const fs::path& path, std::string_view content) {
    OutputFile file(path);
    file.stream() << content;
    file.commit();
}

void make_directory(const fs::path& path) {
    std::error_code error;
    fs::create_directories(path, error);
    if (error) throw Error(path, "cannot make this folder: " + error.message());
}

}  // namespace ochre::io
