#include "model/extension/lane.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace ochre::model {

void Lane::connect(Link& link) {
    link_ = &link;
    link.watch([this](Cycle offered, Cycle taken) {
        for (const extension::Watcher& watcher : watchers) {
            watcher(offered, taken, oldest());
        }
        if (port_ == nullptr) {
            sent_.pop(channel_);
        }
    });
}

void Lane::connect(MemoryPort& port) {
    port_ = &port;
    connect(port.requests);
}

Record Lane::oldest() const {
    return port_ != nullptr ? Record{port_->requests.front() & ((1U << kLineBits) - 1)} : sent_.at(channel_, 0);
}

const Record* Lane::front(Cycle now) { return link_->next_ready() <= now ? &(front_ = oldest()) : nullptr; }

void Lane::take(Cycle now) {
    if (link_->next_ready() > now) {
        throw std::logic_error(fmt::format("cycle {}: an extension takes from {}, which offers nothing", now, name_));
    }
    link_->pop(now);
}

bool Lane::has_room(Cycle now) const {
    // Answers cannot wait, so each read needs a place among them.
    const bool answerable = port_ == nullptr || port_->writes || link_->size() < port_->answers.places();
    return !fills_ || (answerable && !link_->full() && link_->room_at() <= now);
}

void Lane::send(Cycle now, const Record& record) {
    if (!has_room(now)) {
        throw std::logic_error(fmt::format("cycle {}: an extension sends to {}, which has no room", now, name_));
    }
    for (const auto& listener : on_send) {
        listener(record);
    }
    if (port_ != nullptr) {
        return port_->requests.push(now, record[0]);
    }
    note(record);
    link_->push_ready(now + 1);
}

}  // namespace ochre::model
