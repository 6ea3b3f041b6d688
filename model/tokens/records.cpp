#include "model/tokens/records.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstring>

namespace ochre::model {
namespace {

constexpr std::uint32_t kVertexTexcoords = (kTextureAxes + 1) * hw::kTextureUnits;
constexpr std::uint32_t kExponentCount = 1 + kTextureAxes * hw::kTextureUnits;
constexpr std::uint32_t kAxisValues = 4 * hw::kTextureUnits;  ///< Of s, t or r, in a quad.

constexpr std::array<Field, 3> kItemFields{{{"kind", 2}, {"address", 12}, {"words", 32, 4}}};
constexpr std::array<Field, 17> kPrimitiveFields{{{"is_control", 1},
                                                  {"address", 12},
                                                  {"shape", 2},
                                                  {"smoothing", 2},
                                                  {"stippled", 1},
                                                  {"image", 1},
                                                  {"projective", hw::kTextureUnits},
                                                  {"weight", 28, 3},
                                                  {"x", 24, 3},
                                                  {"y", 24, 3},
                                                  {"ramp", 16, 3},
                                                  {"colors", 16, 21},
                                                  {"value", 32},
                                                  {"z", 32, 3},
                                                  {"texcoords", 32, 3 * kVertexTexcoords},
                                                  {"fog", 32, 3},
                                                  {"exponents", 5, kExponentCount}}};
constexpr std::array<Field, 13> kQuadFields{{{"is_control", 1},
                                             {"x", 12},
                                             {"y", 12},
                                             {"mask", 4},
                                             {"smooth", 1},
                                             {"image", 1},
                                             {"depth", 24, 4},
                                             {"color", 32, 4},
                                             {"secondary", 32, 4},
                                             {"fog", 32, 4},
                                             {"s", 32, kAxisValues},
                                             {"t", 32, kAxisValues},
                                             {"r", 32, kAxisValues}}};
constexpr std::array<Field, 2> kControlFields{{{"address", 12}, {"value", 32}}};
constexpr std::array<Field, 1> kRequestFields{{{"line", kLineBits}}};
constexpr std::array<Field, 2> kLookupFields{{{"needed", 16}, {"entry", 32, 16}}};
constexpr std::array<Field, 5> kResultFields{{{"is_control", 1}, {"x", 12}, {"y", 12}, {"mask", 4}, {"stored", 32, 4}}};

// Where each field's values start in a record.
enum ItemPlace : std::uint8_t { kKind, kAddress, kWords };
enum ItemKind : std::uint8_t { kControlItem, kAttributeItem, kPixelItem };
enum PrimitivePlace : std::uint8_t {
    kShape = 2,
    kSmoothing,
    kStippled,
    kIsImage,
    kProjective,
    kWeight,
    kVertexX = kWeight + 3,
    kVertexY = kVertexX + 3,
    kRamp = kVertexY + 3,
    kColors = kRamp + 3,
    kValue = kColors + 21,
    kZ,
    kTexcoords = kZ + 3,
    kVertexFog = kTexcoords + 3 * kVertexTexcoords,
    kExponents = kVertexFog + 3
};
constexpr std::uint32_t kStored = 4;
enum QuadPlace : std::uint8_t {
    kIsControl,
    kX,
    kY,
    kMask,
    kSmooth,
    kImage,
    kDepth,
    kColor = kDepth + 4,
    kSecondary = kColor + 4,
    kFog = kSecondary + 4,
    kS = kFog + 4
};

constexpr ChannelInfo describe(std::string_view name, std::string_view from, std::string_view to,
                               std::span<const Field> fields) {
    ChannelInfo channel{name, from, to, fields, 0, 0};
    for (const Field& field : fields) {
        channel.values += field.count;
        channel.bits += field.count * field.bits;
    }
    return channel;
}

constexpr std::array<ChannelInfo, kChannels> kInfo{
    describe("raw", "cmdproc", "color_conv", kItemFields),
    describe("converted", "color_conv", "geometry", kItemFields),
    describe("primitives", "geometry", "rasterizer", kPrimitiveFields),
    describe("quads", "rasterizer", "texture", kQuadFields),
    describe("shaded", "texture", "rop", std::span(kQuadFields).first(8)),
    describe("retired", "rop", "display", kControlFields),
    describe("released", "display", "cmdproc", {}),
    describe("display_reads", "display", "memory", kRequestFields),
    describe("cmdproc_reads", "cmdproc", "memory", kRequestFields),
    describe("texture_reads", "texture", "memory", kRequestFields),
    describe("palette_reads", "palette_ram", "memory", kRequestFields),
    describe("depth_reads", "rop", "memory", kRequestFields),
    describe("depth_writes", "rop", "memory", kRequestFields),
    describe("color_reads", "rop", "memory", kRequestFields),
    describe("color_writes", "rop", "memory", kRequestFields),
    describe("vertex_reads", "cmdproc", "memory", kRequestFields),
    describe("lookups", "palette_ram", "texture", kLookupFields),
    describe("tested", "rop", "its depth cache", kResultFields),
    describe("blended", "rop", "its color cache", kResultFields)};

static_assert(kInfo[kPrimitives].values == kExponents + kExponentCount &&
              kInfo[kPrimitives].values <= Record{}.values.size());

/// A vertex's x and y are signed, and do not fill their words.
constexpr int kPositionSpareBits = 8;

/// Calls visit(place, member) for each value of a primitive's record.
template <typename AnyPrimitive, typename Visit>
void each_member(AnyPrimitive& primitive, Visit visit) {
    visit(kShape, primitive.shape);
    visit(kSmoothing, primitive.smoothing);
    visit(kStippled, primitive.stippled);
    visit(kIsImage, primitive.image);
    visit(kProjective, primitive.projective);
    visit(kValue, primitive.color_word);
    visit(kExponents, primitive.fog_exponent);
    for (std::size_t i = 0; i < kTextureAxes * hw::kTextureUnits; ++i) {
        visit(kExponents + 1 + i, primitive.texcoord_exponent[i / kTextureAxes][i % kTextureAxes]);
    }
    for (std::size_t i = 0; i < 3; ++i) {
        auto& vertex = primitive.vertices[i];
        visit(kWeight + i, vertex.weight);
        visit(kVertexX + i, vertex.x);
        visit(kVertexY + i, vertex.y);
        visit(kRamp + i, primitive.ramp[i]);
        visit(kZ + i, vertex.z);
        visit(kVertexFog + i, vertex.fog);
        for (std::size_t c = 0; c < 7; ++c) {
            visit(kColors + 3 * c + i, c < 4 ? vertex.color[c] : vertex.secondary[c - 4]);
        }
        for (std::size_t c = 0; c < kVertexTexcoords; ++c) {
            visit(kTexcoords + 3 * c + i, vertex.texcoord[c / (kTextureAxes + 1)][c % (kTextureAxes + 1)]);
        }
    }
}

/// Calls visit(place, lanes) for each texture coordinate of a quad's record.
template <typename AnyBatch, typename Visit>
void each_texcoord(AnyBatch& batch, Visit visit) {
    for (std::size_t unit = 0; unit < hw::kTextureUnits; ++unit) {
        for (std::size_t axis = 0; axis < kTextureAxes; ++axis) {
            visit(kS + kAxisValues * axis + 4 * unit, batch.texcoord[unit][axis]);
        }
    }
}

/// Of a control token, in a channel that has is_control.
std::uint32_t value_place(Channel channel) {
    return channel >= kTested ? kStored : channel == kPrimitives ? std::uint32_t{kValue} : std::uint32_t{kColor};
}

RawWords words_of(const Record& item) { return {item[kWords], item[kWords + 1], item[kWords + 2], item[kWords + 3]}; }

}  // namespace

const ChannelInfo& info(Channel channel) { return kInfo[channel]; }

std::string value_name(Channel channel, std::uint32_t place) {
    const Field* field = kInfo[channel].fields.data();
    for (; place >= field->count; ++field) {
        place -= field->count;
    }
    return field->count == 1 ? std::string(field->name) : fmt::format("{}[{}]", field->name, place);
}

Record without_junk(Channel channel, Record record) {
    if (const auto token = control_in(channel, record)) {
        return control_record(channel, *token);
    }
    for (std::uint32_t lane = 0; lane < 4 && (channel == kQuads || channel == kShaded); ++lane) {
        record[kSecondary + lane] &= record[kSmooth] != 0 ? ~0U : 0xFFFFFF;
        for (std::uint32_t place = kDepth + lane; place < kS && (record[kMask] >> lane & 1) == 0; place += 4) {
            record[place] = 0;
        }
    }
    if (channel <= kConverted && record[kKind] == kPixelItem) {
        record[kAddress] = 0;
    }
    return record;
}

Record control_record(Channel channel, Control token) {
    if (channel <= kConverted) {
        return {kControlItem, token.address, token.value};
    }
    if (channel == kRetired) {
        return {token.address, token.value};
    }
    Record record{1, token.address};
    record[value_place(channel)] = token.value;
    return record;
}

std::optional<Control> control_in(Channel channel, const Record& record) {
    if (channel == kRetired) {
        return Control{record[0], record[1]};
    }
    if (channel <= kConverted && record[kKind] == kControlItem) {
        return Control{record[kAddress], record[kWords]};
    }
    if (((channel >= kPrimitives && channel <= kShaded) || channel >= kTested) && record[kIsControl] != 0) {
        return Control{record[kAddress], record[value_place(channel)]};
    }
    return std::nullopt;
}

Record attribute_record(std::uint32_t layout_or_slot, const RawWords& words) {
    return {kAttributeItem, layout_or_slot, words[0], words[1], words[2], words[3]};
}

Record pixel_record(const RawWords& words) { return {kPixelItem, 0, words[0], words[1], words[2], words[3]}; }

Record primitive_record(const Primitive& primitive) {
    Record record;
    each_member(primitive, [&](std::size_t place, auto member) { record[place] = static_cast<std::uint32_t>(member); });
    for (std::size_t place = kVertexX; place < kRamp; ++place) {
        record[place] &= ~0U >> kPositionSpareBits;
    }
    return record;
}

Primitive primitive_in(const Record& record) {
    Primitive primitive;
    each_member(primitive, [&]<typename T>(std::size_t place, T& member) { member = static_cast<T>(record[place]); });
    for (RasterVertex& vertex : primitive.vertices) {
        vertex.x = vertex.x << kPositionSpareBits >> kPositionSpareBits;
        vertex.y = vertex.y << kPositionSpareBits >> kPositionSpareBits;
    }
    return primitive;
}

Record quad_record(Channel channel, const QuadBatch& batch, std::uint32_t quad) {
    const QuadHeader& header = batch.header[quad];
    Record record{0, header.x, header.y, header.mask, header.smooth, header.image};
    const auto copy = [&](std::size_t place, const auto& lanes) { std::memcpy(&record[place], &lanes[4 * quad], 16); };
    copy(kDepth, batch.depth);
    copy(kColor, batch.color);
    if (channel == kQuads) {
        copy(kSecondary, batch.secondary);
        copy(kFog, batch.fog);
        each_texcoord(batch, copy);
    }
    return without_junk(channel, record);
}

Record lookup_record(std::uint32_t needed, const std::uint32_t* entries) {
    Record record{needed};
    for (std::size_t i = 0; i < 16; ++i) {
        record[1 + i] = (needed >> i & 1) != 0 ? entries[i] : 0;
    }
    return record;
}

ShadedQuad shaded_quad(const Record& record) {
    return {{static_cast<std::uint16_t>(record[kX]), static_cast<std::uint16_t>(record[kY]),
             static_cast<std::uint8_t>(record[kMask]), record[kSmooth] != 0, record[kImage] != 0},
            load<Words>(&record[kDepth]),
            load<Words>(&record[kColor])};
}

void send_item(const Record& record, RawSink& sink) {
    if (record[kKind] == kAttributeItem) {
        sink.attribute(hw::VertexLayout::unpack(record[kAddress] << kLayoutShift), words_of(record));
    } else {
        sink.pixels(std::array<RawWords, 1>{words_of(record)});
    }
}

void send_item(const Record& record, ConvertedSink& sink) {
    if (record[kKind] == kAttributeItem) {
        sink.attribute(static_cast<hw::Attribute>(record[kAddress] % hw::kAttributeSlots),
                       std::bit_cast<Vec4>(words_of(record)));
    } else {
        sink.pixels({&record[kWords], 1});
    }
}

void set_to_quad(QuadBatch& batch, const Record& record) {
    batch.count = 1;
    batch.header[0] = shaded_quad(record).header;
    const auto copy = [&](std::size_t place, auto& lanes) { std::memcpy(lanes.data(), &record[place], 16); };
    copy(kDepth, batch.depth);
    copy(kColor, batch.color);
    copy(kSecondary, batch.secondary);
    copy(kFog, batch.fog);
    each_texcoord(batch, copy);
}

std::optional<std::array<std::uint32_t, 2>> pixel_of(Channel channel, const Record& record, std::uint32_t place) {
    if ((channel != kQuads && channel != kShaded && channel < kTested) || record[kIsControl] != 0) {
        return std::nullopt;
    }
    const std::uint32_t first = channel >= kTested ? kStored : std::uint32_t{kDepth};
    const std::uint32_t lane = place < first ? 0 : (place - first) % 4;
    return std::array{record[kX] + lane % 2, record[kY] + lane / 2};
}

}  // namespace ochre::model
