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
      wiring_(wiring),
      banks_(kTextureBanks,
             CacheTags(config.texture.cache_kib * 1024 / hw::kLineBytes / kTextureBanks, config.texture.cache_ways)),
      prefetch_(scheduler, "texture", "prefetch", config.texture.prefetch_depth, structure::kAddressLatency),
      misses_(scheduler, "texture", "misses", config.texture.max_misses),
      tags_(*this, scheduler, "texture", "tags", wiring_.in),
      gather_(*this, scheduler, "texture", "gather", prefetch_),
      miss_probe_(scheduler.waveform(), "texture", "miss", 1),
      miss_address_probe_(scheduler.waveform(), "texture", "miss_address", 32) {}

/// With no unit on, tokens go round the cache.
[[gnu::flatten]] bool TimedTexture::pass_plain() {
    std::uint32_t& count = wiring_.work.tokens.front().count;
    count = Steps(tags_, wiring_.in, wiring_.out).pass_on(count);
    wiring_.out.let_sender_doze(std::min(count, wiring_.in.quiet_tokens) > wiring_.out.capacity());
    return count == 0;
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
        }
        if (sync.palettes) {
            wiring_.palette_ram.invalidate(token.changed);
        }
    }
    wiring_.work.tokens.front().count = 0;
    return true;
}

/// A cycle for each line that misses, and one for the gather.
bool TimedTexture::look_up_tags(bool paletted) {
    const Gather& gather = wiring_.work.gathers.front();
    LinkOf<std::uint32_t>& requests = wiring_.memory.requests;
    for (std::uint32_t left = gather.banks; left != 0; left &= left - 1) {
        const int bank = std::countr_zero(left);
        const std::uint32_t line = gather.line[bank];
        if (banks_[bank].find(line / kTextureBanks) != CacheTags::kNone) {
            continue;
        }
        if (!prefetch_.has_room(tags_) || !misses_.has_room(tags_) || !requests.has_room(tags_)) {
            return false;
        }
        const Cycle cycle = tags_.occupy(wiring_.in.ready_at(), 1,
                                         std::max({prefetch_.room_at(), misses_.room_at(), requests.room_at()}));
        banks_[bank].insert(line / kTextureBanks);
        prefetch_.push(cycle, {.fill = true});
        misses_.push(cycle);
        requests.push(cycle, line);
        ++miss_count_;
        miss_probe_.pulse(cycle);
        miss_address_probe_.set(cycle, line * hw::kLineBytes);
    }
    if (!prefetch_.has_room(tags_)) {
        return false;
    }
    using Next = Access::Next;
    const Next next = gather.ends_quad                 ? (paletted ? Next::kLastLookup : Next::kOut)
                      : gather.ends_sample && paletted ? Next::kLookup
                                                       : Next::kNowhere;
    const Cycle cycle =
        occupy_or_share(tags_, wiring_.in.ready_at(), std::min<std::uint32_t>(gather.cycles, 1), prefetch_.room_at());
    prefetch_.push(cycle, {false, gather.cycles, next});
    if (gather.ends_quad) {
        wiring_.in.pop(cycle);
        --wiring_.work.tokens.front().count;
    }
    line_reads_ += lane_count(gather.banks);
    samples_ += gather.ends_sample && gather.banks != 0 ? 1 : 0;
    conflict_cycles_ += gather.ends_sample ? 0 : 1;
    wiring_.work.gathers.pop();
    return true;
}

void TimedTexture::advance_tags() {
    while (wiring_.in.has_token(tags_)) {
        const TextureToken& token = wiring_.work.tokens.front();
        const bool stepped = token.kind == Kind::kPlain      ? pass_plain()
                             : token.kind <= Kind::kPaletted ? look_up_tags(token.kind == Kind::kPaletted)
                                                             : drain(token);
        if (!stepped) {
            return;
        }
        if (token.count == 0) {
            wiring_.work.tokens.pop();
        }
    }
}

void TimedTexture::advance_gather() {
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
