// A channel's transactions in a waveform.
#pragma once

#include <algorithm>

#include "cosim/channels.hpp"
#include "model/timing/waveform.hpp"

namespace ochre::cosim {

/// For each prefix, a pulse in the cycle in which a transaction is first offered, and its values. A value's signals for
/// the different prefixes are neighbors.
class ChannelProbes {
public:
    ChannelProbes(model::Waveform& waveform, Channel channel, std::string_view scope,
                  const std::vector<std::string>& prefixes)
        : sides_(prefixes.size()) {
        const auto declare = [&](std::string name, std::uint32_t bits) {
            std::ranges::replace(name, '[', '_');  // A viewer would take an index for a bit.
            std::erase(name, ']');
            for (std::size_t side = 0; side < prefixes.size(); ++side) {
                sides_[side].emplace_back(&waveform, scope, prefixes[side] + name, bits);
            }
        };
        declare("new", 1);
        std::uint32_t place = 0;
        for (const Field& field : info(channel).fields) {
            for (std::uint32_t i = 0; i < field.count; ++i) declare(value_name(channel, place++), field.bits);
        }
    }

    void show(std::size_t side, model::Cycle cycle, const Record& record) const {
        const std::vector<model::Probe>& probes = sides_[side];
        probes[0].pulse(cycle);
        for (std::size_t i = 1; i < probes.size(); ++i) probes[i].set(cycle, record[i - 1]);
    }

private:
    std::vector<std::vector<model::Probe>> sides_;
};

}  // namespace ochre::cosim
