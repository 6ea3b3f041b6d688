#include "model/texture/timed_texture.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {

namespace {

using Kind = TextureToken::Kind;

Cycle occupy_or_share(Stage& stage, Cycle arrival, std::uint32_t cycles, Cycle room) {
    return cycles == 0 ? stage.skip(arrival, room) : stage.occupy(arrival, cycles, room);
}

}  // namespace

TimedTexture::TimedTexture(const sc_core::sc_module_name& name, Scheduler& scheduler, const Config& config,
                           Wiring wiring)
    : TimedBlock(name),
      wiring_(std::move(wiring)),
      prefetch_(scheduler, "texture", "prefetch", config.texture.prefetch_depth, structure::kTextureAddressLatency),
      misses_(scheduler, "texture", "misses", config.texture.max_misses),
      tags_(*this, scheduler, "texture", "tags", wiring_.in),
      gather_(*this, scheduler, "texture", "gather", prefetch_),
      miss_probe_(scheduler.waveform(), "texture", "miss", 1),
      miss_address_probe_(scheduler.waveform(), "texture", "miss_address", 32) {
    for (std::uint32_t bank = 0; bank < kTextureBanks; ++bank) {
        banks_.emplace_back(config.texture.cache_kib * 1024 / hw::kLineBytes / kTextureBanks,
                            config.texture.cache_ways);
    }
}

/// With no unit on, tokens go round the cache.
template <bool kWatched>
std::uint32_t TimedTexture::plain_burst(std::uint32_t most) {
    Held<kWatched, Occupancy> tags(tags_);
    Held<kWatched, Link> in(wiring_.in);
    Held<kWatched, Link> out(wiring_.out);
    const std::uint32_t count = std::min({most, in.size(), out.places()});
    pass_on_each(tags, count, in, out);
    return count;
}

bool TimedTexture::pass_plain() {
    std::uint32_t& count = wiring_.work.tokens.front().count;
    count -= wiring_.in.watched() || wiring_.out.watched() ? plain_burst<true>(count) : plain_burst<false>(count);
    return count == 0 || (wiring_.in.has_token(tags_) && wiring_.out.has_room(tags_));
}

bool TimedTexture::drain(const TextureToken& token) {
    const bool sends = token.kind == Kind::kSync;
    Cycle drained = 0;
    if (!prefetch_.when_empty(tags_, drained) || !wiring_.lookups.when_empty(tags_, drained) ||
        !wiring_.out.when_pipeline_empty(tags_, drained)) {
        return false;
    }
    const Cycle cycle = tags_.occupy(wiring_.in.ready_at(), 1, 0, drained);
    wiring_.in.pop(cycle);
    if (sends) {
        wiring_.out.push(cycle);
        const auto sync = hw::packet::Sync::unpack(token.count);
        if (sync.textures) {
            std::ranges::for_each(banks_, &CacheTags::clear);
            served_last_ = ~Words{};
            if (policy_ != nullptr) {
                policy_->emptied(cycle);
            }
        }
        if (sync.palettes) {
            wiring_.invalidate_palette(token.changed);
        }
    }
    wiring_.work.tokens.front().count = 0;
    return true;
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
        const Cycle cycle = tags_.occupy(wiring_.in.ready_at(), 1,
                                         std::max({prefetch_.room_at(), misses_.room_at(), requests.room_at()}));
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

/// A cycle for each gather of `quads`, which it counts down. Returns false if it is stuck.
bool TimedTexture::look_up_tags(bool paletted, std::uint32_t& quads) {
    using Next = Access::Next;
    Link& in = wiring_.in;
    for (WorkQueue<Gather>& gathers = wiring_.work.gathers; quads != 0; gathers.pop()) {
        const Gather& gather = gathers.front();
        if (!in.has_token(tags_) || !request_misses(gather) || !prefetch_.has_room(tags_)) {
            return false;
        }
        const Next next = gather.ends_quad                 ? (paletted ? Next::kLastLookup : Next::kOut)
                          : gather.ends_sample && paletted ? Next::kLookup
                                                           : Next::kNowhere;
        const Cycle cycle = occupy_or_share(tags_, in.ready_at(), gather.cycles == 0 ? 0 : 1, prefetch_.room_at());
        prefetch_.push(cycle, {false, gather.cycles, next});
        if (policy_ != nullptr) [[unlikely]] {
            tell_policy(cycle, gather);
        }
        if (gather.ends_quad) {
            in.pop(cycle);
            --quads;
        }
        line_reads_ += lane_count(gather.banks);
        samples_ += gather.ends_sample && gather.banks != 0 ? 1 : 0;
        conflict_cycles_ += gather.ends_sample ? 0 : 1;
    }
    return true;
}

[[gnu::flatten]] void TimedTexture::advance_tags() {
    while (wiring_.in.has_token(tags_)) {
        TextureToken& token = wiring_.work.tokens.front();
        const bool stepped = token.kind == Kind::kPlain      ? pass_plain()
                             : token.kind <= Kind::kPaletted ? look_up_tags(token.kind == Kind::kPaletted, token.count)
                                                             : drain(token);
        if (!stepped) {
            return;
        }
        if (token.count == 0) {
            wiring_.work.tokens.pop();
        }
    }
}

[[gnu::flatten]] void TimedTexture::advance_gather() {
    using Next = Access::Next;
    while (prefetch_.has_token(gather_)) {
        const Access access = prefetch_.front();
        Cycle cycle = 0;
        if (access.fill) {
            Link& answers = wiring_.memory.answers;
            if (!answers.has_token(gather_)) {
                return;
            }
            const Cycle start = std::max(gather_.free_at(), prefetch_.ready_at());
            cycle = gather_.occupy(start, 1, 0, answers.ready_at());
            miss_cycles_ += cycle - start;
            answers.pop(cycle);
            misses_.pop(cycle);
        } else if (access.next == Next::kNowhere) {
            cycle = occupy_or_share(gather_, prefetch_.ready_at(), access.cycles, 0);
        } else {
            Link& next = access.next == Next::kOut ? wiring_.out : wiring_.lookups;
            if (!next.has_room(gather_)) {
                return;
            }
            cycle = occupy_or_share(gather_, prefetch_.ready_at(), access.cycles, next.room_at());
            access.next == Next::kOut ? next.push(cycle)
                                      : wiring_.lookups.push(cycle, access.next == Next::kLastLookup);
        }
        prefetch_.pop(cycle);
    }
}

void TimedTexture::report(BlockStats& stats) const {
    stats.stages = {tags_.stats(), gather_.stats()};
    stats.queues = {prefetch_.stats(), misses_.stats(), wiring_.out.stats()};
    stats.counters = {{"samples", "quads", "Levels sampled, summed over quads and units", samples_},
                      {"cache_hits", "lines", "Lines found in the cache", line_reads_ - miss_count_},
                      {"cache_misses", "lines", "Lines fetched from memory", miss_count_},
                      {"conflict_cycles", "cycles", "Gathers repeated for two lines in one bank", conflict_cycles_},
                      {"miss_cycles", "cycles", "Waiting for memory, which prefetching did not hide", miss_cycles_}};
}

}  // namespace ochre::model
