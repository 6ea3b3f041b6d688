// The payload of a `draw` packet.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "spec/layout.hpp"

namespace ochre::hw {

inline constexpr std::uint32_t kMaxDrawVertices = DrawCount::unpack(~0U).vertices;
inline constexpr std::uint32_t kMaxArrayStride = ArrayFormat::unpack(~0U).stride;

/// The most that the post-transform cache can be set to hold.
inline constexpr std::uint32_t kMaxCachedVertices = 64;

constexpr std::uint32_t index_bytes(IndexType type) { return (1U << static_cast<std::uint32_t>(type)) / 2; }

constexpr std::uint32_t draw_payload_words(std::uint32_t arrays) { return reg::array_format(arrays) - reg::kDrawCount; }

struct DrawArray {
    constexpr std::uint32_t element_bytes() const { return (format.last_component + 1) << bytes_log2(format.type); }

    ArrayFormat format;
    std::uint32_t base = 0;
};

struct DrawCommand {
    using Words = std::array<std::uint32_t, 1 + draw_payload_words(kAttributeSlots)>;

    /// Nothing if it is another packet, or has the wrong length or number of arrays.
    static constexpr std::optional<DrawCommand> unpack(std::uint32_t header, std::span<const std::uint32_t> payload) {
        const auto fields = packet::Draw::unpack(header);
        if (opcode_of(header) != Opcode::kDraw || fields.arrays == 0 || fields.arrays > kAttributeSlots ||
            payload.size() != draw_payload_words(fields.arrays)) {
            return std::nullopt;
        }
        const auto word = [payload](std::uint32_t address) { return payload[address - reg::kDrawCount]; };
        DrawCommand draw{fields, DrawCount::unpack(word(reg::kDrawCount)).vertices,
                         DrawLastIndex::unpack(word(reg::kDrawLastIndex)).index, word(reg::kDrawIndices)};
        for (std::uint32_t i = 0; i < fields.arrays; ++i) {
            draw.array[i] = {ArrayFormat::unpack(word(reg::array_format(i))), word(reg::array_base(i))};
        }
        return draw;
    }

    /// Returns the part of `words` that the packet takes.
    constexpr std::span<const std::uint32_t> pack(Words& words) const {
        words = {fields.header(draw_payload_words(fields.arrays)), count, last_index, indices};
        std::uint32_t length = 1 + draw_payload_words(0);
        for (const DrawArray& each : arrays()) {
            words[length++] = each.format.pack();
            words[length++] = each.base;
        }
        return std::span(words).first(length);
    }

    constexpr std::span<const DrawArray> arrays() const { return std::span(array).first(fields.arrays); }
    constexpr bool indexed() const { return fields.indices != IndexType::kNone; }

    /// The chip has no wires for the low bits of the address.
    constexpr std::uint32_t first_index_address() const { return indices & ~(index_bytes(fields.indices) - 1); }

    /// Calls visit(address, bytes, in_host) for the indices, and for all of each array that they may name.
    template <typename Visit>
    constexpr void each_range(Visit visit) const {
        if (count == 0) return;
        if (indexed()) {
            visit(first_index_address(), std::uint64_t{count} * index_bytes(fields.indices), fields.indices_in_host);
        }
        const std::uint64_t highest = indexed() ? last_index : std::min(last_index, count - 1);
        for (const DrawArray& each : arrays()) {
            visit(each.base, highest * each.format.stride + each.element_bytes(), each.format.in_host);
        }
    }

    packet::Draw fields;
    std::uint32_t count = 0;
    std::uint32_t last_index = 0;
    std::uint32_t indices = 0;
    std::array<DrawArray, kAttributeSlots> array{};
};

}  // namespace ochre::hw
