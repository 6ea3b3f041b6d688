#include "model/texture/timed_texture.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

namespace {

using Ends = Gather::Ends;
using Kind = TextureToken::Kind;

Cycle occupy_or_share(Stage& stage, Cycle arrival, std::uint32_t cycles, Cycle room) {
    return cycles == 0 ? stage.skip(arrival, room) : stage.occupy(arrival, cycles, room);
}

}  // namespace

TimedTexture::TimedTexture(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                           Wiring wiring)
    : TimedBlock(name),
      wiring_(std::move(wiring)),
      jobs_(scheduler, "texture", "jobs", structure::kJobQueueDepth, structure::kJobLatency),
      prefetch_(scheduler, "texture", "prefetch", config.texture.prefetch_depth, structure::kTextureAddressLatency),
      misses_(scheduler, "texture", "misses", config.texture.max_misses),
      order_(scheduler, "texture", "order", jobs_.capacity() + prefetch_.capacity()),
      issue_(*this, scheduler, "texture", "issue", wiring_.in),
      tags_(*this, scheduler, "texture", "tags", jobs_),
      gather_(*this, scheduler),
      miss_probe_(scheduler.waveform(), "texture", "miss", 1),
      miss_address_probe_(scheduler.waveform(), "texture", "miss_address", 32) {
    for (std::uint32_t bank = 0; bank < kTextureBanks; ++bank) {
        banks_.emplace_back(config.texture.cache_kib * 1024 / hw::kLineBytes / kTextureBanks,
                            config.texture.cache_ways);
    }
}

/// A cycle for each of a token's `jobs`, or one if it has none. Returns how many tokens it finished, up to `most`.
template <bool kWatched>
std::uint32_t TimedTexture::issue_burst(std::uint32_t jobs, std::uint32_t most) {
    Held<kWatched, Occupancy> issue(issue_);
    Held<kWatched, Link> in(wiring_.in);
    Held<kWatched, Link> order(order_);
    most = std::min(most, in.size());
    if (jobs == 0) {
        const std::uint32_t count = std::min(most, order.places());
        pass_on_each(issue, count, in, order);
        return count;
    }
    Held<kWatched, Link> to_tags(jobs_);
    std::uint32_t count = 0;
    while (count != most && !to_tags.full()) {
        if (jobs_issued_ + 1 != jobs) {
            to_tags.push(issue.occupy(in.ready_at(), 1, to_tags.room_at()));
            ++jobs_issued_;
            continue;
        }
        if (order.full()) {
            break;
        }
        const Cycle cycle = issue.occupy(in.ready_at(), 1, std::max(to_tags.room_at(), order.room_at()));
        to_tags.push(cycle);
        order.push(cycle);
        in.pop(cycle);
        jobs_issued_ = 0;
        ++count;
    }
    return count;
}

/// A sync empties the tags, so earlier jobs must have passed them.
bool TimedTexture::issue_sync(hw::packet::Sync sync) {
    Cycle jobs_done = 0;
    if (!jobs_.when_empty(issue_, jobs_done) || !order_.has_room(issue_)) {
        return false;
    }
    const Cycle cycle = issue_.occupy(wiring_.in.ready_at(), 1, order_.room_at(), jobs_done);
    wiring_.in.pop(cycle);
    order_.push(cycle);
    if (sync.textures) {
        std::ranges::for_each(banks_, &CacheTags::clear);
        served_last_ = ~Words{};
        if (policy_ != nullptr) {
            policy_->emptied(cycle);
        }
    }
    return true;
}

[[gnu::flatten]] void TimedTexture::advance_issue() {
    while (wiring_.in.has_token(issue_)) {
        TextureToken& tokens = wiring_.work.tokens.front();
        std::uint32_t count = 1;
        if (tokens.kind != Kind::kSync) {
            count = wiring_.in.watched() ? issue_burst<true>(tokens.jobs, tokens.count)
                                         : issue_burst<false>(tokens.jobs, tokens.count);
        } else if (!issue_sync(tokens.sync)) {
            return;
        }
        if (count != 0) {
            in_order_.push(tokens);
            in_order_.back().count = count;
        }
        tokens.count -= count;
        if (tokens.count == 0) {
            wiring_.work.tokens.pop();
        } else if (!wiring_.in.has_token(issue_) || (tokens.jobs != 0 && !jobs_.has_room(issue_)) ||
                   !order_.has_room(issue_)) {
            return;
        }
    }
}

/// The slot of a bank that a line replaces. The policy numbers the sets of all banks through.
std::uint32_t TimedTexture::victim(Cycle now, std::uint32_t bank, std::uint32_t tag) {
    const CacheTags::View& cache = banks_[bank].view();
    const std::uint32_t set = cache.set_of(tag);
    if (policy_ == nullptr) {
        return cache.take_slot(set);
    }
    const std::uint32_t way = policy_->victim(now, bank << cache.set_bits | set);
    if (way >= cache.ways) {
        throw std::out_of_range("the replacement policy chose way " + std::to_string(way) + ", but the cache has " +
                                std::to_string(cache.ways));
    }
    return set * cache.ways + way;
}

[[gnu::noinline]] void TimedTexture::tell_policy(Cycle now, const Gather& gather) {
    for (std::uint32_t left = gather.banks; left != 0; left &= left - 1) {
        const std::uint32_t bank = std::countr_zero(left);
        const CacheTags::View& cache = banks_[bank].view();
        const std::uint32_t tag = gather.line[bank] / kTextureBanks;
        const std::uint32_t set = cache.set_of(tag);
        policy_->used(now, bank << cache.set_bits | set, cache.find(set, tag) % cache.ways);
    }
}

/// A cycle for each line that misses. A line that its bank served last is still there, and is not looked for.
bool TimedTexture::request_misses(const Gather& gather) {
    LinkOf<std::uint32_t>& requests = wiring_.memory.requests;
    const auto lines = load<Words>(gather.line.data());
    for (std::uint32_t left = gather.banks & mask_of(Words(lines != served_last_)); left != 0; left &= left - 1) {
        const int bank = std::countr_zero(left);
        const std::uint32_t line = gather.line[bank];
        if (banks_[bank].holds(line / kTextureBanks)) {
            continue;
        }
        if (!prefetch_.has_room(tags_) || !misses_.has_room(tags_) || !requests.has_room(tags_)) {
            return false;
        }
        const Cycle cycle =
            tags_.occupy(jobs_.ready_at(), 1, std::max({prefetch_.room_at(), misses_.room_at(), requests.room_at()}));
        banks_[bank].put(victim(cycle, bank, line / kTextureBanks), line / kTextureBanks);
        prefetch_.push(cycle, {.fill = true});
        misses_.push(cycle);
        requests.push(cycle, line);
        ++miss_count_;
        miss_probe_.pulse(cycle);
        miss_address_probe_.set(cycle, line * hw::kLineBytes);
    }
    served_last_ = merge(lanes_of(gather.banks), lines, served_last_);
    return true;
}

/// A cycle for each gather.
[[gnu::flatten]] void TimedTexture::advance_tags() {
    for (WorkQueue<Gather>& gathers = wiring_.work.gathers; jobs_.has_token(tags_); gathers.pop()) {
        const Gather& gather = gathers.front();
        if (!request_misses(gather) || !prefetch_.has_room(tags_)) {
            return;
        }
        const Cycle cycle = occupy_or_share(tags_, jobs_.ready_at(), gather.cycles == 0 ? 0 : 1, prefetch_.room_at());
        prefetch_.push(cycle, {false, gather.cycles, gather.ends});
        if (policy_ != nullptr) [[unlikely]] {
            tell_policy(cycle, gather);
        }
        if (gather.ends >= Ends::kJob) {
            jobs_.pop(cycle);
        }
        line_reads_ += lane_count(gather.banks);
        samples_ += gather.ends != Ends::kNothing && gather.banks != 0 ? 1 : 0;
        conflict_cycles_ += gather.ends == Ends::kNothing ? 1 : 0;
    }
}

/// A token that goes round the palette RAM may not overtake what is in it.
bool TimedTexture::wait_for_palette() {
    Cycle emptied = 0;
    if (!wiring_.lookups.when_empty(gather_, emptied)) {
        return false;
    }
    if (const Cycle start = std::max(gather_.free_at(), order_.ready_at()); emptied > start) {
        gather_.occupy(start, 0, 0, emptied);
        palette_wait_cycles_ += emptied - start;
    }
    return true;
}

template <bool kWatched>
std::uint32_t TimedTexture::plain_burst(std::uint32_t most) {
    Held<kWatched, Occupancy> gather(gather_);
    Held<kWatched, Link> order(order_);
    Held<kWatched, Link> out(wiring_.out);
    const std::uint32_t count = std::min(most, out.places());
    pass_on_each(gather, count, order, out);
    return count;
}

/// These two count their tokens down, and return false if they are stuck.
bool TimedTexture::pass_plain(std::uint32_t& tokens) {
    tokens -= wiring_.out.watched() ? plain_burst<true>(tokens) : plain_burst<false>(tokens);
    return tokens == 0 || wiring_.out.has_room(gather_);
}

bool TimedTexture::gather_quads(bool paletted, std::uint32_t& quads) {
    while (quads != 0) {
        if (!prefetch_.has_token(gather_)) {
            return false;
        }
        const Access access = prefetch_.front();
        const Cycle arrival = std::max(order_.ready_at(), prefetch_.ready_at());
        Cycle cycle = 0;
        if (access.fill) {
            Link& answers = wiring_.memory.answers;
            if (!answers.has_token(gather_)) {
                return false;
            }
            const Cycle start = std::max(gather_.free_at(), arrival);
            cycle = gather_.occupy(start, 1, 0, answers.ready_at());
            miss_cycles_ += cycle - start;
            answers.pop(cycle);
            misses_.pop(cycle);
        } else if (access.ends < (paletted ? Ends::kSample : Ends::kQuad)) {
            cycle = occupy_or_share(gather_, arrival, access.cycles, 0);
        } else {
            Link& next = paletted ? wiring_.lookups : wiring_.out;
            if (!next.has_room(gather_)) {
                return false;
            }
            cycle = occupy_or_share(gather_, arrival, access.cycles, next.room_at());
            paletted ? wiring_.lookups.push(cycle, access.ends == Ends::kQuad) : next.push(cycle);
        }
        prefetch_.pop(cycle);
        if (access.ends == Ends::kQuad) {
            order_.pop(cycle);
            --quads;
        }
    }
    return true;
}

[[gnu::flatten]] void TimedTexture::advance_gather() {
    for (; order_.has_token(gather_); in_order_.pop()) {
        TextureToken& tokens = in_order_.front();
        if (tokens.kind != Kind::kPaletted && !wait_for_palette()) {
            return;
        }
        if (tokens.kind == Kind::kOwnRegister) {
            for (; tokens.count != 0; --tokens.count) {
                take<1>(gather_, 1, order_);
            }
        } else if (tokens.jobs != 0 ? !gather_quads(tokens.kind == Kind::kPaletted, tokens.count)
                                    : !pass_plain(tokens.count)) {
            return;
        }
        if (tokens.sync.palettes) {
            wiring_.invalidate_palette(tokens.changed);
        }
    }
}

Cycle TimedTexture::GatherStage::input_since() const {
    const bool needs_access = !owner_.order_.empty() && owner_.in_order_.front().jobs != 0;
    return std::max(owner_.order_.next_ready(), needs_access ? owner_.prefetch_.next_ready() : 0);
}

void TimedTexture::report(BlockStats& stats) const {
    stats.stages = {issue_.stats(), tags_.stats(), gather_.stats()};
    stats.queues = {jobs_.stats(), prefetch_.stats(), misses_.stats(), order_.stats(), wiring_.out.stats()};
    stats.counters = {
        {"samples", "quads", "Levels sampled, summed over quads and units", samples_},
        {"cache_hits", "lines", "Lines found in the cache", line_reads_ - miss_count_},
        {"cache_misses", "lines", "Lines fetched from memory", miss_count_},
        {"conflict_cycles", "cycles", "Gathers repeated for two lines in one bank", conflict_cycles_},
        {"miss_cycles", "cycles", "Waiting for memory, which prefetching did not hide", miss_cycles_},
        {"palette_wait_cycles", "cycles", "Other work waiting behind paletted quads", palette_wait_cycles_}};
}

}  // namespace ochre::model
