#include "replay/apitrace/decompress.hpp"

#include <brotli/decode.h>
#include <snappy-sinksource.h>
#include <snappy.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <new>

#include "replay/call.hpp"

namespace ochre::replay {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{256} << 10;

/// "at", then chunks, each behind its compressed length in 32 bits.
class Snappy final : public Decompressor {
public:
    explicit Snappy(io::ByteSource& file) : file_(file) { read(2); }

private:
    // apitrace writes chunks of 1 MiB.
    static constexpr std::size_t kMaxChunkBytes = std::size_t{64} << 20;

    bool read(std::size_t count) {
        packed_.clear();
        packed_.reserve(count);
        while (packed_.size() < count) {
            if (input_.empty()) input_ = file_.next();
            if (input_.empty()) return false;
            const auto part = input_.first(std::min(input_.size(), count - packed_.size()));
            packed_.insert(packed_.end(), part.begin(), part.end());
            input_ = input_.subspan(part.size());
        }
        return true;
    }

    io::Bytes produce() override {
        std::size_t size = 0;
        while (size == 0) {
            if (!read(4)) {
                cut_short_ = cut_short_ || !packed_.empty();
                return {};
            }
            const std::size_t length = packed_[0] | packed_[1] << 8 | packed_[2] << 16 | std::size_t{packed_[3]} << 24;
            if (length == 0) continue;
            if (length > kMaxChunkBytes) throw Refusal("damaged snappy data");
            cut_short_ = !read(length);
            size = unpack();
        }
        return {output_.data(), size};
    }

    std::size_t unpack() {
        const char* const packed = reinterpret_cast<const char*>(packed_.data());
        std::size_t size = 0;
        if (snappy::GetUncompressedLength(packed, packed_.size(), &size) && size <= kMaxChunkBytes) {
            output_.resize(std::max(output_.size(), size));
            char* const output = reinterpret_cast<char*>(output_.data());
            if (cut_short_) {
                snappy::ByteArraySource source(packed, packed_.size());
                snappy::UncheckedByteArraySink sink(output);
                // For damaged data, snappy can claim to have written more than there is room for.
                const std::size_t written = snappy::UncompressAsMuchAsPossible(&source, &sink);
                if (written > size) throw Refusal("damaged snappy data");
                return written;
            }
            if (snappy::RawUncompress(packed, packed_.size(), output)) return size;
        }
        if (!cut_short_) throw Refusal("damaged snappy data");
        return 0;
    }

    io::ByteSource& file_;
    io::Bytes input_;
    std::vector<std::uint8_t> packed_;
    std::vector<std::uint8_t> output_;
};

/// What zlib and brotli have in common: a decoder that is fed until it gives output or ends.
class Stream : public Decompressor {
protected:
    explicit Stream(io::ByteSource& file) : file_(file), output_(kChunkBytes) {}

    /// Takes from the front of `input`, and returns how much it wrote.
    virtual std::size_t decode(io::Bytes& input, std::span<std::uint8_t> output) = 0;

    bool ended_ = false;

private:
    io::Bytes produce() final {
        while (!ended_) {
            if (input_.empty()) input_ = file_.next();
            const bool at_end = input_.empty();
            if (const std::size_t size = decode(input_, output_); size != 0) return {output_.data(), size};
            if (at_end && !ended_) ended_ = cut_short_ = true;
        }
        return {};
    }

    io::ByteSource& file_;
    io::Bytes input_;
    std::vector<std::uint8_t> output_;
};

class Gzip final : public Stream {
public:
    explicit Gzip(io::ByteSource& file) : Stream(file) {
        if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
    }
    ~Gzip() override { inflateEnd(&stream_); }

private:
    std::size_t decode(io::Bytes& input, std::span<std::uint8_t> output) override {
        if (between_members_) {  // A gzip file may be several joined together.
            ended_ = input.empty() || input[0] != 0x1F;
            if (ended_) return 0;
            inflateReset(&stream_);
        }
        stream_.next_in = input.data();
        stream_.avail_in = input.size();
        stream_.next_out = output.data();
        stream_.avail_out = output.size();
        const int status = inflate(&stream_, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) throw Refusal("damaged gzip data");
        between_members_ = status == Z_STREAM_END;
        input = input.last(stream_.avail_in);
        return output.size() - stream_.avail_out;
    }

    z_stream stream_{};
    bool between_members_ = false;
};

class Brotli final : public Stream {
public:
    explicit Brotli(io::ByteSource& file)
        : Stream(file), state_(BrotliDecoderCreateInstance(nullptr, nullptr, nullptr)) {
        if (state_ == nullptr) throw std::bad_alloc();
    }
    ~Brotli() override { BrotliDecoderDestroyInstance(state_); }

private:
    std::size_t decode(io::Bytes& input, std::span<std::uint8_t> output) override {
        const std::uint8_t* next_in = input.data();
        std::size_t left_in = input.size();
        std::uint8_t* next_out = output.data();
        std::size_t left_out = output.size();
        const auto result = BrotliDecoderDecompressStream(state_, &left_in, &next_in, &left_out, &next_out, nullptr);
        if (result == BROTLI_DECODER_RESULT_ERROR) throw Refusal("damaged brotli data");
        ended_ = result == BROTLI_DECODER_RESULT_SUCCESS;
        input = input.last(left_in);
        return output.size() - left_out;
    }

    BrotliDecoderState* state_;
};

}  // namespace

std::unique_ptr<Decompressor> open_snappy(io::ByteSource& file) { return std::make_unique<Snappy>(file); }
std::unique_ptr<Decompressor> open_gzip(io::ByteSource& file) { return std::make_unique<Gzip>(file); }
std::unique_ptr<Decompressor> open_brotli(io::ByteSource& file) { return std::make_unique<Brotli>(file); }

}  // namespace ochre::replay
