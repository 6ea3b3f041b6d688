// Where extensions meet the arithmetic: tokens leave it, and enter it, as records.
#pragma once

#include <functional>
#include <memory>
#include <tuple>

#include "model/tokens/records.hpp"

namespace ochre::model {

inline constexpr std::size_t kBoundaries = kRetired + 1;

template <Channel kChannel>
using SinkOf =
    std::tuple_element_t<kChannel, std::tuple<RawSink, ConvertedSink, PrimitiveSink, QuadSink, QuadSink, ControlSink>>;

class Taps {
public:
    using Listener = std::function<void(const Record&)>;

    /// `listener` hears all that the model's sender sends. The receiver's arithmetic gets it too, if it `forwards`.
    void tap(Channel channel, Listener listener, bool forwards) {
        Tap& tap = taps_[channel];
        tap.channel = channel;
        tap.listener = std::move(listener);
        tap.forwards = forwards;
    }

    /// Is given a receiver's arithmetic, and returns where its sender should send.
    template <Channel kChannel>
    SinkOf<kChannel>& before(SinkOf<kChannel>& receiver) {
        taps_[kChannel].receiver = &receiver;
        return taps_[kChannel].listener ? sink<kChannel>() : receiver;
    }

    /// The tap itself, for a sender that has no receiver.
    template <Channel kChannel>
    SinkOf<kChannel>& sink() {
        using Base = std::conditional_t<kChannel == kRetired, RawSink, SinkOf<kChannel>>;
        return static_cast<Base&>(taps_[kChannel]);
    }

    /// Gives a token from outside to the receiver's arithmetic.
    void deliver(Channel channel, const Record& record);

private:
    /// Only the methods of its channel's sink are called.
    struct Tap final : RawSink, ConvertedSink, PrimitiveSink, QuadSink {
        void control(Control token) override;
        void attribute(hw::VertexLayout layout, const RawWords& words) override;
        void pixels(std::span<const RawWords> pixels) override;
        void attribute(hw::Attribute slot, Vec4 value) override;
        void pixels(std::span<const std::uint32_t> pixels) override;
        void primitive(const Primitive& primitive) override;
        void quads(QuadBatch& batch) override;

        /// Returns whether the receiver should get the token.
        bool tell(const Record& record) const {
            listener(record);
            return forwards;
        }

        template <typename Sink>
        Sink& receiver_as() const {
            return static_cast<Sink&>(*receiver);
        }

        Channel channel = kRaw;
        Listener listener;
        bool forwards = true;
        ControlSink* receiver = nullptr;
    };

    std::array<Tap, kBoundaries> taps_;
    std::unique_ptr<QuadBatch> batch_ = std::make_unique<QuadBatch>();
};

/// Where a stream's sender sends: to the receiver's arithmetic, unless an extension has tapped the stream.
template <Channel kChannel, typename Sink>
SinkOf<kChannel>& through(Taps* taps, Sink& receiver) {
    return taps == nullptr ? receiver : taps->before<kChannel>(receiver);
}

}  // namespace ochre::model
