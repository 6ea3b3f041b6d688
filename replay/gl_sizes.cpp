#include "replay/gl_sizes.hpp"

#include <GL/gl.h>
#include <GL/glext.h>

#include <algorithm>
#include <array>

namespace ochre::replay {
namespace {

std::uint32_t format_components(GLenum format) {
    switch (format) {
        case GL_RGBA:
        case GL_BGRA:
        case GL_ABGR_EXT:
            return 4;
        case GL_RGB:
        case GL_BGR:
            return 3;
        case GL_LUMINANCE_ALPHA:
            return 2;
        default:
            return format >= GL_COLOR_INDEX && format <= GL_LUMINANCE ? 1 : 0;
    }
}

}  // namespace

GLenum storage_type(GLenum type) {
    switch (type) {
        case GL_BITMAP:
        case GL_2_BYTES:
        case GL_3_BYTES:
        case GL_4_BYTES:
        case GL_UNSIGNED_BYTE_3_3_2:
        case GL_UNSIGNED_BYTE_2_3_3_REV:
            return GL_UNSIGNED_BYTE;
        case GL_UNSIGNED_SHORT_5_6_5:
        case GL_UNSIGNED_SHORT_5_6_5_REV:
        case GL_UNSIGNED_SHORT_4_4_4_4:
        case GL_UNSIGNED_SHORT_4_4_4_4_REV:
        case GL_UNSIGNED_SHORT_5_5_5_1:
        case GL_UNSIGNED_SHORT_1_5_5_5_REV:
            return GL_UNSIGNED_SHORT;
        case GL_UNSIGNED_INT_8_8_8_8:
        case GL_UNSIGNED_INT_8_8_8_8_REV:
        case GL_UNSIGNED_INT_10_10_10_2:
        case GL_UNSIGNED_INT_2_10_10_10_REV:
            return GL_UNSIGNED_INT;
        default:
            return type_bytes(type) == 0 ? 0 : type;
    }
}

std::uint32_t type_bytes(GLenum type) {
    constexpr std::array<std::uint32_t, 11> kFromByteToDouble{1, 1, 2, 2, 4, 4, 4, 0, 0, 0, 8};
    return type >= GL_BYTE && type <= GL_DOUBLE ? kFromByteToDouble[type - GL_BYTE] : 0;
}

std::optional<std::uint64_t> image_bytes(const PixelStore& store, GLenum format, GLenum type, GLsizei width,
                                         GLsizei height) {
    const std::uint64_t element_bytes = type_bytes(storage_type(type));
    if (element_bytes == 0 || format_components(format) == 0) return std::nullopt;
    if (width <= 0 || height <= 0) return 0;
    const bool packed = storage_type(type) != type;
    const std::uint64_t pixel_bits =
        type == GL_BITMAP ? 1 : 8 * element_bytes * (packed ? 1 : format_components(format));
    const auto bytes_of = [pixel_bits](std::uint64_t pixels) { return (pixels * pixel_bits + 7) / 8; };
    const std::uint64_t row = bytes_of(store.row_length > 0 ? store.row_length : width);
    const std::uint64_t pitch = (row + store.alignment - 1) / store.alignment * store.alignment;
    // Capped far above any blob, to keep the product within 64 bits.
    constexpr std::uint64_t kCap = std::uint64_t{1} << 31;
    return std::min<std::uint64_t>(store.skip_rows + height - 1, kCap) * std::min(pitch, kCap) +
           bytes_of(store.skip_pixels + width);
}

GLsizei parameter_count(GLenum name) {
    switch (name) {
        case GL_AMBIENT:
        case GL_DIFFUSE:
        case GL_SPECULAR:
        case GL_EMISSION:
        case GL_AMBIENT_AND_DIFFUSE:
        case GL_POSITION:
        case GL_LIGHT_MODEL_AMBIENT:
        case GL_FOG_COLOR:
        case GL_TEXTURE_BORDER_COLOR:
        case GL_TEXTURE_ENV_COLOR:
        case GL_OBJECT_PLANE:
        case GL_EYE_PLANE:
            return 4;
        case GL_SPOT_DIRECTION:
        case GL_COLOR_INDEXES:
            return 3;
        default:
            return 1;
    }
}

std::int64_t map_size(GLenum target, GLint u_stride, GLint u_order, GLint v_stride, GLint v_order) {
    // Color, index, normal, texture coordinates 1 to 4, vertex 3 and 4: the order of both ranges of targets.
    constexpr std::array<std::int64_t, 9> kComponents{4, 1, 3, 1, 2, 3, 4, 3, 4};
    const GLenum kind = target - (target >= GL_MAP2_COLOR_4 ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4);
    if (kind >= kComponents.size() || std::min({u_stride, u_order, v_stride, v_order}) < 1) return 0;
    return std::int64_t{u_stride} * (u_order - 1) + std::int64_t{v_stride} * (v_order - 1) + kComponents[kind];
}

bool is_proxy(GLenum target) { return target == GL_PROXY_TEXTURE_1D || target == GL_PROXY_TEXTURE_2D; }

}  // namespace ochre::replay
