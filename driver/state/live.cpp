#include "driver/state/live.hpp"

#include <bit>

namespace ochre::driver {

namespace reg = hw::reg;

LiveCopy::LiveCopy() {
    const auto set = [this](std::uint32_t address, std::initializer_list<float> values) {
        for (const float value : values) words_[address++ - reg::kCurrent] = std::bit_cast<std::uint32_t>(value);
    };
    const auto current = [](hw::Attribute slot) { return reg::current(static_cast<std::uint32_t>(slot)); };
    for (std::uint32_t slot = 0; slot < hw::kAttributeSlots; ++slot) set(reg::current(slot), {0, 0, 0, 1});
    set(current(hw::Attribute::kNormal), {0, 0, 1});
    set(current(hw::Attribute::kColor), {1, 1, 1, 1});
    set(current(hw::Attribute::kIndex), {1});
    set(current(hw::Attribute::kEdgeFlag), {1});
    for (std::uint32_t face = 0; face < 2; ++face) {
        set(reg::material_ambient(face), {0.2F, 0.2F, 0.2F, 1});
        set(reg::material_diffuse(face), {0.8F, 0.8F, 0.8F, 1});
        set(reg::material_specular(face), {0, 0, 0, 1});
        set(reg::material_emission(face), {0, 0, 0, 1});
        set(reg::material_indexes(face), {0, 1, 1});
    }
    set(reg::kRasterPosition, {0, 0, 0, 1});
    set(reg::kRasterColor, {1, 1, 1, 1});
    set(reg::kRasterSecondaryColor, {0, 0, 0, 1});
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) set(reg::raster_texcoord(unit), {0, 0, 0, 1});
    set(reg::kRasterIndex, {1});
    words_[reg::kRasterValid - reg::kCurrent] = 1;
}

LiveCopy::LiveCopy(Device& device) : pending_on_(&device), memory_(device.shared_heap.allocate(sizeof(words_))) {
    device.registers.send(reg::kStoreState, memory_.address());
    fence_ = device.ring.fence();
}

std::span<const std::uint32_t> LiveCopy::words(std::uint32_t address, std::uint32_t count) {
    if (pending_on_ != nullptr) {
        pending_on_->ring.wait(fence_);
        std::copy_n(pending_on_->host(memory_), words_.size(), words_.begin());
        pending_on_ = nullptr;
        memory_ = {};
    }
    return std::span(words_).subspan(address - reg::kCurrent, count);
}

std::uint32_t LiveCopy::word(std::uint32_t address) { return words(address, 1)[0]; }

float LiveCopy::number(std::uint32_t address) { return std::bit_cast<float>(word(address)); }

Vec4 LiveCopy::vector(std::uint32_t address) {
    return {number(address), number(address + 1), number(address + 2), number(address + 3)};
}

void LiveCopy::restore(Device& device, std::uint32_t parts) {
    const auto send = [&](std::uint32_t first, std::uint32_t end) {
        device.registers.send_words(first, words(first, end - first));
    };
    if ((parts & kCurrent) != 0) {
        send(reg::current(static_cast<std::uint32_t>(hw::Attribute::kNormal)), reg::current(hw::kAttributeSlots));
        send(reg::kRasterPosition, reg::raster_texcoord(hw::kTextureUnits));
        send(reg::kRasterIndex, reg::kRasterValid + 1);
    }
    if ((parts & kMaterials) != 0) {
        for (std::uint32_t face = 0; face < 2; ++face)
            send(reg::material_ambient(face), reg::material_indexes(face) + 3);
    }
    if ((parts & kRenderMode) != 0) send(reg::kSelectHit, reg::kFeedbackCount + 1);
}

}  // namespace ochre::driver
