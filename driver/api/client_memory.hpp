// How much of the caller's memory a command touches, for a caller such as a trace player that must vouch for it.
#pragma once

#include <GL/gl.h>

#include <cstdint>
#include <memory>
#include <optional>

#include "driver/state/buffer.hpp"

namespace ochre::driver {

struct PixelStore;

// These four are of the current context, which must exist.

/// Binds the buffer that later pointer calls refer to, or none. Returns the one that was bound.
std::shared_ptr<Buffer> exchange_array_buffer(std::shared_ptr<Buffer> buffer);

/// `target` is GL_ARRAY_BUFFER or GL_ELEMENT_ARRAY_BUFFER.
const std::shared_ptr<Buffer>& bound_buffer(GLenum target);
const PixelStore& pack_store();
const PixelStore& unpack_store();

/// From the image's address to the end of its last pixel. Empty for a format and type that GL rejects. Only a 3D image
/// has a depth.
std::optional<std::uint64_t> image_bytes(const PixelStore& store, GLenum format, GLenum type, GLsizei width,
                                         GLsizei height, std::optional<GLsizei> depth = std::nullopt);

/// Whether a texture or palette command with this target reads no data.
bool is_proxy_target(GLenum target);

/// Values read by glLightfv and its like.
GLsizei parameter_count(GLenum name);

/// Values read by glMap1 and glMap2: none if GL rejects the arguments.
std::int64_t map_size(GLenum target, GLint u_stride, GLint u_order, GLint v_stride, GLint v_order);

}  // namespace ochre::driver
