#include "model/check/value_rules.hpp"

#include "model/check/state_registers.hpp"

namespace ochre::model {
namespace {

/// A field that is wider than its greatest value needs.
struct Limit {
    std::uint32_t address;  ///< Of the first, if the register is repeated.
    std::string_view field;
    std::uint32_t most;
};

constexpr std::array kLimits{
    Limit{hw::reg::kPixelChannel, "width", 32},
    Limit{hw::reg::kScissorMax, "x", hw::kMaxSurfaceSize},
    Limit{hw::reg::kScissorMax, "y", hw::kMaxSurfaceSize},
    Limit{hw::reg::kTextureSize, "width_log2", hw::kMaxTextureSizeLog2},
    Limit{hw::reg::kTextureSize, "height_log2", hw::kMaxTextureSizeLog2},
    Limit{hw::reg::kTextureSize, "last_level", hw::kMaxTextureSizeLog2},
    Limit{hw::reg::kTextureExtent, "width", 1U << hw::kMaxTextureSizeLog2},
    Limit{hw::reg::kTextureExtent, "height", 1U << hw::kMaxTextureSizeLog2},
    Limit{hw::reg::kTextureMode, "anisotropy_log2", hw::kMaxAnisotropyLog2},
    Limit{hw::reg::kTextureCombine, "scale_log2", 2},
    Limit{hw::reg::kColorControl, "format", static_cast<std::uint32_t>(hw::Format::kAccum)},
    Limit{hw::reg::kDisplayControl, "format", static_cast<std::uint32_t>(hw::Format::kAccum)},
    Limit{hw::reg::kTexturePalette, "entries_log2", hw::kMaxPaletteEntriesLog2},
    Limit{hw::reg::kColorControl, "targets", 2},
    Limit{hw::reg::kDisplaySize, "width", hw::kMaxSurfaceSize},
    Limit{hw::reg::kDisplaySize, "height", hw::kMaxSurfaceSize},
};

/// Whether these are more likely the bits of a small integer than of a float, as which they are below 1e-40.
constexpr bool looks_like_integer(std::uint32_t bits) { return bits != 0 && bits <= 0xFFFF; }

void check_fields(const hw::RegisterInfo& info, Control write, Warnings& warnings) {
    const auto text = [write] { return register_text(write.address, write.value); };
    std::uint32_t stray_bits = write.value;
    for (const hw::FieldInfo& field : info.fields) {
        stray_bits &= ~field_mask(field);
        const std::uint32_t value = field_value(field, write.value);
        if (!field.values.empty() && value >= field.values.size()) {
            warnings.say("{}, but `{}` must be from 0 ({}) to {} ({})", text(), field.name, field.values.front(),
                         field.values.size() - 1, field.values.back());
            continue;
        }
        for (const Limit& limit : kLimits) {
            if (limit.address == info.address && limit.field == field.name && value > limit.most) {
                warnings.say("{}, but `{}` must be at most {}", text(), field.name, limit.most);
            }
        }
    }
    if (stray_bits != 0) {
        warnings.say("{}, but bits {:#x} belong to no field; the chip drops them", text(), stray_bits);
    }
    if (const auto channel = hw::PixelChannel::unpack(write.value);
        info.address == hw::reg::kPixelChannel && channel.offset % 32 + std::min(channel.width, 32U) > 32) {
        warnings.say("{}, but a channel may not cross a word", text());
    }
}

}  // namespace

void check_value(Control write, Warnings& warnings) {
    const std::optional<RegisterWord> place = find_register(write.address);
    if (!place) {
        return;
    }
    const hw::RegisterInfo& info = *place->info;
    if (!info.fields.empty()) {
        check_fields(info, write, warnings);
    } else if (info.type == hw::RegisterType::kDeviceAddress && write.value % hw::kBlockBytes != 0) {
        warnings.say("{}, but must be a multiple of {}; the chip takes it as {:#x}",
                     register_text(write.address, write.value), hw::kBlockBytes,
                     write.value / hw::kBlockBytes * hw::kBlockBytes);
    } else if (write.address == hw::reg::kReportAddress && write.value % 4 != 0) {
        warnings.say("{}, but must be a multiple of 4; the chip takes it as {:#x}",
                     register_text(write.address, write.value), write.value / 4 * 4);
    } else if (info.type == hw::RegisterType::kFloat && looks_like_integer(write.value)) {
        warnings.say("{}, but holds a float, as which that is {:.1g}; the float {} is {:#x}",
                     register_text(write.address, write.value), std::bit_cast<float>(write.value), write.value,
                     std::bit_cast<std::uint32_t>(static_cast<float>(write.value)));
    }
}

}  // namespace ochre::model
