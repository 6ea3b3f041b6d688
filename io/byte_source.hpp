// Input as a series of chunks.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace ochre::io {

using Bytes = std::span<const std::uint8_t>;

class ByteSource {
public:
    virtual ~ByteSource() = default;

    /// The next chunk, valid until the one after it is asked for. Empty at the end.
    Bytes next();

    /// What next() will return.
    Bytes peek();

protected:
    virtual Bytes produce() = 0;

private:
    std::optional<Bytes> peeked_;
};

/// Reads a file or a pipe. Every chunk but the last is 64 KiB. A Git LFS pointer is refused.
class FileSource final : public ByteSource {
public:
    explicit FileSource(std::filesystem::path path);

    /// From 0 to 1; always 0 for a pipe.
    double share_read() const;

private:
    Bytes produce() override;

    struct Close {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };

    std::filesystem::path path_;
    std::unique_ptr<std::FILE, Close> file_;
    std::vector<std::uint8_t> buffer_;
    std::uintmax_t size_ = 0;
    std::uintmax_t read_ = 0;
};

/// For a file that could not be read by other means: throws io::Error if it is a Git LFS pointer.
void refuse_lfs_pointer(const std::filesystem::path& path);

}  // namespace ochre::io
