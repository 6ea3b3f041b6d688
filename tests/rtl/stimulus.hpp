// Seeded random commands. They use every field, unnamed values included, and break none of the chip's ordering rules.
#pragma once

#include <initializer_list>

#include "tests/rtl/bench.hpp"

namespace ochre::test {

class Stimulus {
public:
    using Action = void (Stimulus::*)();

    /// Fills the textures, palettes and surfaces with noise, and sets every register.
    Stimulus(Bench& bench, std::uint32_t seed);

    /// Does `steps` actions, each picked at random; some runs of them go into indirect buffers.
    void run(const std::vector<Action>& actions, std::uint32_t steps);
    static std::vector<Action> all_actions();

    void raster_state();
    void texture_state();
    void paletted_texture_state();
    void texture_register_between_fills();
    void bare_texels();  ///< Of one unit with a rare format or target, which no environment hides.
    void rop_state();
    void transfer_state();

    void triangles();
    void odd_triangles();      ///< Degenerate, sliver and huge ones, and those with pixel centers on their edges.
    void mapped_primitives();  ///< With every unit's s, t, r and q, over their whole range.
    void raster_backlog();     ///< Small primitives and the rasterizer's registers, queued behind a large one.
    void long_slivers();       ///< Across the largest surface.
    void lines_and_points();
    void blended_stack();  ///< Many small primitives on the same pixels.
    void blend_equations();
    void report_samples();
    void fill();
    void clear();  ///< A fill that a fast clear can nearly always stand for.
    void clear_and_draw();
    void alternate_tests();
    void stencil_limits();  ///< Counts from 0 and 255, up and down.
    void image();
    void attributes();  ///< Of every type, alone and in arrays.
    void arrays();      ///< That the chip fetches, from both memories, with and without indices.
    void copy();
    void download();
    void change_palette();  ///< Between two draws that use it, with nothing but the sync that the rules ask for.
    void events();
    void display_palette();
    void swap();

    /// Shows the first color surface.
    void show(hw::Format format, std::uint32_t width, std::uint32_t height);

private:
    // Device memory. Textures and palettes lie in the noise, and may reach into the zeros after it.
    static constexpr std::uint32_t kColor = 0;
    static constexpr std::uint32_t kSecondColor = 0x40000;
    static constexpr std::uint32_t kDepth = 0x80000;
    static constexpr std::uint32_t kNoise = 0x100000;
    static constexpr std::uint32_t kNoiseBlocks = 16;
    static constexpr std::uint32_t kSide = 64;  ///< Of the part of a surface that is drawn to.

    // Host memory. Indices of n bytes start n times kHostIndexBytes after kHostIndices.
    static constexpr std::uint32_t kHostArrays = 0x40000;
    static constexpr std::uint32_t kHostArrayBytes = 0x4000;
    static constexpr std::uint32_t kHostIndices = 0x80000;
    static constexpr std::uint32_t kHostIndexBytes = 0x1000;

    std::uint32_t word() { return random_(); }
    std::uint32_t below(std::uint32_t limit) { return word() % limit; }
    bool one_in(std::uint32_t n) { return below(n) == 0; }
    float between(float low, float high) { return low + (high - low) * static_cast<float>(below(1 << 24)) * 0x1p-24F; }
    std::uint32_t edgy_word();
    std::uint32_t edgy_float();
    std::uint32_t noise_word();

    template <typename Enum>
    Enum up_to(Enum last) {
        return static_cast<Enum>(below(static_cast<std::uint32_t>(last) + (one_in(16) ? 2 : 1)));
    }

    void set(std::uint32_t address, std::initializer_list<std::uint32_t> values);
    void set_floats(std::uint32_t address, std::initializer_list<float> values);
    void attribute(hw::Attribute slot, std::initializer_list<float> values);
    void vertex(float x, float y);
    void begin(hw::Topology topology);
    void end() { bench_.send({hw::packet::End{}.header()}); }
    void start_image(std::uint32_t width);
    void texture_mode(std::uint32_t unit);
    void sampler(std::uint32_t unit, bool enable, hw::Format format);
    void upload_noise(std::uint32_t address);
    void put_host_arrays();
    void all_state();

    Bench& bench_;
    std::mt19937 random_;
    std::uint32_t marks_ = 0;
    std::uint32_t origin_ = 0;  ///< Of that part, in both x and y.
    float texcoord_scale_ = 1;
    bool r_is_t_ = false;  ///< A direction then lies on an edge of the cube.
    bool projective_ = false;
};

}  // namespace ochre::test
