// The one place that knows how editors save text.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "io/byte_source.hpp"

namespace ochre::io {

/// Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark. Every kind of line end becomes '\n', no-break
/// spaces become ' ', and invisible marks are dropped. What is not valid Unicode, such as an accent in a legacy code
/// page, becomes U+FFFD: that is harmless in a comment and an error anywhere else.
class TextDecoder {
public:
    static constexpr char32_t kEnd = 0xFFFFFFFF;

    explicit TextDecoder(ByteSource& source);

    char32_t next() {
        if (unit_bytes_ == 1 && at_ < chunk_.size() && chunk_[at_] >= ' ' && chunk_[at_] < 0x80 && !after_return_) {
            return chunk_[at_++];
        }
        return next_special();
    }

private:
    char32_t next_special();
    char32_t code_point();
    char32_t unit();
    int peek_byte();

    ByteSource& source_;
    Bytes chunk_;
    std::size_t at_ = 0;
    int unit_bytes_ = 1;
    bool big_endian_ = false;
    bool after_return_ = false;
};

/// Whether a file that starts with these bytes is text.
bool looks_like_text(Bytes start);

void append_utf8(std::string& text, char32_t code_point);

/// Any bytes as valid UTF-8.
std::string valid_utf8(std::string_view bytes);

/// A whole file of up to 1 MiB, as UTF-8.
std::string read_text_file(const std::filesystem::path& path);

}  // namespace ochre::io
