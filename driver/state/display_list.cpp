#include "driver/state/display_list.hpp"

#include <utility>

#include "driver/state/context.hpp"

namespace ochre::driver {
namespace {

using Opening = PacketRun::Opening;

/// Up to here, copying a run into the ring costs the chip less than the bus latency of a `call`.
constexpr std::uint32_t kMaxInlineWords = 48;

/// While it lives, errors are blamed on the call that a command was compiled from.
class Blame {
public:
    Blame(ErrorLog& log, const CallSite& site) : log_(log), outer_(std::exchange(log.listed, &site)) {}
    ~Blame() { log_.listed = outer_; }
    Blame(const Blame&) = delete;
    Blame& operator=(const Blame&) = delete;

private:
    ErrorLog& log_;
    const CallSite* outer_;
};

}  // namespace

void DisplayList::execute(Context& context) const {
    for (const Step& step : steps_) {
        if (step.run.words != 0) execute_run(context, step.run);
        if (!step.command) continue;
        const Blame blame(context.errors, step.command->site);
        step.command->run(context);
    }
}

void DisplayList::execute_run(Context& context, const PacketRun& run) const {
    const bool inside = context.inside_primitive();
    if (run.has_begin && !inside) context.prepare_draw();
    context.live_changed = true;
    if (run.opening == Opening::kNone || (run.opening == Opening::kEnd) == inside) {
        send(context.device, run.first_word, run.words);
    } else {
        context.raise("glCallList", GL_INVALID_OPERATION);
        if (run.opening == Opening::kArrays) return;
        send(context.device, run.first_word, run.opening_word);
        send(context.device, run.first_word + run.opening_word + 1, run.words - run.opening_word - 1);
    }
    if (run.opening != Opening::kNone) context.open_primitive = run.open_primitive;
    if (run.open_primitive != 0) context.begin_site = run.begin_site;
}

void DisplayList::send(Device& device, std::uint32_t first_word, std::uint32_t words) const {
    if (words <= kMaxInlineWords) {
        device.ring.write({device.host(packets_) + first_word, words});
    } else {
        device.ring.put(hw::packet::Call{}.header(), packets_.address() + 4 * first_word, words);
    }
}

void ListBuilder::add_packets(std::span<const std::uint32_t> words) {
    words_.insert(words_.end(), words.begin(), words.end());
}

void ListBuilder::open(Opening opening) {
    if (run_.opening != Opening::kNone) return;
    run_.opening = opening;
    run_.opening_word = words_.size() - run_.first_word;
}

void ListBuilder::add_begin(std::uint32_t header, const CallSite& call) {
    if (run_.open_primitive != 0) add_command(nullptr);
    open(Opening::kBegin);
    run_.has_begin = true;
    run_.open_primitive = header;
    run_.begin_site = call;
    words_.push_back(header);
}

void ListBuilder::add_end() {
    if (run_.opening != Opening::kNone && run_.open_primitive == 0) add_command(nullptr);
    open(Opening::kEnd);
    run_.open_primitive = 0;
    words_.push_back(hw::packet::End{}.header());
}

void ListBuilder::begin_arrays() {
    add_command(nullptr);
    open(Opening::kArrays);
    run_.has_begin = true;
}

void ListBuilder::add_command(std::unique_ptr<HostCommand> command) {
    run_.words = words_.size() - run_.first_word;
    if (run_.words != 0 || command) list_.steps_.push_back({run_, std::move(command)});
    run_ = {.first_word = static_cast<std::uint32_t>(words_.size())};
}

DisplayList ListBuilder::finish(Device& device) {
    add_command(nullptr);
    if (!words_.empty()) {
        list_.packets_ = device.shared_heap.allocate(4 * words_.size());
        std::copy(words_.begin(), words_.end(), device.host(list_.packets_));
    }
    return std::move(list_);
}

}  // namespace ochre::driver
