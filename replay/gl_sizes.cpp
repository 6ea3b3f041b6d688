#include "replay/gl_sizes.hpp"

#include <GL/gl.h>
#include <GL/glext.h>

#include <array>

namespace ochre::replay {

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

}  // namespace ochre::replay
