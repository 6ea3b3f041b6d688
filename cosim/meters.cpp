#include "cosim/meters.hpp"

#include <sstream>

#include "cosim/blocks.hpp"

namespace ochre::cosim {
namespace {

constexpr std::uint32_t kCountBits = 32;

}  // namespace

Meters::Meters(const Pins& pins, std::uint32_t blocks) : pins_(pins) {
    for (std::size_t place = 0; place < kReadings; ++place) {
        Meter meter{.place = place};
        std::string kind;
        std::string source;
        std::istringstream words(pins.out.meter_names[place]);
        if (!(words >> kind >> source >> meter.block >> meter.name) || !has_block(blocks, source)) continue;
        meter.kind = kind == "queue" ? Kind::kQueue : kind == "counter" ? Kind::kCounter : Kind::kSignal;
        (meter.kind == Kind::kSignal ? signals_ : summed_).push_back(std::move(meter));
    }
}

void Meters::show_in(model::Waveform* waveform) {
    pins_.shows = waveform != nullptr ? 1 : 0;
    if (waveform == nullptr) return;
    for (const std::vector<Meter>* meters : {&summed_, &signals_}) {
        for (const Meter& meter : *meters) {
            const model::Probe probe =
                meter.kind == Kind::kCounter
                    ? model::Probe(waveform, meter.block, meter.name + "_count", kCountBits)
                    : model::Probe::take_over(waveform, meter.block,
                                              meter.kind == Kind::kQueue ? meter.name + "_level" : meter.name);
            if (probe) shown_.push_back({&meter, probe});
        }
    }
}

void Meters::read(model::Cycle now) {
    const std::uint32_t* readings = pins_.out.readings;
    for (Meter& meter : summed_) meter.sum += readings[meter.place];
    for (Shown& shown : shown_) {
        const Meter& meter = *shown.meter;
        const auto value = static_cast<std::uint32_t>(meter.kind == Kind::kCounter ? meter.sum : readings[meter.place]);
        if (value != shown.value) shown.probe.set(now, shown.value = value);
    }
}

void Meters::report(model::BlockStats& block) const {
    for (const Meter& meter : summed_) {
        if (meter.block != block.name) continue;
        for (model::QueueStats& queue : block.queues) {
            if (meter.kind == Kind::kQueue && queue.name == meter.name) queue.entry_cycles = meter.sum;
        }
        for (model::Statistic& counter : block.counters) {
            if (meter.kind == Kind::kCounter && counter.name == meter.name) counter.value = meter.sum;
        }
    }
}

}  // namespace ochre::cosim
