#include "model/device/checker.hpp"

#include <fmt/core.h>

namespace ochre::model {
namespace {

/// The records that a queue gains during the life of this.
template <typename Record>
class Added {
public:
    explicit Added(const WorkQueue<Record>& queue) : queue_(queue), before_(queue.size()) {}

    template <typename Visit>
    void each(Visit visit) const {
        for (std::size_t i = before_; i < queue_.size(); ++i) {
            visit(queue_[i]);
        }
    }

private:
    const WorkQueue<Record>& queue_;
    std::size_t before_;
};

}  // namespace

void MemoryChecker::control(Control token) {
    if (token.address == hw::reg::kEventMark) {
        tag_ = token.value;
        warned_.clear();
    } else if (token.address == hw::reg::kEventSync) {
        const auto sync = hw::packet::Sync::unpack(token.value);
        textures_synced_ = sync.textures ? epoch_ : textures_synced_;
        palettes_synced_ = sync.palettes ? epoch_ : palettes_synced_;
        ++epoch_;
    } else if (token.address == hw::reg::kEventSwap) {
        ++epoch_;
    }
    next_->control(token);
}

void MemoryChecker::check_read(std::string_view reader, std::uint32_t line, std::uint32_t synced,
                               std::string_view sync) {
    const std::uint32_t epoch = written(line);
    if ((epoch == 0 || epoch > synced) && warned_.insert(reader).second) {
        observer_.warning(
            fmt::format("after mark {}: {} reads device memory at {:#x}, which {}", tag_, reader, line * hw::kLineBytes,
                        epoch == 0 ? "was never written" : fmt::format("was written with no {} since", sync)));
    }
}

/// A download takes whole rows of blocks, and with them the lines beside a surface, which nothing writes.
void MemoryChecker::command_reads(bool download, std::uint32_t line) {
    if (!download || written(line) != 0) {
        check_read(download ? "a download" : "a copy of pixels", line, epoch_ - 1, "`sync`");
    }
}

void MemoryChecker::quads(QuadBatch& batch) {
    const Added gathers(texture_.gathers);
    const Added lookups(texture_.lookups);
    const Added early_depth(rop_.early_depth);
    const Added depth(rop_.depth);
    const Added color(rop_.color);
    next_->quads(batch);

    gathers.each([&](const Gather& gather) {
        for (std::uint32_t left = gather.banks; left != 0; left &= left - 1) {
            check_read("a texture", gather.line[std::countr_zero(left)], textures_synced_, "`sync` with `textures`");
        }
    });
    lookups.each([&](const PaletteWork& page) {
        for (std::uint32_t i = 0; i < page.lines; ++i) {
            check_read("a palette", line_of(page.page * hw::kBlockBytes) + i, palettes_synced_,
                       "`sync` with `palettes`");
        }
    });
    const auto surface = [this](std::string_view reader) {
        return [this, reader](const SurfaceWork& access) {
            if (access.has(surface_flags::kReads)) {
                check_read(reader, access.line(), epoch_, "");
            }
            if (access.has(surface_flags::kWrites)) {
                written(access.line()) = epoch_;
            }
        };
    };
    early_depth.each(surface("the depth or stencil test"));
    depth.each(surface("the depth or stencil test"));
    color.each(surface("a blend, logic operation or masked write"));
}

/// Of as much as can be read: the rest is the command processor's to fault on.
std::size_t CommandChecker::hash(std::uint32_t address, std::uint32_t words) {
    std::size_t sum = 0;
    std::array<std::uint32_t, 1024> chunk{};
    for (std::uint64_t at = 0; at < words; at += chunk.size()) {
        const auto part = std::span(chunk).first(std::min<std::uint64_t>(chunk.size(), words - at));
        if (!host_.read(address + 4 * at, part)) {
            break;
        }
        sum = sum * 31 + std::hash<std::string_view>()({reinterpret_cast<const char*>(part.data()), part.size_bytes()});
    }
    return sum;
}

void CommandChecker::doorbell(const RingRegisters& ring, std::uint32_t new_words, std::uint32_t ring_read) {
    const std::uint32_t mask = ring.words - 1;
    if (((ring.write - new_words - ring_read) & mask) + new_words >= ring.words) {
        observer_.warning(fmt::format("ring_write moved to {}, past ring_read at {}: unread commands were overwritten",
                                      ring.write, ring_read));
    }
    const auto word = [&](std::uint32_t offset) {
        std::uint32_t value = 0;
        host_.read(ring.base + 4 * ((scanned_ + offset) & mask), {&value, 1});
        return value;
    };
    while (((ring.write - scanned_) & mask) > hw::payload_words_of(word(0))) {
        if (word(0) == hw::packet::Call{}.header() && word(1 + hw::packet::Call::kWords) != 0) {
            const std::uint32_t address = word(1 + hw::packet::Call::kAddress);
            const std::uint32_t words = word(1 + hw::packet::Call::kWords);
            // A list that is called again and again before one fence is checked once.
            if (pending_.empty() || pending_.back().address != address || pending_.back().words != words) {
                pending_.push_back({address, words, hash(address, words)});
            }
        } else if (word(0) == hw::packet::Fence{}.header()) {
            pending_.push_back({});
        }
        scanned_ = (scanned_ + 1 + hw::payload_words_of(word(0))) & mask;
    }
}

void CommandChecker::fence_passed(std::uint32_t value) {
    while (!pending_.empty()) {
        const Buffer buffer = pending_.front();
        pending_.pop_front();
        if (buffer.words == 0) {
            return;
        }
        if (hash(buffer.address, buffer.words) != buffer.hash) {
            observer_.warning(
                fmt::format("the indirect buffer of {} words at {:#x} was overwritten before its fence, {}",
                            buffer.words, buffer.address, value));
        }
    }
}

void CommandChecker::restart() {
    scanned_ = 0;
    pending_.clear();
}

}  // namespace ochre::model
