#include "replay/trace.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "io/text_decoder.hpp"
#include "replay/apitrace/decompress.hpp"
#include "replay/apitrace/reader.hpp"
#include "replay/functions.hpp"
#include "replay/text/reader.hpp"

namespace ochre::replay {
namespace {

constexpr int kCallsCheckedUpFront = 10'000;

bool starts_with(io::Bytes bytes, std::string_view magic) {
    return bytes.size() >= magic.size() &&
           std::ranges::equal(magic, bytes.first(magic.size()), [](std::uint8_t a, std::uint8_t b) { return a == b; });
}

/// Brotli has no magic number: a file is taken for it if it starts to unpack.
bool unpacks(Decompressor& stream) {
    try {
        return !stream.peek().empty();
    } catch (const Refusal&) {
        return false;
    }
}

}  // namespace

Trace::Trace(const std::filesystem::path& path) : path_(path), file_(path) {
    try {
        open();
    } catch (const Refusal& refusal) {
        throw io::Error(path_, refusal.what());
    }
}

Trace::~Trace() = default;

void Trace::open() {
    const io::Bytes start = file_.peek();
    if (start.empty()) throw Refusal("the file is empty");
    if (starts_with(start, "\x28\xB5\x2F\xFD")) throw Refusal("Zstandard is not supported; use `apitrace repack`");
    if (starts_with(start, "\x1F\x8B")) {
        unpacked_ = open_gzip(file_);
    } else if (io::looks_like_text(start)) {
        reader_ = open_text(file_);
        return;
    } else if (starts_with(start, "at")) {
        unpacked_ = open_snappy(file_);
    } else {
        unpacked_ = open_brotli(file_);
        if (!unpacks(*unpacked_)) throw Refusal("neither an apitrace file nor text");
    }
    // A recorded trace starts with its version, which is below any printable character.
    const io::Bytes content = unpacked_->peek();
    recorded_ = content.empty() || content[0] < '\t' || !io::looks_like_text(content);
    reader_ = recorded_ ? open_apitrace(*unpacked_) : open_text(*unpacked_);
}

const Call* Trace::next() {
    try {
        return reader_->next();
    } catch (const Refusal& refusal) {
        throw io::Error(place(), refusal.what());
    }
}

std::string Trace::place() const { return path_.string() + reader_->place(); }

bool Trace::cut_short() const { return reader_->cut_short() || (unpacked_ && unpacked_->cut_short()); }

void Trace::check_start() const {
    if (!recorded_ || !std::filesystem::is_regular_file(path_)) return;
    Trace again(path_);
    try {
        for (int i = 0; i < kCallsCheckedUpFront; ++i) {
            const Call* call = again.next();
            if (call == nullptr) break;
            check_playable(*call);
        }
    } catch (const Refusal& refusal) {
        throw io::Error(again.place(), refusal.what());
    }
}

}  // namespace ochre::replay
