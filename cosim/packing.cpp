#include "cosim/packing.hpp"

namespace ochre::cosim {
namespace {

/// Calls visit(place, lowest bit, bits) for each value.
template <typename Visit>
void each_value(Channel channel, Visit visit) {
    std::uint32_t place = 0;
    std::uint32_t low = info(channel).bits;
    for (const Field& field : info(channel).fields) {
        low -= field.bits * field.count;
        for (std::uint32_t i = 0; i < field.count; ++i) {
            visit(place++, low + i * field.bits, field.bits);
        }
    }
}

std::uint32_t value_at(const std::uint32_t* words, std::uint32_t low, std::uint32_t bits) {
    const std::uint64_t above = low % 32 + bits > 32 ? words[low / 32 + 1] : 0;
    return ((above << 32 | words[low / 32]) >> low % 32) & (~0U >> (32 - bits));
}

}  // namespace

void pack(Channel channel, const Record& record, std::uint32_t* words) {
    std::fill_n(words, (info(channel).bits + 31) / 32, 0);
    each_value(channel, [&](std::uint32_t place, std::uint32_t low, std::uint32_t bits) {
        const std::uint64_t value = std::uint64_t{record[place] & (~0U >> (32 - bits))} << low % 32;
        words[low / 32] |= static_cast<std::uint32_t>(value);
        if (value >> 32 != 0) {
            words[low / 32 + 1] |= value >> 32;
        }
    });
}

std::optional<model::QuadHeader> quad_header(const std::uint32_t* words) {
    constexpr std::size_t kHeaderFields = 6;
    Record record{};
    std::uint32_t low = info(kQuads).bits;
    for (std::size_t place = 0; place < kHeaderFields; ++place) {
        const std::uint32_t bits = info(kQuads).fields[place].bits;
        low -= bits;
        record[place] = value_at(words, low, bits);
    }
    if (control_in(kQuads, record)) return std::nullopt;
    return model::shaded_quad(record).header;
}

Record unpack(Channel channel, const std::uint32_t* words) {
    Record record{};
    each_value(channel, [&](std::uint32_t place, std::uint32_t low, std::uint32_t bits) {
        record[place] = value_at(words, low, bits);
    });
    return without_junk(channel, record);
}

}  // namespace ochre::cosim
