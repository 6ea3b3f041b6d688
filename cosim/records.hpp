// Transactions in a form that model and RTL share: a list of field values, with all that means nothing set to 0.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "model/common/lanes.hpp"
#include "model/common/tokens.hpp"

namespace ochre::cosim {

/// The harness's streams, in its order, then the palette RAM's answers, then results inside the ROP.
enum Channel : std::uint8_t {
    kRaw,
    kConverted,
    kPrimitives,
    kQuads,
    kShaded,
    kRetired,
    kReleased,
    kFirstPort,
    kLookups = kFirstPort + 8,
    kTested,   ///< What the ROP's depth half leaves of a quad, and in the depth surface.
    kBlended,  ///< What its color half stores.
    kChannels
};

struct Field {
    std::string_view name;
    std::uint32_t bits;
    std::uint32_t count = 1;
};

struct ChannelInfo {
    std::string_view name;
    std::string_view from;
    std::string_view to;
    std::span<const Field> fields;  ///< As in rtl/common/token.sv: the first has the highest bits.
    std::uint32_t values;           ///< The sum of their counts.
    std::uint32_t bits;
};

const ChannelInfo& info(Channel channel);

/// Only the first info().values count.
using Record = std::array<std::uint32_t, 70>;

/// "color[2]"
std::string value_name(Channel channel, std::uint32_t place);

/// From and to the words of a Verilated port.
void pack(Channel channel, const Record& record, std::uint32_t* words);
Record unpack(Channel channel, const std::uint32_t* words);

Record control_record(Channel channel, model::Control token);
Record attribute_record(std::uint32_t layout_or_slot, const model::RawWords& words);
Record pixel_record(const model::RawWords& words);
Record primitive_record(const model::Primitive& primitive);
Record quad_record(Channel channel, const model::QuadBatch& batch, std::uint32_t quad);
Record lookup_record(std::uint32_t needed, const std::uint32_t* entries);

struct ShadedQuad {
    model::QuadHeader header;
    model::Words depth;
    model::Words color;
};

ShadedQuad shaded_quad(const Record& record);

void send(const Record& record, model::RawSink& sink);
void send(const Record& record, model::ConvertedSink& sink);

/// `batch` is scratch space.
void send(Channel channel, const Record& record, model::QuadSink& sink, model::QuadBatch& batch);

std::optional<model::Control> control_in(Channel channel, const Record& record);

/// The column and row that one value of a quad is about: its lane's, or else the quad's first.
std::optional<std::array<std::uint32_t, 2>> pixel_of(Channel channel, const Record& record, std::uint32_t place);

}  // namespace ochre::cosim
