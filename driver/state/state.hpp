// The GL state that the attribute stacks save, by attribute group. What the chip keeps itself is in live.hpp.
#pragma once

#include <array>
#include <memory>

#include "driver/state/buffer.hpp"
#include "driver/state/capabilities.hpp"
#include "driver/state/texture_unit.hpp"

namespace ochre::driver {

struct Light {
    Vec4 ambient{0, 0, 0, 1};
    Vec4 diffuse{0, 0, 0, 1};
    Vec4 specular{0, 0, 0, 1};
    Vec4 position{0, 0, 1, 0};
    Vec4 spot_direction{0, 0, -1, 0};
    float spot_exponent = 0;
    float spot_cutoff = 180;
    std::array<float, 3> attenuation{1, 0, 0};
};

/// One direction of an evaluator grid.
struct GridAxis {
    GLint steps = 1;
    float from = 0;
    float to = 1;
};

struct BlendFactors {
    bool operator==(const BlendFactors&) const = default;

    hw::BlendFactor source = hw::BlendFactor::kOne;
    hw::BlendFactor destination = hw::BlendFactor::kZero;
};

inline constexpr auto kHintTargets =
    std::to_array<GLenum>({GL_PERSPECTIVE_CORRECTION_HINT, GL_POINT_SMOOTH_HINT, GL_LINE_SMOOTH_HINT,
                           GL_POLYGON_SMOOTH_HINT, GL_FOG_HINT, GL_GENERATE_MIPMAP_HINT, GL_TEXTURE_COMPRESSION_HINT});

/// The place of `target` among them, which is past the end if it is none.
inline std::size_t hint_place(GLenum target) { return std::ranges::find(kHintTargets, target) - kHintTargets.begin(); }

struct State {
    /// `i` is the light, plane or map after the named one, or the texture unit.
    bool on(EnableBit bit, std::uint32_t i = 0) const { return enables[bit.place + i]; }

    Enables enables;

    Vec4 accum_clear{};

    struct {
        hw::Compare alpha_func = hw::Compare::kAlways;
        float alpha_reference = 0;
        BlendFactors rgb_factors;
        BlendFactors alpha_factors;
        hw::BlendEquation blend_equation = hw::BlendEquation::kAdd;
        hw::BlendEquation alpha_equation = hw::BlendEquation::kAdd;
        Vec4 blend_color{};
        hw::LogicOp logic_op = hw::LogicOp::kCopy;
        GLenum draw_buffer = GL_FRONT;
        GLuint index_mask = ~0U;
        std::array<bool, 4> mask{true, true, true, true};
        Vec4 clear{};
        float clear_index = 0;
    } color;

    struct {
        hw::Compare func = hw::Compare::kLess;
        bool mask = true;
        double clear = 1;
    } depth;

    struct {
        GridAxis curve;
        std::array<GridAxis, 2> surface;
    } grid;

    struct {
        hw::FogMode mode = hw::FogMode::kExp;
        Vec4 color{};
        float index = 0;
        float density = 1;
        float start = 0;
        float end = 1;
        GLenum source = GL_FRAGMENT_DEPTH;
    } fog;

    std::array<GLenum, kHintTargets.size()> hints{};

    struct {
        GLenum shade_model = GL_SMOOTH;
        GLenum color_material_face = GL_FRONT_AND_BACK;
        hw::ColorMaterial color_material = hw::ColorMaterial::kAmbientAndDiffuse;
        Vec4 ambient{0.2F, 0.2F, 0.2F, 1};
        bool local_viewer = false;
        bool two_sided = false;
        GLenum color_control = GL_SINGLE_COLOR;
        std::array<Light, hw::kLights> lights{{{.diffuse = {1, 1, 1, 1}, .specular = {1, 1, 1, 1}}}};
    } lighting;

    struct {
        float width = 1;
        GLushort stipple_pattern = 0xFFFF;
        GLint stipple_repeat = 1;
    } line;

    GLuint list_base = 0;

    /// With no sample buffers, this acts on nothing.
    struct {
        float coverage = 1;
        bool invert = false;
    } multisample;

    struct {
        GLenum read_buffer = GL_FRONT;
        bool map_color = false;
        bool map_stencil = false;
        GLint index_shift = 0;
        GLint index_offset = 0;
        Vec4 scale{1, 1, 1, 1};
        Vec4 bias{};
        float depth_scale = 1;
        float depth_bias = 0;
        std::array<float, 2> zoom{1, 1};
    } pixel;

    struct {
        float size = 1;
        float least_size = 0;
        float greatest_size = hw::kMaxPointSize;
        float fade_threshold = 1;
        std::array<float, 3> attenuation{1, 0, 0};
        std::uint32_t replace_coords = 0;  ///< One bit for each texture unit.
    } point;

    struct {
        GLenum cull_face = GL_BACK;
        GLenum front_face = GL_CCW;
        hw::PolygonMode front_mode = hw::PolygonMode::kFill;
        hw::PolygonMode back_mode = hw::PolygonMode::kFill;
        float offset_factor = 0;
        float offset_units = 0;
    } polygon;

    std::array<std::uint32_t, 32> polygon_stipple{};  ///< The leftmost pixel of a row is bit 0.

    Rect scissor;

    struct {
        hw::Compare func = hw::Compare::kAlways;
        GLint reference = 0;
        GLuint value_mask = ~0U;
        GLuint write_mask = ~0U;
        hw::StencilOp fail = hw::StencilOp::kKeep;
        hw::StencilOp depth_fail = hw::StencilOp::kKeep;
        hw::StencilOp pass = hw::StencilOp::kKeep;
        GLint clear = 0;
    } stencil;

    struct {
        std::uint32_t active = 0;
        std::array<TextureUnit, hw::kTextureUnits> units;
    } texture;

    struct {
        GLenum matrix_mode = GL_MODELVIEW;
        std::array<Vec4, hw::kClipPlanes> clip_planes{};
    } transform;

    struct {
        Rect box;
        double near = 0;
        double far = 1;
    } viewport;
};

struct PixelStore {
    bool swap_bytes = false;
    bool lsb_first = false;
    GLint row_length = 0;
    GLint skip_rows = 0;
    GLint skip_pixels = 0;
    GLint alignment = 4;
    GLint image_height = 0;
    GLint skip_images = 0;
};

struct VertexArray {
    GLint size = 4;
    GLenum type = GL_FLOAT;
    GLsizei stride = 0;
    const void* pointer = nullptr;  ///< An offset, if there is a buffer.
    bool enabled = false;
    std::shared_ptr<Buffer> buffer;
    bool lost_buffer = false;  ///< That was deleted, so `pointer` is no address.
    GLsizei count = 0;         ///< Given to EXT_vertex_array's commands.
};

struct ClientState {
    PixelStore pack;
    PixelStore unpack;

    struct {
        std::uint32_t active_unit = 0;
        std::shared_ptr<Buffer> bound_buffer;
        std::shared_ptr<Buffer> element_buffer;
        GLint locked_first = 0;
        GLsizei locked_count = 0;
        /// In the order of hw::Attribute.
        std::array<VertexArray, hw::kAttributeSlots> slots{
            {{4}, {3}, {4}, {3}, {1}, {1, GL_UNSIGNED_BYTE}, {4}, {4}, {4}, {4}, {1}}};

        VertexArray& operator[](hw::Attribute slot) { return slots[static_cast<std::size_t>(slot)]; }
    } arrays;
};

constexpr hw::Attribute texcoord_slot(std::uint32_t unit) {
    return static_cast<hw::Attribute>(static_cast<std::uint32_t>(hw::Attribute::kTexcoord0) + unit);
}

}  // namespace ochre::driver
