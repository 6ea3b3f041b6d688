#include "driver/state/texture.hpp"

#include <utility>

#include "driver/device/blit.hpp"

namespace ochre::driver {

std::optional<std::size_t> find_target(GLenum TextureTarget::*column, GLenum value) {
    for (std::size_t i = 0; i < kTextureTargets.size(); ++i) {
        if (kTextureTargets[i].*column == value) return i;
    }
    return std::nullopt;
}

std::array<std::int32_t, 3> ImageShape::inner() const {
    std::array<std::int32_t, 3> sides = size;
    for (int i = 0; i < dimensions; ++i) sides[i] -= 2 * border;
    return sides;
}

ImageShape ImageShape::next_level() const {
    ImageShape next = *this;
    for (int i = 0; i < dimensions; ++i) next.size[i] = hw::level_size(size[i] - 2 * border, 1) + 2 * border;
    return next;
}

bool ImageShape::has_layout_of(const ImageShape& other) const {
    return format->stored == other.format->stored && size == other.size;
}

bool ImageShape::matches(const ImageShape& other) const {
    return has_layout_of(other) && format->base == other.format->base &&
           format->index_bits == other.format->index_bits && border == other.border;
}

SurfaceView TextureImage::slice(std::int32_t z) const {
    const hw::Format stored = format->stored;
    const hw::Format written = stored == hw::Format::kDepth16                  ? hw::Format::kIndex16
                               : format->is_depth() || format->is_compressed() ? hw::Format::kRgba8888
                                                                               : stored;
    return {written, static_cast<std::int32_t>(hw::stored_width(stored, size[0])),
            static_cast<std::int32_t>(hw::stored_height(stored, size[1])),
            part->memory.address() + (face + z) * slice_bytes()};
}

Texels TextureImage::texels() const {
    const auto [width, height, depth] = inner();
    return {format->stored, slice().address, width, height, depth, border, dimensions};
}

void Palette::make_resident(Device& device) {
    if (memory) return;
    memory = device.device_heap.allocate(4);
    changed = true;
    aim_at_table(device, memory, 1);
    fill(device, 0xFFFFFFFF);
}

std::optional<std::int32_t> Texture::last_level() const {
    std::int32_t level = parameters.base_level;
    if (level >= kTextureLevels || !base_image().part) return std::nullopt;
    if (parameters.mipmapped() && parameters.max_level < level) return std::nullopt;
    // A level's size is limited by its number, so the chain ends within the array.
    for (ImageShape shape = base_image();; shape = shape.next_level(), ++level) {
        for (const auto& images : faces) {
            if (!images[level].part || !images[level].matches(shape)) return std::nullopt;
        }
        if (!parameters.mipmapped() || level == parameters.max_level || !shape.has_next_level()) return level;
    }
}

TextureImage& Texture::define(std::uint32_t face, std::int32_t level, const ImageShape& shape) {
    // Memory of the same layout serves again, as the pipeline orders the writes. It is worth loading for other faces.
    std::shared_ptr<PagedMemory::Part> part;
    for (std::uint32_t i = 0; i < faces.size(); ++i) {
        const TextureImage& old = faces[i][level];
        if (old.part && old.has_layout_of(shape) && (i != face || old.part->memory)) part = old.part;
    }
    if (shape.empty()) {
        part = nullptr;
    } else if (part) {
        memory.load(*part);
    } else {
        part = memory.allocate(shape.slice_bytes() * shape.size[2] * target.faces);
    }
    return faces[face][level] = {shape, std::move(part), face};
}

PerTarget<std::shared_ptr<Texture>> unnamed_textures(Pager& pager) {
    PerTarget<std::shared_ptr<Texture>> textures;
    for (std::size_t i = 0; i < textures.size(); ++i) {
        textures[i] = std::make_shared<Texture>(pager, 0, kTextureTargets[i]);
    }
    return textures;
}

}  // namespace ochre::driver
