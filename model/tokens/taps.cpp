#include "model/tokens/taps.hpp"

namespace ochre::model {

void Taps::Tap::control(Control token) {
    if (tell(control_record(channel, token))) {
        receiver->control(token);
    }
}

void Taps::Tap::attribute(hw::VertexLayout layout, const RawWords& words) {
    if (tell(attribute_record(layout.pack() >> kLayoutShift, words))) {
        receiver_as<RawSink>().attribute(layout, words);
    }
}

void Taps::Tap::pixels(std::span<const RawWords> pixels) {
    for (const RawWords& words : pixels) {
        if (tell(pixel_record(words))) {
            receiver_as<RawSink>().pixels({&words, 1});
        }
    }
}

void Taps::Tap::attribute(hw::Attribute slot, Vec4 value) {
    if (tell(attribute_record(static_cast<std::uint32_t>(slot), std::bit_cast<RawWords>(value)))) {
        receiver_as<ConvertedSink>().attribute(slot, value);
    }
}

void Taps::Tap::pixels(std::span<const std::uint32_t> pixels) {
    for (const std::uint32_t& value : pixels) {
        if (tell(pixel_record({value}))) {
            receiver_as<ConvertedSink>().pixels({&value, 1});
        }
    }
}

void Taps::Tap::primitive(const Primitive& primitive) {
    if (tell(primitive_record(primitive))) {
        receiver_as<PrimitiveSink>().primitive(primitive);
    }
}

void Taps::Tap::quads(QuadBatch& batch) {
    for (std::uint32_t quad = 0; quad < batch.count; ++quad) {
        listener(quad_record(channel, batch, quad));
    }
    if (forwards) {
        receiver_as<QuadSink>().quads(batch);
    }
}

void Taps::deliver(Channel channel, const Record& record) {
    const Tap& tap = taps_[channel];
    if (const auto token = control_in(channel, record)) {
        tap.receiver->control(*token);
    } else if (channel == kRaw) {
        send_item(record, tap.receiver_as<RawSink>());
    } else if (channel == kConverted) {
        send_item(record, tap.receiver_as<ConvertedSink>());
    } else if (channel == kPrimitives) {
        tap.receiver_as<PrimitiveSink>().primitive(primitive_in(record));
    } else {
        set_to_quad(*batch_, record);
        tap.receiver_as<QuadSink>().quads(*batch_);
    }
}

}  // namespace ochre::model
