// Checks that device memory is written, and synced, before it is read.
#pragma once

#include <optional>
#include <set>

#include "model/common/observer.hpp"
#include "model/display/scan_out.hpp"
#include "model/rop/rop_unit.hpp"
#include "model/texture/texture_unit.hpp"

namespace ochre::model {

/// It stands in front of the fragment blocks, and reads the lines they touch from their work records.
class MemoryChecker final : public QuadSink {
public:
    MemoryChecker(Observer& observer, DeviceMemory memory, const TextureWork& texture, const RopWork& rop)
        : observer_(observer), texture_(texture), rop_(rop), written_(memory.size() / hw::kLineBytes) {}

    /// After each reset of the chip.
    void send_to(QuadSink& next) {
        next_ = &next;
        display_ = {};
    }

    void control(Control token) override;
    void quads(QuadBatch& batch) override;

    /// The command processor reads a line, past the ROP's caches.
    void command_reads(bool download, std::uint32_t line);
    void draw_reads(std::uint32_t line) { check_read("a `draw`", line, epoch_ - 1, "`sync`"); }

private:
    /// A copy onto its own source is safe if no pixel moves, though it reads each line again after writing part of it.
    /// It is known by writing only ever to the line that it read last.
    struct Copy {
        std::optional<std::uint32_t> last_read;
        bool in_place = true;
        std::set<std::uint32_t> lines_written;
    };

    void note_write(std::uint32_t line);
    std::uint32_t& written(std::uint32_t line) { return written_[line % written_.size()]; }
    void check_read(std::string_view reader, std::uint32_t line, std::uint32_t synced, std::string_view sync);
    void check_shown();

    Observer& observer_;
    QuadSink* next_ = nullptr;
    const TextureWork& texture_;
    const RopWork& rop_;
    std::vector<std::uint32_t> written_;  ///< For each line, the epoch of its last write; 0 if there was none.
    std::uint32_t epoch_ = 1;             ///< Each sync or swap ends one.
    std::uint32_t textures_synced_ = 0;
    std::uint32_t palettes_synced_ = 0;
    std::uint32_t tag_ = 0;
    DisplayMode display_;
    Copy copy_;                          ///< Since the last register write or event.
    std::set<std::string_view> warned_;  ///< Readers that have had their warning since the last mark.
};

}  // namespace ochre::model
