// The types in which a trace's numbers are stored for GL, and the largest results of queries.
#pragma once

#include <GL/gl.h>

#include <cstdint>

#include "spec/layout.hpp"

namespace ochre::replay {

inline constexpr GLsizei kMaxTextureSide = (1 << hw::kMaxTextureSizeLog2) + 2;  // With its border.
inline constexpr GLsizei kMaxVolumeSide = (1 << hw::kMaxVolumeDepthLog2) + 2;
inline constexpr GLsizei kMaxCompressedBytes = 1 << 2 * hw::kMaxTextureSizeLog2;  // One for each texel.
inline constexpr GLsizei kMaxPaletteWidth = 1 << hw::kMaxPaletteEntriesLog2;
inline constexpr GLsizei kMaxQueryResults = 1 << 16;  // Far above the largest pixel map or evaluator.

/// The type of one number in memory: GL_UNSIGNED_SHORT for GL_UNSIGNED_SHORT_4_4_4_4. 0 for an unknown type.
GLenum storage_type(GLenum type);

/// Of a storage type; 0 for anything else.
std::uint32_t type_bytes(GLenum type);

}  // namespace ochre::replay
