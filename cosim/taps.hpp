// A splice that sees every transaction of the model's blocks, and replaces none of them.
#pragma once

#include <functional>
#include <memory>

#include "cosim/records.hpp"
#include "model/device/splice.hpp"
#include "model/timing/link.hpp"

namespace ochre::cosim {

using model::Cycle;

/// Hears of each transaction, with the cycle in which it reached the head of its queue.
using Monitor = std::function<void(Channel, Cycle, const Record&)>;

/// Records of one channel, without the values that it does not have.
class RecordQueue {
public:
    void push(Channel channel, const Record& record) {
        for (std::uint32_t i = 0, values = info(channel).values; i < values; ++i) {
            values_.push(record[i]);
        }
    }

    Record at(Channel channel, std::size_t place) const {
        Record record{};
        for (std::uint32_t i = 0, values = info(channel).values; i < values; ++i) {
            record[i] = values_[place * values + i];
        }
        return record;
    }

    void pop(Channel channel) {
        for (std::uint32_t i = info(channel).values; i != 0; --i) {
            values_.pop();
        }
    }

private:
    model::WorkQueue<std::uint32_t> values_;
};

class Taps : public model::Splice {
public:
    /// The masks have a bit for each channel whose sender, or receiver, is not the model's.
    explicit Taps(Monitor monitor, std::uint32_t from_rtl = 0, std::uint32_t to_rtl = 0);
    ~Taps() override;

    model::RawSink& before_color_conv(model::RawSink& block) override;
    model::ConvertedSink& before_geometry(model::ConvertedSink& block) override;
    model::PrimitiveSink& before_rasterizer(model::PrimitiveSink& block) override;
    model::QuadSink& before_texture(model::QuadSink& block) override;
    model::QuadSink& before_rop(model::QuadSink& block) override;
    model::ControlSink& before_display(model::ControlSink& block) override;
    void connect(const Inside& inside) override;

    model::DeviceMemory memory() const { return inside_->memory; }

protected:
    /// The oldest token that the model has sent, and whose link has not given it up.
    Record front(Channel channel) const;

    /// Gives a token from outside to the arithmetic of the model's receiver.
    void deliver(Channel channel, const Record& record);

    Monitor monitor_;
    const std::uint32_t from_rtl_;
    const std::uint32_t to_rtl_;
    std::unique_ptr<Inside> inside_;
    std::array<model::Link*, kChannels> links_{};
    std::array<Cycle, kChannels> taken_at_{};  ///< Of the token that left each link last.

private:
    struct Sinks;

    /// Notes a token of the model's, and tells whether the receiver is the model's too.
    bool note(Channel channel, const Record& record);

    std::unique_ptr<Sinks> sinks_;
    std::array<RecordQueue, kChannels> sent_;
};

}  // namespace ochre::cosim
