#include "driver/api/client_memory.hpp"

#include <limits>
#include <utility>

#include "driver/api/arguments.hpp"
#include "driver/api/commands.hpp"
#include "driver/pixels/client_format.hpp"

namespace ochre::driver {

std::shared_ptr<Buffer> exchange_array_buffer(std::shared_ptr<Buffer> buffer) {
    return std::exchange(current_context->client.arrays.bound_buffer, std::move(buffer));
}

const std::shared_ptr<Buffer>& bound_buffer(GLenum target) { return api::buffer_binding(*current_context, target); }

const PixelStore& pack_store() { return current_context->client.pack; }

const PixelStore& unpack_store() { return current_context->client.unpack; }

std::optional<std::uint64_t> image_bytes(const PixelStore& store, GLenum format, GLenum type, GLsizei width,
                                         GLsizei height, std::optional<GLsizei> depth) try {
    const ClientFormat client(format, type);
    if (width <= 0 || height <= 0 || depth.value_or(1) <= 0) return 0;
    constexpr std::uint64_t kMost = std::numeric_limits<std::int64_t>::max();
    const RowLayout rows(client, store, width);
    const std::uint64_t slices = depth ? static_cast<std::uint64_t>(store.skip_images) + *depth : 0;
    const std::uint64_t most_rows = slices * std::max(store.image_height, height) + store.skip_rows + height;
    if (most_rows > kMost / rows.stride) return kMost;
    const std::uint64_t last_slice = depth ? slice_offset(client, store, width, height, *depth - 1) : 0;
    return last_slice + rows.offset(height - 1) + rows.used_bytes;
} catch (const GlError&) {
    return std::nullopt;
}

bool is_proxy_target(GLenum target) { return api::is_proxy(target); }

GLsizei parameter_count(GLenum name) { return static_cast<GLsizei>(Params::count_for(name)); }

std::int64_t map_size(GLenum target, GLint u_stride, GLint u_order, GLint v_stride, GLint v_order) {
    const GLint components = evaluator_components(target);
    if (components == 0 || !is_valid_map(components, u_stride, u_order, v_stride, v_order)) return 0;
    return std::int64_t{u_stride} * (u_order - 1) + std::int64_t{v_stride} * (v_order - 1) + components;
}

}  // namespace ochre::driver
