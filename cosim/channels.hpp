// The model's channels and records, which the cross-check uses throughout.
#pragma once

#include <functional>

#include "model/tokens/records.hpp"

namespace ochre::cosim {

using model::Channel;
using model::ChannelInfo;
using model::Cycle;
using model::Field;
using model::Record;
using model::RecordQueue;
using enum model::Channel;

/// Hears of each transaction, with the cycle in which it reached the head of its queue.
using Monitor = std::function<void(Channel, Cycle, const Record&)>;

}  // namespace ochre::cosim
