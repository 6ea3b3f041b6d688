// Transactions in the form that the model shares with extensions and the RTL: a list of field values, with all that
// means nothing set to 0.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "model/arithmetic/lanes.hpp"
#include "model/extension.hpp"
#include "model/tokens/tokens.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

/// The streams in the order of the RTL's harness, then the palette RAM's answers, then results inside the ROP.
enum Channel : std::uint8_t {
    kRaw,
    kConverted,
    kPrimitives,
    kQuads,
    kShaded,
    kRetired,
    kReleased,
    kFirstPort,
    kLookups = kFirstPort + 9,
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
using Record = extension::Token;

inline constexpr std::uint32_t kLineBits = 26;

/// An attribute's `address` in `raw` is its vertex_layout, shifted right by this.
inline constexpr std::uint32_t kLayoutShift = 12;

/// Records of one channel, without the values that it does not have.
class RecordQueue {
public:
    void push(Channel channel, const Record& record) { values_.append({record.values.data(), info(channel).values}); }
    void pop(Channel channel) { values_.pop(info(channel).values); }

    Record at(Channel channel, std::size_t place) const {
        Record record;
        for (std::uint32_t i = 0, values = info(channel).values; i < values; ++i) {
            record[i] = values_[place * values + i];
        }
        return record;
    }

private:
    WorkQueue<std::uint32_t> values_;
};

/// "color[2]"
std::string value_name(Channel channel, std::uint32_t place);

/// Sets all to 0 that means nothing: uncovered lanes keep only their texture coordinates, for the level of detail.
Record without_junk(Channel channel, Record record);

Record control_record(Channel channel, Control token);
Record attribute_record(std::uint32_t layout_or_slot, const RawWords& words);
Record pixel_record(const RawWords& words);
Record primitive_record(const Primitive& primitive);
Record quad_record(Channel channel, const QuadBatch& batch, std::uint32_t quad);
Record lookup_record(std::uint32_t needed, const std::uint32_t* entries);

struct ShadedQuad {
    QuadHeader header;
    Words depth;
    Words color;
};

ShadedQuad shaded_quad(const Record& record);

/// For records that are not control tokens.
void send_item(const Record& record, RawSink& sink);
void send_item(const Record& record, ConvertedSink& sink);
Primitive primitive_in(const Record& record);
void set_to_quad(QuadBatch& batch, const Record& record);

std::optional<Control> control_in(Channel channel, const Record& record);

/// The column and row that one value of a quad is about: its lane's, or else the quad's first.
std::optional<std::array<std::uint32_t, 2>> pixel_of(Channel channel, const Record& record, std::uint32_t place);

}  // namespace ochre::model
