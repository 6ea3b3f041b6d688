// How much client memory a GL call touches, from the OpenGL 1.1 specification. The replayer holds every trace to
// these sizes, so that none can make the driver read or write out of bounds.
#pragma once

#include <GL/gl.h>

#include <cstdint>
#include <optional>

#include "spec/layout.hpp"

namespace ochre::replay {

inline constexpr GLsizei kMaxTextureSide = (1 << hw::kMaxTextureSizeLog2) + 2;  // With its border.
inline constexpr GLsizei kMaxPaletteWidth = 1 << hw::kMaxPaletteEntriesLog2;
inline constexpr GLsizei kMaxQueryResults = 1 << 16;  // Far above the largest pixel map or evaluator.

struct PixelStore {
    std::int64_t row_length = 0;
    std::int64_t skip_rows = 0;
    std::int64_t skip_pixels = 0;
    std::int64_t alignment = 4;
};

/// The type of one number in memory: GL_UNSIGNED_SHORT for GL_UNSIGNED_SHORT_4_4_4_4. 0 for an unknown type.
GLenum storage_type(GLenum type);

/// Of a storage type; 0 for anything else.
std::uint32_t type_bytes(GLenum type);

/// From the image's address to the end of its last pixel. Empty for an unknown format or type.
std::optional<std::uint64_t> image_bytes(const PixelStore& store, GLenum format, GLenum type, GLsizei width,
                                         GLsizei height);

/// Values read by glLightfv and its like.
GLsizei parameter_count(GLenum name);

/// Values read by glMap1 and glMap2.
std::int64_t map_size(GLenum target, GLint u_stride, GLint u_order, GLint v_stride, GLint v_order);

bool is_proxy(GLenum target);

}  // namespace ochre::replay
