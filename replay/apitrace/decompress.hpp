// The three containers that apitrace has used. Each gives what it can of a file that was cut short, and throws
// Refusal for a damaged one.
#pragma once

#include <memory>

#include "io/byte_source.hpp"

namespace ochre::replay {

class Decompressor : public io::ByteSource {
public:
    /// After the end: whether the file stopped inside a chunk or stream.
    bool cut_short() const { return cut_short_; }

protected:
    bool cut_short_ = false;
};

std::unique_ptr<Decompressor> open_snappy(io::ByteSource& file);
std::unique_ptr<Decompressor> open_gzip(io::ByteSource& file);
std::unique_ptr<Decompressor> open_brotli(io::ByteSource& file);

}  // namespace ochre::replay
