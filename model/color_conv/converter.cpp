#include "model/color_conv/converter.hpp"

#include "model/color_conv/arithmetic.hpp"

namespace ochre::model {
namespace {

constexpr int kIndexFractionBits = 8;

/// A map's color entry, a fraction of 65535, in transfer format.
std::int64_t from_map(std::uint16_t entry) { return std::int64_t{entry} * 0x10001; }

/// The index in a word with 8 fraction bits, rounded to nearest.
std::uint32_t rounded(std::uint32_t index) { return (index + (1 << (kIndexFractionBits - 1))) >> kIndexFractionBits; }

}  // namespace

Vec4 convert_attribute(hw::VertexLayout layout, const RawWords& words) {
    const std::uint32_t last = layout.last_component;
    if (layout.type == hw::ComponentType::kFloat32) {
        const auto component = [&](std::uint32_t i) { return std::bit_cast<float>(words[i]); };
        return Vec4{component(0), last >= 1 ? component(1) : 0, last >= 2 ? component(2) : 0,
                    last >= 3 ? component(3) : 1};
    }
    const bool normalized = layout.slot == hw::Attribute::kNormal || layout.slot == hw::Attribute::kColor ||
                            layout.slot == hw::Attribute::kSecondaryColor;
    const bool is_signed = static_cast<std::uint32_t>(layout.type) % 2 == 0;
    const std::uint32_t bits = 8 << hw::bytes_log2(layout.type);
    Vec4 value{0, 0, 0, 1};
    for (std::uint32_t i = 0; i <= last; ++i) {
        const std::uint32_t raw = (words[i * bits / 32] >> (i * bits % 32)) & (0xFFFFFFFFU >> (32 - bits));
        if (is_signed) {
            const std::int32_t c = sign_extend(raw, bits);
            value[i] = normalized ? normalize_signed(c, bits) : static_cast<float>(c);
        } else {
            value[i] = normalized ? normalize_unsigned(raw, bits) : static_cast<float>(raw);
        }
    }
    return value;
}

void Converter::control(Control token) {
    if (hw::owner(token.address) != hw::Block::kColorConv) {
        record(ConvertWork::kForward);
        return next_.control(token);
    }
    record(ConvertWork::kOwnRegister);
    if (token.address == hw::reg::kPixelControl) {
        control_ = hw::PixelControl::unpack(token.value);
    } else if (const std::uint32_t channel = token.address - hw::reg::kPixelChannel; channel < 4) {
        channels_[channel] = hw::PixelChannel::unpack(token.value);
        channels_[channel].width = std::min(channels_[channel].width, 32U);
    } else if (token.address - hw::reg::kPixelScale < 4) {
        scale_[token.address - hw::reg::kPixelScale] = std::bit_cast<float>(token.value);
    } else if (token.address - hw::reg::kPixelBias < 4) {
        bias_[token.address - hw::reg::kPixelBias] = std::bit_cast<float>(token.value);
    } else if (token.address == hw::reg::kPixelIndexOffset) {
        index_offset_ = token.value;
    } else if (token.address == hw::reg::kPixelMapEntry) {
        const auto write = hw::PixelMapEntry::unpack(token.value);
        Map& target = maps_[static_cast<std::size_t>(write.map)];
        target.entries[write.entry] = write.value;
        target.last = write.entry;
    }
    keeps_bytes_ = keeps_bytes();
}

void Converter::attribute(hw::VertexLayout layout, const RawWords& words) {
    record(ConvertWork::kAttribute);
    next_.attribute(layout.slot, convert_attribute(layout, words));
}

void Converter::pixels(std::span<const RawWords> pixels) {
    std::array<std::uint32_t, kPixelsAtOnce> converted;
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        converted[i] = keeps_bytes_ ? kept_bytes(pixels[i]) : convert(pixels[i]);
    }
    if (work_ != nullptr) {
        work_->push(ConvertWork::kPixel, pixels.size());
    }
    next_.pixels(std::span(converted).first(pixels.size()));
}

std::uint32_t Converter::kept_bytes(const RawWords& words) const {
    const std::uint32_t alpha = channels_[3].width == 0 ? 0xFF : field(words, 3);
    return field(words, 0) | field(words, 1) << 8 | field(words, 2) << 16 | alpha << 24;
}

bool Converter::keeps_bytes() const {
    bool keeps =
        control_.kind == hw::PixelKind::kColor && control_.field_kind == hw::FieldKind::kUnsignedInt && !control_.map;
    for (std::size_t i = 0; i < 4; ++i) {
        keeps = keeps && (channels_[i].width == 0 || channels_[i].width == 8) && channels_[i].dropped_bits == 0 &&
                scale_[i] == 1 && bias_[i] == 0;
    }
    return keeps;
}

std::uint32_t Converter::field(const RawWords& words, std::uint32_t channel) const {
    const hw::PixelChannel& place = channels_[channel];
    return (words[place.offset / 32] >> (place.offset % 32)) & ((std::uint64_t{1} << place.width) - 1);
}

/// A channel after scale and bias, clamped to [least, 1].
std::int64_t Converter::scaled(const RawWords& words, std::uint32_t channel, std::int64_t least) const {
    const std::uint32_t bits = channels_[channel].width;
    const std::uint32_t raw = field(words, channel);
    float value = std::bit_cast<float>(raw);
    if (bits == 0) {
        value = channel == 3 ? 1 : 0;
    } else if (control_.field_kind == hw::FieldKind::kUnsignedInt) {
        value = normalize_unsigned(raw, bits);
    } else if (control_.field_kind == hw::FieldKind::kSignedInt) {
        value = normalize_signed(sign_extend(raw, bits), bits);
    }
    return std::clamp(transfer_product(value, scale_[channel]) + transfer_product(bias_[channel], 1), least,
                      kTransferOne);
}

std::uint32_t Converter::to_byte(std::int64_t value, std::uint32_t channel) const {
    const std::uint32_t bits = 8 - channels_[channel].dropped_bits;
    return widen_to_byte(quantize(value, (1U << bits) - 1), bits);
}

/// Channel 0 as an index after shift and offset: its low 24 integer bits, and 8 fraction bits.
std::uint32_t Converter::shifted_index(const RawWords& words) const {
    const std::uint32_t bits = channels_[0].width;
    const std::uint32_t raw = field(words, 0);
    std::int64_t index = std::int64_t{raw} << kIndexFractionBits;
    if (control_.field_kind == hw::FieldKind::kSignedInt) {
        index = bits == 0 ? 0 : std::int64_t{sign_extend(raw, bits)} << kIndexFractionBits;
    } else if (control_.field_kind != hw::FieldKind::kUnsignedInt) {
        index = transfer_product(std::bit_cast<float>(raw), 1) >> (32 - kIndexFractionBits);
    }
    const std::int32_t shift = control_.index_shift;
    return static_cast<std::uint32_t>(shift < 0 ? index >> -shift : index << shift) +
           (index_offset_ << kIndexFractionBits);
}

std::uint32_t Converter::convert(const RawWords& words) const {
    std::uint32_t result = 0;
    switch (control_.kind) {
        case hw::PixelKind::kColor:
            for (std::uint32_t i = 0; i < 4; ++i) {
                std::int64_t value = scaled(words, i, 0);
                if (control_.map) {
                    const Map& table = map(hw::PixelMap::kRToR, i);
                    value = from_map(table.entries[quantize(value, table.last)]);
                }
                result |= to_byte(value, i) << (8 * i);
            }
            return result;
        case hw::PixelKind::kIndexToColor:
            for (std::uint32_t i = 0; i < 4; ++i) {
                const Map& table = map(hw::PixelMap::kIToR, i);
                result |= to_byte(from_map(table.entries[rounded(shifted_index(words)) & table.last]), i) << (8 * i);
            }
            return result;
        case hw::PixelKind::kIndex:
        case hw::PixelKind::kStencil:
            result = shifted_index(words);
            if (control_.map) {
                const Map& table =
                    map(control_.kind == hw::PixelKind::kIndex ? hw::PixelMap::kIToI : hw::PixelMap::kSToS);
                result = std::uint32_t{table.entries[rounded(result) & table.last]} << kIndexFractionBits;
            }
            return result & (control_.index_mask << kIndexFractionBits | 0xFF);
        case hw::PixelKind::kDepth:
            return quantize(scaled(words, 0, 0), kMaxDepth);
        default: {
            const std::uint32_t first = control_.kind == hw::PixelKind::kAccumRg ? 0 : 2;
            const auto half = [&](std::uint32_t i) {
                return static_cast<std::uint32_t>(quantize(scaled(words, i, -kTransferOne), 0x7FFF)) & 0xFFFF;
            };
            return half(first) | half(first + 1) << 16;
        }
    }
}

}  // namespace ochre::model
