#include "model/check/memory_checker.hpp"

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
        check_shown();
        ++epoch_;
    }
    display_.write(token);
    copy_ = {};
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

/// A driver may leave part of a frame undrawn, but hardly all of it.
void MemoryChecker::check_shown() {
    const std::uint32_t first = line_of(display_.base);
    const std::uint32_t lines =
        line_of(hw::surface_bytes(display_.size.width, display_.size.height, hw::bytes_log2(display_.format)));
    for (std::uint32_t i = 0; i < lines; ++i) {
        if (written(first + i) != 0) {
            return;
        }
    }
    if (lines != 0) {
        check_read("the display, from `display_base` on,", first, epoch_, "");
    }
}

/// A download takes whole rows of blocks, and with them the lines beside a surface, which nothing writes.
void MemoryChecker::command_reads(bool download, std::uint32_t line) {
    if (!download) {
        copy_.last_read = line;
    }
    if (download ? written(line) != 0 : !(copy_.in_place && copy_.lines_written.contains(line))) {
        check_read(download ? "a download" : "a copy of pixels", line, epoch_ - 1, "`sync`");
    }
}

void MemoryChecker::note_write(std::uint32_t line) {
    written(line) = epoch_;
    copy_.in_place = copy_.in_place && copy_.last_read == line;
    if (copy_.in_place) {
        copy_.lines_written.insert(line);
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
                note_write(access.line());
            }
        };
    };
    early_depth.each(surface("the depth or stencil test"));
    depth.each(surface("the depth or stencil test"));
    color.each(surface("a blend, logic operation or masked write"));
}

}  // namespace ochre::model
