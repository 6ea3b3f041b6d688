#include "io/text_decoder.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "io/error.hpp"

namespace ochre::io {
namespace {

constexpr char32_t kInvalid = 0xFFFD;
constexpr char32_t kEndOfFileMark = 0x1A;  // Ctrl-Z, which DOS tools append.

class MemorySource final : public ByteSource {
public:
    explicit MemorySource(Bytes bytes) : bytes_(bytes) {}

private:
    Bytes produce() override { return std::exchange(bytes_, {}); }
    Bytes bytes_;
};

bool is_scalar_value(char32_t c) { return c < 0xD800 || (c > 0xDFFF && c <= 0x10FFFF); }

}  // namespace

// Without a mark, the zero bytes of the first character tell the encoding, since our formats start with ASCII.
TextDecoder::TextDecoder(ByteSource& source) : source_(source), chunk_(source.next()) {
    const auto byte = [this](std::size_t i) { return i < chunk_.size() ? chunk_[i] : 0x20; };
    const auto starts_text = [](int low, int high) { return high == 0 || (low == 0xFF && high == 0xFE); };
    if (byte(0) == 0 && byte(1) == 0) {
        unit_bytes_ = 4;
        big_endian_ = true;
    } else if (starts_text(byte(0), byte(1))) {
        unit_bytes_ = byte(2) == 0 && byte(3) == 0 ? 4 : 2;
    } else if (starts_text(byte(1), byte(0))) {
        unit_bytes_ = 2;
        big_endian_ = true;
    }
}

int TextDecoder::peek_byte() {
    if (at_ == chunk_.size()) {
        if (chunk_.empty()) return -1;
        chunk_ = source_.next();
        at_ = 0;
        if (chunk_.empty()) return -1;
    }
    return chunk_[at_];
}

char32_t TextDecoder::unit() {
    char32_t value = 0;
    for (int i = 0; i < unit_bytes_; ++i) {
        const int byte = peek_byte();
        if (byte < 0) return i == 0 ? kEnd : kInvalid;
        ++at_;
        value |= static_cast<char32_t>(byte) << (8 * (big_endian_ ? unit_bytes_ - 1 - i : i));
    }
    return std::min<char32_t>(value, 0x110000);
}

char32_t TextDecoder::code_point() {
    char32_t c = unit();
    if (c < 0x80 || c == kEnd) return c;
    if (unit_bytes_ == 1) {
        const int length = std::countl_one(static_cast<std::uint8_t>(c));
        if (length < 2 || length > 4) return kInvalid;
        c &= 0x7FU >> length;
        for (int i = 1; i < length; ++i) {
            if ((peek_byte() & 0xC0) != 0x80) return kInvalid;
            c = c << 6 | (unit() & 0x3F);
        }
        if (c < (length == 2 ? 0x80U : length == 3 ? 0x800U : 0x10000U)) return kInvalid;
    } else if (unit_bytes_ == 2 && c >> 10 == 0x36) {
        const char32_t low = unit();
        if (low >> 10 != 0x37) return kInvalid;
        c = 0x10000 + ((c & 0x3FF) << 10 | (low & 0x3FF));
    }
    return is_scalar_value(c) ? c : kInvalid;
}

char32_t TextDecoder::next_special() {
    for (;;) {
        const char32_t c = code_point();
        const bool after_return = std::exchange(after_return_, c == '\r');
        switch (c) {
            case '\r':
            case '\n':
                // "\r\r\n" comes from converting line ends twice.
                if (after_return && (c == '\n' || peek_byte() == '\n')) continue;
                return '\n';
            case 0xFEFF:  // Byte-order mark, also where files were joined.
            case 0x200B:  // Zero-width space.
            case kEndOfFileMark:
                continue;
            case 0xA0:
            case 0x202F:
                return ' ';
            default:
                return c;
        }
    }
}

bool looks_like_text(Bytes start) {
    MemorySource source(start.first(std::min<std::size_t>(start.size(), 1024)));
    TextDecoder text(source);
    for (char32_t c = text.next(); c != TextDecoder::kEnd; c = text.next()) {
        if (c < ' ' && (c < '\t' || c > '\r') && c != '\x1B') return false;
    }
    return true;
}

void append_utf8(std::string& text, char32_t code_point) {
    const int extra = code_point < 0x80 ? 0 : code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
    text += static_cast<char>((extra == 0 ? 0 : 0xFF80U >> extra) | code_point >> (6 * extra));
    for (int i = extra - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code_point >> (6 * i) & 0x3F));
}

std::string valid_utf8(std::string_view bytes) {
    const std::string padded = "  " + std::string(bytes);  // Keeps the start from being taken for a mark.
    MemorySource source({reinterpret_cast<const std::uint8_t*>(padded.data()), padded.size()});
    TextDecoder decoder(source);
    std::string text;
    for (char32_t c = decoder.next(); c != TextDecoder::kEnd; c = decoder.next()) append_utf8(text, c);
    return text.substr(2);
}

std::string read_text_file(const std::filesystem::path& path) {
    FileSource file(path);
    if (file.peek().empty()) throw Error(path, "the file is empty");
    if (!looks_like_text(file.peek())) throw Error(path, "not a text file");
    TextDecoder decoder(file);
    std::string text;
    for (char32_t c = decoder.next(); c != TextDecoder::kEnd; c = decoder.next()) {
        if (text.size() >= std::size_t{1} << 20) throw Error(path, "longer than the limit of 1 MiB");
        append_utf8(text, c);
    }
    return text;
}

}  // namespace ochre::io
