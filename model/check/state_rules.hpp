// The rules that the state registers must keep among themselves, at the time when they are used.
#pragma once

#include <map>

#include "model/check/state_registers.hpp"
#include "model/check/warnings.hpp"
#include "model/texture/sampler.hpp"

namespace ochre::model {

/// A value that legal OpenGL can lead to, such as an empty scissor box, is a mistake only if it was never written.
class StateRules {
public:
    StateRules(const StateRegisters& registers, std::uint64_t memory_bytes, Warnings& warnings)
        : registers_(registers), memory_bytes_(memory_bytes), warnings_(warnings) {}

    /// Before anything is drawn: the scissor box, the surfaces and the textures.
    void check_fragment_state();

    /// Before the first vertex of a run that draws.
    void check_vertex_state(bool window_space);

    /// Before the first source pixel of an image.
    void check_image_state();

    /// At a swap.
    void check_display();
    void check_report();

private:
    /// The blocks of a surface that are in use: rows of them, a pitch apart.
    struct Area {
        std::uint32_t base_register = 0;
        std::uint64_t first = 0;  ///< The block's number in device memory.
        std::uint32_t columns = 0;
        std::uint32_t rows = 0;
        std::uint32_t pitch = 0;

        std::uint64_t end() const { return first + std::uint64_t{rows - 1} * pitch + columns; }
        bool overlaps(const Area& other) const;
    };

    /// How a color surface was last drawn to.
    struct Layout {
        std::uint32_t pitch;
        hw::Format format;
    };

    void check_target(std::uint32_t base_register, std::uint32_t pitch_register, std::uint32_t pixel_log2);
    void check_blend();
    Sampler sampler_of(std::uint32_t unit) const;
    void check_texture(std::uint32_t unit);
    void check_texcoords(std::uint32_t unit);
    void check_source(std::uint32_t base_register, std::uint32_t size_register, std::uint32_t width,
                      std::uint32_t height, hw::Format format, std::uint32_t slices = 1);
    void check_room(const Area& area);
    void require_written(std::uint32_t address, std::uint32_t words, std::string_view consequence);
    void require(bool kept, std::uint32_t address, std::string_view rule);

    const StateRegisters& registers_;
    std::uint64_t memory_bytes_;
    Warnings& warnings_;
    std::vector<Area> targets_;              ///< Of the draw being checked.
    std::map<std::uint32_t, Layout> drawn_;  ///< By the surface's first block.
};

}  // namespace ochre::model
