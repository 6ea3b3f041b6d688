#include "io/byte_source.hpp"

#include <cerrno>
#include <cstring>
#include <string_view>
#include <utility>

#include "io/error.hpp"

namespace ochre::io {

Bytes ByteSource::next() {
    const Bytes chunk = peek();
    peeked_.reset();
    return chunk;
}

Bytes ByteSource::peek() {
    if (!peeked_) peeked_ = produce();
    return *peeked_;
}

FileSource::FileSource(std::filesystem::path path) : path_(std::move(path)), buffer_(std::size_t{64} << 10) {
    file_.reset(std::fopen(path_.c_str(), "rbe"));
    if (!file_) throw Error(path_, std::strerror(errno));
    std::error_code no_size;
    const auto size = std::filesystem::file_size(path_, no_size);
    if (!no_size) size_ = size;
}

double FileSource::share_read() const {
    return size_ == 0 ? 0 : static_cast<double>(read_) / static_cast<double>(size_);
}

Bytes FileSource::produce() {
    const std::size_t count = std::fread(buffer_.data(), 1, buffer_.size(), file_.get());
    if (std::ferror(file_.get()) != 0) throw Error(path_, std::strerror(errno));
    const std::string_view text(reinterpret_cast<const char*>(buffer_.data()), count);
    if (read_ == 0 && text.starts_with("version https://git-lfs.github.com/spec/")) {
        throw Error(path_, "a Git LFS pointer, not the file that it stands for; fetch that with `git lfs pull`");
    }
    read_ += count;
    return {buffer_.data(), count};
}

void refuse_lfs_pointer(const std::filesystem::path& path) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored)) FileSource(path).peek();
}

}  // namespace ochre::io
