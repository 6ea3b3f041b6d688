#include "model/device/hidden_run.hpp"

#include "model/timing/steps.hpp"

namespace ochre::model {
namespace {

using namespace surface_flags;

constexpr std::uint32_t kBurstQuads = 128;

/// A fetch is granted only if more quads are at hand than the cycles that it waits for the DRAM.
constexpr std::uint32_t kSpareQuads = 32;

/// By value: GCC compiles a nested std::max to branches here.
Cycle later(Cycle a, Cycle b) { return a > b ? a : b; }

}  // namespace

/// The queues before the depth half stay full, and those in it empty.
class HiddenRun::Burst {
public:
    explicit Burst(const HiddenRun& run)
        : depth_(run.depth_),
          memory_(run.memory_),
          walk_work_(run.rasterizer_.wiring_.work.walk),
          walker_(run.rasterizer_.walk_),
          texture_(run.texture_.tags_),
          tags_(depth_.tag_stage_),
          data_(depth_.data_stage_),
          walked_(run.rasterizer_.wiring_.out),
          shaded_(depth_.wiring_.in),
          prefetch_(depth_.prefetch_),
          misses_(depth_.misses_),
          requests_(depth_.wiring_.reads.requests) {}

    /// Takes a miss through the tags, the DRAM and the data. Returns false, having done nothing, if something else
    /// could come in between: before `undisturbed_until`, or once the tags have taken `at_hand` more quads.
    bool fetch(std::uint32_t line, std::uint32_t evicted, std::uint32_t at_hand, Cycle undisturbed_until) {
        const Cycle room = later(later(prefetch_.room_at(), misses_.room_at()), requests_.room_at());
        const Cycle asked = later(later(tags_.free_at(), shaded_.ready_at()), room);
        const Cycle granted = later(asked + 1, memory_.soonest_grant());
        if (granted >= undisturbed_until || granted > asked + at_hand || depth_.evicted_.may_hold(line) ||
            depth_.written_back_.may_hold(line)) {
            return false;
        }
        prefetch_.push(tags_.occupy(shaded_.ready_at(), 1, asked));
        misses_.push(asked);
        depth_.evicted_.add(evicted);
        requests_.push(asked);
        requests_.pop(granted);

        const Cycle start = later(data_.free_at(), asked + structure::kAddressLatency);
        const Cycle filled = data_.occupy(start, 1, 0, memory_.read_unopposed(granted, kDepthReadPort, line) + 1);
        prefetch_.pop(filled);
        misses_.pop(filled);
        depth_.counters_.miss_cycles += filled - start;
        ++depth_.counters_.misses;
        ++depth_.counters_.fills;
        return true;
    }

    /// The depth half takes some quads, and the stages before it fill their places.
    template <int kQuads>
    void pass(std::uint32_t cycles) {
        pass_on<kQuads>(tags_, 1, shaded_, prefetch_);
        take<kQuads>(data_, cycles, prefetch_);
        pass_on<kQuads>(texture_, 1, walked_, shaded_);
        if (WalkWork& run = walk_work_.front(); run.tokens > kQuads && run.idle_cycles == 0) {
            run.tokens -= kQuads;
            return send(walker_, kQuads, run.cycles_each, walked_);
        }
        for (int i = 0; i < kQuads; ++i) {
            WalkWork& run = walk_work_.front();
            send(walker_, 1, std::exchange(run.idle_cycles, 0) + run.cycles_each, walked_);
            walk_work_.pop(--run.tokens == 0 ? 1 : 0);
        }
    }

private:
    SurfacePipe& depth_;
    TimedMemory& memory_;
    WorkQueue<WalkWork>& walk_work_;
    Occupancy::Burst walker_;
    Occupancy::Burst texture_;
    Occupancy::Burst tags_;
    Occupancy::Burst data_;
    Link::Burst walked_;
    Link::Burst shaded_;
    Link::Burst prefetch_;
    Link::Burst misses_;
    Link::Burst requests_;
};

HiddenRun::HiddenRun(const Scheduler& scheduler, TimedRasterizer& rasterizer, TimedTexture& texture, SurfacePipe& depth,
                     TimedMemory& memory)
    : scheduler_(scheduler), rasterizer_(rasterizer), texture_(texture), depth_(depth), memory_(memory) {
    if (depth.prefetch_.capacity() < 4) {
        return;  // The quads of a line would not fit in it.
    }
    for (Link* link : std::initializer_list<Link*>{&rasterizer.wiring_.out, &depth.wiring_.in, &depth.misses_,
                                                   &depth.wiring_.reads.requests}) {
        link->allow_bursts_of(kBurstQuads);
    }
    depth.prefetch_.allow_bursts_of(2 * kBurstQuads);  // Each quad may miss.
    depth.shortcut_ = [this] { run(); };
}

bool HiddenRun::can_start() const {
    const Link& walked = rasterizer_.wiring_.out;
    const Link& shaded = depth_.wiring_.in;
    return shaded.full() && walked.full() && texture_.wiring_.work.tokens.front().kind == TextureToken::Kind::kPlain &&
           rasterizer_.ready_.next_ready() <= rasterizer_.walk_.free_at() && !rasterizer_.cost_listener_ &&
           !walked.watched() && !shaded.watched() && !depth_.wiring_.reads.requests.watched();
}

/// How many quads the walker and the texture block can send before the last of a primitive, or the last untextured one.
/// After either, another stage could move.
std::uint32_t HiddenRun::quads_at_hand() const {
    const std::uint32_t most = std::min(texture_.wiring_.work.tokens.front().count, kBurstQuads + kSpareQuads);
    std::uint32_t quads = 0;
    for (std::size_t i = 0; quads < most; ++i) {
        const WalkWork& run = rasterizer_.wiring_.work.walk[i];
        quads += run.tokens;
        if (run.last || run.tokens == 0) {
            break;
        }
    }
    return std::max(std::min(quads, most), 1U) - 1;
}

/// Returns true if only the length of a burst stopped it.
OCHRE_KERNEL bool HiddenRun::take_steps(std::uint32_t at_hand, Cycle undisturbed_until) {
    constexpr std::uint32_t kMiss = CachePlan::kMiss;
    const std::uint32_t spare = at_hand - std::min(at_hand, kBurstQuads);
    const CacheStep* step = depth_.plan_.tags;
    std::uint32_t left = at_hand;
    for (Burst burst(*this); left >= spare + 4;) {
        if (step->flags() == (kMiss | kReads) && burst.fetch(step[1].line(), step->line(), left, undisturbed_until)) {
            ++step;
        }
        if (step->has(kMiss | kForwards | SurfacePipe::kRare)) {
            break;
        }
        if (step->has(kFourTimes)) {
            burst.pass<4>(step->cycles());
            step += 4;
            left -= 4;
        } else {
            burst.pass<1>(step++->cycles());
            --left;
        }
    }
    depth_.plan_.tags = depth_.plan_.data = step;
    texture_.wiring_.work.tokens.front().count -= at_hand - left;
    return spare != 0 && left < spare + 4;
}

void HiddenRun::run() {
    if (!can_start()) {
        return;
    }
    if (const Cycle undisturbed_until = scheduler_.undisturbed_until(); undisturbed_until != 0) {
        while (take_steps(quads_at_hand(), undisturbed_until)) {
        }
    }
}

}  // namespace ochre::model
