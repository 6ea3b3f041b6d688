#include "driver/pixels/client_format.hpp"

#include <string_view>

namespace ochre::driver {
namespace {

struct FormatInfo {
    GLenum name;
    Content content;
    std::string_view components;  ///< In memory order. L stands for R, G and B at once.
};

constexpr auto kFormats = std::to_array<FormatInfo>({
    {GL_RGBA, Content::kColor, "RGBA"},
    {GL_RGB, Content::kColor, "RGB"},
    {GL_BGRA, Content::kColor, "BGRA"},
    {GL_BGR, Content::kColor, "BGR"},
    {GL_RED, Content::kColor, "R"},
    {GL_GREEN, Content::kColor, "G"},
    {GL_BLUE, Content::kColor, "B"},
    {GL_ALPHA, Content::kColor, "A"},
    {GL_LUMINANCE, Content::kColor, "L"},
    {GL_LUMINANCE_ALPHA, Content::kColor, "LA"},
    {GL_COLOR_INDEX, Content::kIndex, "R"},
    {GL_STENCIL_INDEX, Content::kStencil, "R"},
    {GL_DEPTH_COMPONENT, Content::kDepth, "R"},
});

struct TypeInfo {
    GLenum name;
    std::uint8_t bytes;
    hw::FieldKind kind = hw::FieldKind::kUnsignedInt;
    std::array<Channel, 4> packed{};  ///< The components of a packed type, first to last.
};

constexpr hw::FieldKind kUnsigned = hw::FieldKind::kUnsignedInt;

constexpr auto kTypes = std::to_array<TypeInfo>({
    {GL_UNSIGNED_BYTE, 1},
    {GL_BYTE, 1, hw::FieldKind::kSignedInt},
    {GL_UNSIGNED_SHORT, 2},
    {GL_SHORT, 2, hw::FieldKind::kSignedInt},
    {GL_UNSIGNED_INT, 4},
    {GL_INT, 4, hw::FieldKind::kSignedInt},
    {GL_FLOAT, 4, hw::FieldKind::kFloat32},
    {GL_BITMAP, 0},
    {GL_UNSIGNED_BYTE_3_3_2, 1, kUnsigned, {{{5, 3}, {2, 3}, {0, 2}}}},
    {GL_UNSIGNED_BYTE_2_3_3_REV, 1, kUnsigned, {{{0, 3}, {3, 3}, {6, 2}}}},
    {GL_UNSIGNED_SHORT_5_6_5, 2, kUnsigned, {{{11, 5}, {5, 6}, {0, 5}}}},
    {GL_UNSIGNED_SHORT_5_6_5_REV, 2, kUnsigned, {{{0, 5}, {5, 6}, {11, 5}}}},
    {GL_UNSIGNED_SHORT_4_4_4_4, 2, kUnsigned, {{{12, 4}, {8, 4}, {4, 4}, {0, 4}}}},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, kUnsigned, {{{0, 4}, {4, 4}, {8, 4}, {12, 4}}}},
    {GL_UNSIGNED_SHORT_5_5_5_1, 2, kUnsigned, {{{11, 5}, {6, 5}, {1, 5}, {0, 1}}}},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, kUnsigned, {{{0, 5}, {5, 5}, {10, 5}, {15, 1}}}},
    {GL_UNSIGNED_INT_8_8_8_8, 4, kUnsigned, {{{24, 8}, {16, 8}, {8, 8}, {0, 8}}}},
    {GL_UNSIGNED_INT_8_8_8_8_REV, 4, kUnsigned, {{{0, 8}, {8, 8}, {16, 8}, {24, 8}}}},
    {GL_UNSIGNED_INT_10_10_10_2, 4, kUnsigned, {{{22, 10}, {12, 10}, {2, 10}, {0, 2}}}},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 4, kUnsigned, {{{0, 10}, {10, 10}, {20, 10}, {30, 2}}}},
});

template <class Table>
const auto& find_named(const Table& table, GLenum name) {
    const auto found =
        std::find_if(table.begin(), table.end(), [name](const auto& entry) { return entry.name == name; });
    require(found != table.end(), GL_INVALID_ENUM);
    return *found;
}

}  // namespace

ClientFormat::ClientFormat(GLenum format, GLenum type) {
    const TypeInfo& type_info = find_named(kTypes, type);
    const bool packed = type_info.packed[0].width != 0;
    require(!packed || (type_info.packed[3].width != 0 ? is_one_of(format, {GL_RGBA, GL_BGRA}) : format == GL_RGB),
            GL_INVALID_OPERATION);
    const FormatInfo& format_info = find_named(kFormats, format);
    const std::string_view components = format_info.components;
    content = format_info.content;
    require(type != GL_BITMAP || content == Content::kIndex || content == Content::kStencil, GL_INVALID_ENUM);

    element_bytes = type_info.bytes;
    pixel_bytes = packed ? element_bytes : element_bytes * components.size();
    layout.kind = type_info.kind;
    const std::uint8_t bits = 8 * std::max(1U, element_bytes);
    for (std::size_t i = 0; i < components.size(); ++i) {
        const Channel channel = packed ? type_info.packed[i] : Channel{static_cast<std::uint8_t>(i * bits), bits};
        if (components[i] == 'L') {
            luminance = true;
            std::fill_n(layout.channels.begin(), 3, channel);
        } else {
            layout.channels[std::string_view("RGBA").find(components[i])] = channel;
        }
    }
}

RowLayout::RowLayout(const ClientFormat& format, const PixelStore& store, std::int32_t width)
    : lsb_first(store.lsb_first) {
    const std::size_t length = store.row_length > 0 ? store.row_length : width;
    const std::size_t row_bytes = format.is_bitmap() ? (length + 7) / 8 : length * format.pixel_bytes;
    stride = (row_bytes + store.alignment - 1) / store.alignment * store.alignment;
    first_byte = store.skip_rows * stride;
    if (format.is_bitmap()) {
        first_byte += store.skip_pixels / 8;
        first_bit = store.skip_pixels % 8;
        used_bytes = (first_bit + width + 7) / 8;
    } else {
        first_byte += std::size_t{format.pixel_bytes} * store.skip_pixels;
        used_bytes = std::size_t{format.pixel_bytes} * width;
    }
}

std::size_t slice_offset(const ClientFormat& format, const PixelStore& store, std::int32_t width, std::int32_t height,
                         std::int32_t z) {
    const std::size_t rows = store.image_height > 0 ? store.image_height : height;
    return (static_cast<std::size_t>(store.skip_images) + z) * rows * RowLayout(format, store, width).stride;
}

}  // namespace ochre::driver
