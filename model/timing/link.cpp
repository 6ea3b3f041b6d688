#include "model/timing/link.hpp"

namespace ochre::model {
namespace {

/// Tokens sent between two starts of a row: enough to make those rare, few enough for all rows to stay in the cache.
constexpr std::ptrdiff_t kLeastRowTokens = 128;

/// The most tokens that anyone asks `holds` or `has_places` about.
constexpr std::ptrdiff_t kLookAhead = 8;

}  // namespace

Link::Link(Scheduler& scheduler, std::string_view block, std::string_view name, std::uint32_t depth,
           std::uint32_t latency, std::uint32_t linkfuls)
    : Stamps(depth + latency - 1, latency),
      history_(linkfuls * capacity() + 1),
      scheduler_(scheduler),
      watched_(scheduler.waveform() != nullptr),
      level_(name.empty() ? nullptr : scheduler.waveform(), block, std::string(name) + "_level",
             std::bit_width(capacity())),
      depth_(depth),
      block_(block),
      name_(name) {
    allow_bursts_of(capacity());
    scheduler.add(*this);
}

void Link::allow_bursts_of(std::uint32_t tokens) {
    const std::ptrdiff_t length = history_ + std::max(kLeastRowTokens, 4 * capacity_);
    row_.resize(std::max<std::size_t>(row_.size(), length + tokens + kLookAhead));
    counted_ = head_ = tail_ = &row_[history_];
    row_end_ = &row_[length];
}

void Link::watch(std::function<void(Cycle, Cycle)> listener) {
    listener_ = std::move(listener);
    watched_ = true;
}

void Link::show_pop(Cycle cycle) {
    if (listener_) {
        listener_(offered_at(), cycle);
    }
    level_.add(cycle + 1, -1);
}

OCHRE_KERNEL std::uint64_t Link::uncounted_entry_cycles() const {
    using Two = std::uint64_t __attribute__((vector_size(2 * sizeof(Token))));
    Two sums{};
    const Token* token = counted_;
    for (std::array<Two, 4> eight; head_ - token >= 8; token += 8) {
        std::memcpy(&eight[0], token, sizeof(Two));
        std::memcpy(&eight[1], token + 2, sizeof(Two));
        std::memcpy(&eight[2], token + 4, sizeof(Two));
        std::memcpy(&eight[3], token + 6, sizeof(Two));
        sums += (eight[0] + eight[1]) + (eight[2] + eight[3]);
    }
    std::uint64_t sum = sums[1] - sums[0] + sums[3] - sums[2];
    for (; token != head_; ++token) {
        sum += token->freed - token->ready;
    }
    return sum + (head_ - counted_) * (latency_ - 1);
}

/// Counts the tokens that have been taken, and moves those that are remembered back to the start of the row.
void Link::start_row() {
    entry_cycles_ += uncounted_entry_cycles();
    taken_ += head_ - counted_;
    const std::ptrdiff_t held = tail_ - head_;
    tail_ = std::copy(tail_ - history_, tail_, row_.data());
    counted_ = head_ = tail_ - held;
}

}  // namespace ochre::model
