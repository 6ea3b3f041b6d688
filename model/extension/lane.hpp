// A link of the timed pipeline, as an extension holds it: the stamps, with each token's values beside them.
#pragma once

#include <string>

#include "model/memory/port.hpp"
#include "model/tokens/records.hpp"

namespace ochre::model {

class Lane final : public extension::Input, public extension::Output {
public:
    /// Its tokens have the fields of `channel`.
    Lane(Channel channel, std::string name) : channel_(channel), name_(std::move(name)) {}

    void connect(Link& link);

    /// For a lane of requests, whose lines are in the link itself.
    void connect(MemoryPort& port);

    /// For a sender that keeps its queue inside, and offers only the head of it.
    void never_fill() { fills_ = false; }

    /// The values of a token that the model's sender will stamp.
    void note(const Record& record) { sent_.push(channel_, record); }

    const Record* front(Cycle now) override;
    void take(Cycle now) override;
    bool has_room(Cycle now) const override;
    void send(Cycle now, const Record& record) override;
    bool is_empty(Cycle now) const override { return link_->empty_from() <= now + 1; }

    std::vector<extension::Watcher> watchers;
    std::vector<std::function<void(const Record&)>> on_send;  ///< By an extension.

private:
    Record oldest() const;

    Channel channel_;
    std::string name_;
    Link* link_ = nullptr;
    MemoryPort* port_ = nullptr;
    bool fills_ = true;
    RecordQueue sent_;
    Record front_;
};

}  // namespace ochre::model
