#include "model/texture/timed_texture.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

namespace {

using Ends = Gather::Ends;
using Kind = TextureToken::Kind;

template <typename Steps>
Cycle occupy_or_share(Steps& stage, Cycle arrival, std::uint32_t cycles, Cycle room) {
    return cycles == 0 ? stage.skip(arrival, room) : stage.occupy(arrival, cycles, room);
}

}  // namespace

TimedTexture::TimedTexture(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                           Wiring wiring)
    : TimedBlock(name),
      wiring_(std::move(wiring)),
      tags_of_banks_(config.texture.cache_kib * 1024 / hw::kLineBytes, config.texture.cache_ways),
      bank_set_bits_(tags_of_banks_.view().set_bits - std::countr_zero(kTextureBanks)),
      jobs_(scheduler, "texture", "jobs", structure::kJobQueueDepth, structure::kJobLatency),
      prefetch_(scheduler, "texture", "prefetch", config.texture.prefetch_depth, structure::kTextureAddressLatency),
      misses_(scheduler, "texture", "misses", config.texture.max_misses),
      order_(scheduler, "texture", "order", jobs_.capacity() + prefetch_.capacity()),
      issue_(*this, scheduler, "texture", "issue", wiring_.in),
      tags_(*this, scheduler, "texture", "tags", jobs_),
      gather_(*this, scheduler),
      miss_probe_(scheduler.waveform(), "texture", "miss", 1),
      miss_address_probe_(scheduler.waveform(), "texture", "miss_address", 32) {}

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
        tags_of_banks_.clear();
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

/// The slot that a line replaces.
std::uint32_t TimedTexture::victim(Cycle now, std::uint32_t set) {
    const CacheTags::View& cache = tags_of_banks_.view();
    if (policy_ == nullptr) {
        return cache.take_slot(set);
    }
    const std::uint32_t way = policy_->victim(now, set);
    if (way >= cache.ways) {
        throw std::out_of_range("the replacement policy chose way " + std::to_string(way) + ", but the cache has " +
                                std::to_string(cache.ways));
    }
    return set * cache.ways + way;
}

[[gnu::noinline]] void TimedTexture::tell_policy(Cycle now, const Gather& gather) {
    const CacheTags::View& cache = tags_of_banks_.view();
    for (std::uint32_t left = gather.banks; left != 0; left &= left - 1) {
        const std::uint32_t bank = std::countr_zero(left);
        const std::uint32_t tag = gather.line[bank] / kTextureBanks;
        const std::uint32_t set = set_of(bank, tag);
        policy_->used(now, set, cache.find(set, tag) % cache.ways);
    }
}

/// A bit for each bank that lacks its line.
std::uint32_t TimedTexture::missing_lines(const Gather& gather) const {
    const CacheTags::View& cache = tags_of_banks_.view();
    const Words tags = load<Words>(gather.line.data()) / kTextureBanks;
    return gather.banks & ~cache.holds_each(set_of(Words{0, 1, 2, 3}, tags), tags);
}

/// A cycle for each of those.
template <typename Tags, typename Out>
bool TimedTexture::request_misses(const Gather& gather, std::uint32_t banks, Tags& tags, Cycle arrival, Out& prefetch) {
    LinkOf<std::uint32_t>& requests = wiring_.memory.requests;
    for (; banks != 0; banks &= banks - 1) {
        const std::uint32_t bank = std::countr_zero(banks);
        const std::uint32_t line = gather.line[bank];
        if (prefetch.full() || !misses_.has_room(tags_) || !requests.has_room(tags_)) {
            return false;
        }
        const Cycle cycle =
            tags.occupy(arrival, 1, std::max({prefetch.room_at(), misses_.room_at(), requests.room_at()}));
        tags_of_banks_.put(victim(cycle, set_of(bank, line / kTextureBanks)), line / kTextureBanks);
        prefetch.push(cycle, {.fill = true});
        misses_.push(cycle);
        requests.push(cycle, line);
        ++miss_count_;
        miss_probe_.pulse(cycle);
        miss_address_probe_.set(cycle, line * hw::kLineBytes);
    }
    return !prefetch.full();
}

/// A cycle for each gather. Returns false if a miss has to wait.
template <bool kWatched>
bool TimedTexture::tag_burst() {
    Held<kWatched, Occupancy> tags(tags_);
    Held<kWatched, Link> jobs(jobs_);
    Held<kWatched, LinkOf<Access>> prefetch(prefetch_);
    const Gather* const first = &wiring_.work.gathers.front();
    const Gather* const end = first + wiring_.work.gathers.first(prefetch.places()).size();
    const Gather* gather = first;
    for (; gather != end && !jobs.empty(); ++gather) {
        if (const std::uint32_t missing = missing_lines(*gather); missing != 0 || prefetch.full()) [[unlikely]] {
            if (!request_misses(*gather, missing, tags, jobs.ready_at(), prefetch)) {
                break;
            }
        }
        const Cycle cycle = occupy_or_share(tags, jobs.ready_at(), gather->cycles == 0 ? 0 : 1, prefetch.room_at());
        prefetch.push(cycle, {false, gather->cycles, gather->ends});
        if (kWatched && policy_ != nullptr) {
            tell_policy(cycle, *gather);
        }
        if (gather->ends >= Ends::kJob) {
            jobs.pop(cycle);
        }
        line_reads_ += lane_count(gather->banks);
        samples_ += gather->ends != Ends::kNothing && gather->banks != 0 ? 1 : 0;
        conflict_cycles_ += gather->ends == Ends::kNothing ? 1 : 0;
    }
    wiring_.work.gathers.pop(gather - first);
    return gather == end || jobs.empty() || prefetch.full();
}

[[gnu::flatten]] void TimedTexture::advance_tags() {
    while (jobs_.has_token(tags_) && prefetch_.has_room(tags_)) {
        if (!(jobs_.watched() || policy_ != nullptr ? tag_burst<true>() : tag_burst<false>())) {
            return;
        }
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

/// `next` takes a quad, or each of its samples if it is the palette RAM's queue.
template <bool kWatched, typename Next>
void TimedTexture::gather_burst(Next& next_link, std::uint32_t& quads) {
    constexpr bool kPaletted = !std::is_same_v<Next, Link>;
    Held<kWatched, Occupancy> gather(gather_);
    Held<kWatched, Link> order(order_);
    Held<kWatched, LinkOf<Access>> prefetch(prefetch_);
    Held<kWatched, Next> next(next_link);
    std::uint32_t left = quads;
    while (left != 0 && !prefetch.empty()) {
        const Access access = prefetch.front();
        const Cycle arrival = std::max(order.ready_at(), prefetch.ready_at());
        Cycle cycle = 0;
        if (access.fill) {
            Link& answers = wiring_.memory.answers;
            if (!answers.has_token(gather_)) {
                break;
            }
            const Cycle start = std::max(gather.free_at(), arrival);
            cycle = gather.occupy(start, 1, 0, answers.ready_at());
            miss_cycles_ += cycle - start;
            answers.pop(cycle);
            misses_.pop(cycle);
        } else if (access.ends < (kPaletted ? Ends::kSample : Ends::kQuad)) {
            cycle = occupy_or_share(gather, arrival, access.cycles, 0);
        } else if (next.full()) {
            break;
        } else {
            cycle = occupy_or_share(gather, arrival, access.cycles, next.room_at());
            if constexpr (kPaletted) {
                next.push(cycle, access.ends == Ends::kQuad);
            } else {
                next.push(cycle);
            }
            if (access.ends == Ends::kQuad) {
                order.pop(cycle);
                --left;
            }
        }
        prefetch.pop(cycle);
    }
    quads = left;
}

template <typename Next>
bool TimedTexture::gather_quads(Next& next, std::uint32_t& quads) {
    next.watched() ? gather_burst<true>(next, quads) : gather_burst<false>(next, quads);
    // If it waits for memory, it has said so.
    if (quads != 0 && prefetch_.has_token(gather_) && !prefetch_.front().fill) {
        next.has_room(gather_);
    }
    return quads == 0;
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
        } else if (!(tokens.jobs == 0                 ? pass_plain(tokens.count)
                     : tokens.kind == Kind::kPaletted ? gather_quads(wiring_.lookups, tokens.count)
                                                      : gather_quads(wiring_.out, tokens.count))) {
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
