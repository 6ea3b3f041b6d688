#include "cosim/taps.hpp"

#include "model/device/timed_pipeline.hpp"

namespace ochre::cosim {

using namespace model;

struct Taps::Sinks {
    template <typename Sink>
    struct Tap : Sink {
        Tap(Taps& owner, Channel number) : taps(owner), channel(number) {}

        // The last boundary always forwards, since that is where frames are taken and the decoder is released.
        void control(Control token) override {
            if (taps.note(channel, control_record(channel, token)) || channel == kRetired) {
                block->control(token);
            }
        }

        Sink& before(Sink& next) {
            block = &next;
            return *this;
        }

        Taps& taps;
        Channel channel;
        Sink* block = nullptr;
    };

    struct Raw final : Tap<RawSink> {
        using Tap::Tap;

        void attribute(hw::VertexLayout layout, const RawWords& words) override {
            if (taps.note(channel, attribute_record(layout.pack() >> 12, words))) {
                block->attribute(layout, words);
            }
        }

        void pixel(const RawWords& words) override {
            if (taps.note(channel, pixel_record(words))) {
                block->pixel(words);
            }
        }
    };

    struct Converted final : Tap<ConvertedSink> {
        using Tap::Tap;

        void attribute(hw::Attribute slot, Vec4 value) override {
            taps.note(channel, attribute_record(static_cast<std::uint32_t>(slot), std::bit_cast<RawWords>(value)));
            block->attribute(slot, value);
        }

        void pixel(std::uint32_t value) override {
            taps.note(channel, pixel_record({value}));
            block->pixel(value);
        }
    };

    struct Primitives final : Tap<PrimitiveSink> {
        using Tap::Tap;

        void primitive(const Primitive& primitive) override {
            if (taps.note(channel, primitive_record(primitive))) {
                block->primitive(primitive);
            } else {
                taps.inside_->counts.rasterizer.primitives += primitive.image ? 0 : 1;
            }
        }
    };

    struct Quads final : Tap<QuadSink> {
        using Tap::Tap;

        void quads(QuadBatch& batch) override {
            bool forwards = false;
            for (std::uint32_t quad = 0; quad < batch.count; ++quad) {
                forwards = taps.note(channel, quad_record(channel, batch, quad));
            }
            if (forwards) {
                block->quads(batch);
            }
        }
    };

    explicit Sinks(Taps& taps)
        : raw(taps, kRaw),
          converted(taps, kConverted),
          primitives(taps, kPrimitives),
          quads(taps, kQuads),
          shaded(taps, kShaded),
          retired(taps, kRetired) {}

    Raw raw;
    Converted converted;
    Primitives primitives;
    Quads quads;
    Quads shaded;
    Tap<ControlSink> retired;
    QuadBatch scratch;
};

Taps::Taps(Monitor monitor, std::uint32_t from_rtl, std::uint32_t to_rtl)
    : monitor_(std::move(monitor)), from_rtl_(from_rtl), to_rtl_(to_rtl), sinks_(std::make_unique<Sinks>(*this)) {}

Taps::~Taps() = default;

RawSink& Taps::before_color_conv(RawSink& block) { return sinks_->raw.before(block); }
ConvertedSink& Taps::before_geometry(ConvertedSink& block) { return sinks_->converted.before(block); }
PrimitiveSink& Taps::before_rasterizer(PrimitiveSink& block) { return sinks_->primitives.before(block); }
QuadSink& Taps::before_texture(QuadSink& block) { return sinks_->quads.before(block); }
QuadSink& Taps::before_rop(QuadSink& block) { return sinks_->shaded.before(block); }
ControlSink& Taps::before_display(ControlSink& block) { return sinks_->retired.before(block); }

bool Taps::note(Channel channel, const Record& record) {
    sent_[channel].push(channel, record);
    return (to_rtl_ >> channel & 1) == 0;
}

Record Taps::front(Channel channel) const {
    if (channel >= kFirstPort && channel < kLookups) {
        return {inside_->pipeline.ports()[channel - kFirstPort].requests.front() & 0x3FFFFFF};
    }
    return sent_[channel].at(channel, 0);
}

void Taps::connect(const Inside& inside) {
    inside_ = std::make_unique<Inside>(inside);
    std::ranges::copy(inside.pipeline.boundaries(), links_.begin());
    for (std::size_t port = 0; port < kPorts; ++port) {
        links_[kFirstPort + port] = &inside.pipeline.ports()[port].requests;
    }
    links_[kLookups] = &inside.pipeline.lookups();
    inside.work.texture.on_lookup = [this](hw::TexturePalette palette, Footprint texels, std::uint32_t needed) {
        look_up(inside_->memory, palette, texels);
        note(kLookups, lookup_record(needed, std::bit_cast<std::array<std::uint32_t, 16>>(texels).data()));
    };
    for (std::uint32_t i = 0; i <= kLookups; ++i) {
        links_[i]->watch([this, channel = static_cast<Channel>(i)](Cycle offered, Cycle taken) {
            taken_at_[channel] = taken;
            if ((from_rtl_ >> channel & 1) != 0) {
                return;
            }
            if (monitor_) {
                monitor_(channel, channel == kLookups ? taken + 1 : offered, front(channel));
            }
            if (channel < kFirstPort || channel == kLookups) {
                sent_[channel].pop(channel);
            }
        });
    }
}

void Taps::deliver(Channel channel, const Record& record) {
    if (channel == kRaw) {
        send(record, *sinks_->raw.block);
    } else if (channel == kConverted) {
        send(record, *sinks_->converted.block);
    } else if (channel == kQuads || channel == kShaded) {
        send(channel, record, *(channel == kQuads ? sinks_->quads : sinks_->shaded).block, sinks_->scratch);
    } else if (const auto token = control_in(channel, record)) {
        sinks_->retired.block->control(*token);
    }
}

}  // namespace ochre::cosim
