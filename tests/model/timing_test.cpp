// The parts of the timed model, against a clocked simulation and against arithmetic by hand.
#include <gtest/gtest.h>

#include <deque>
#include <random>

#include "model/memory/cache_tags.hpp"
#include "model/memory/dram.hpp"
#include "model/palette_ram/lookup.hpp"
#include "model/rop/recent_lines.hpp"

namespace ochre::model {
namespace {

using Costs = std::vector<std::uint32_t>;

/// A sender and a receiver that spend given cycles on each token, with pipeline registers and a FIFO between, stepped
/// one clock at a time. Returns the cycle in which the receiver takes each token.
std::vector<Cycle> clocked(const Costs& send, const Costs& take, std::uint32_t depth, std::uint32_t latency) {
    std::vector<Cycle> taken;
    std::deque<bool> full(latency - 1);
    std::uint32_t level = 0;
    std::uint32_t sent = 0;
    std::uint32_t send_spent = 0;
    std::uint32_t take_spent = 0;
    for (Cycle cycle = 0; taken.size() < take.size(); ++cycle) {
        const bool fifo_ready = level < depth;
        if (level > 0 && ++take_spent == take[taken.size()]) {
            taken.push_back(cycle);
            take_spent = 0;
            --level;
        }
        const auto offer = [&](std::size_t place) {
            const bool ready = place == full.size() ? fifo_ready : !full[place];
            if (ready && place == full.size()) {
                ++level;
            } else if (ready) {
                full[place] = true;
            }
            return ready;
        };
        for (std::size_t place = full.size(); place-- > 0;) {
            full[place] = full[place] && !offer(place + 1);
        }
        if (sent < send.size() && ++send_spent >= send[sent] && offer(0)) {
            ++sent;
            send_spent = 0;
        }
    }
    return taken;
}

struct End final : Stage {
    End(Scheduler& scheduler, Link& joined, const Costs& cycles, bool sender)
        : Stage(scheduler, "test", "end"), link(joined), costs(cycles), sends(sender) {}

    void advance() override {
        while (done.size() < costs.size() && (sends ? link.has_room(*this) : link.has_token(*this))) {
            done.push_back(occupy(sends ? 0 : link.ready_at(), costs[done.size()], sends ? link.room_at() : 0));
            sends ? link.push(done.back()) : link.pop(done.back());
        }
    }

    Link& link;
    const Costs& costs;
    bool sends;
    std::vector<Cycle> done;
};

TEST(Link, StampsGiveTheCyclesOfAClockedPipeline) {
    std::mt19937 random(6);
    for (int round = 0; round < 200; ++round) {
        const std::uint32_t depth = 2 + random() % 5;
        const std::uint32_t latency = 1 + random() % 6;
        Costs send(300);
        Costs take(300);
        for (Costs* costs : {&send, &take}) {
            std::ranges::generate(*costs, [&] { return random() % 8 == 0 ? 1 + random() % 20 : 1; });
        }
        Scheduler scheduler(nullptr);
        Link link(scheduler, "test", "link", depth, latency);
        End sender(scheduler, link, send, true);
        End receiver(scheduler, link, take, false);
        scheduler.settle();
        ASSERT_EQ(receiver.done, clocked(send, take, depth, latency)) << "depth " << depth << ", latency " << latency;
    }
}

TEST(Link, RemembersWhenALineLeftEvenIfAllPlacesAreTakenAgain) {
    for (const std::uint32_t depth : {2, 20}) {
        Scheduler scheduler(nullptr);
        Link link(scheduler, "test", "link", depth, 1, 2);
        RecentLines lines(link, 2 * depth);
        const Costs none;
        const End waiter(scheduler, link, none, false);
        const auto fill = [&](Cycle cycle, std::uint32_t line) {
            while (!link.full()) {
                link.push(cycle++);
                lines.add(line++);
            }
        };
        fill(0, 100);
        Cycle cycle = 0;
        EXPECT_TRUE(lines.when_free_of(99, waiter, cycle));
        EXPECT_EQ(cycle, 0);
        EXPECT_FALSE(lines.when_free_of(100, waiter, cycle));
        for (Cycle taken = 50; !link.empty(); taken += 10) {
            link.pop(taken);
        }
        fill(1000, 200);
        EXPECT_TRUE(lines.when_free_of(100, waiter, cycle));
        EXPECT_EQ(cycle, 51);
        EXPECT_TRUE(lines.when_free_of(100 + depth - 1, waiter, cycle));
        EXPECT_EQ(cycle, 51 + 10 * (depth - 1));
    }
}

TEST(Link, SumsTheCyclesThatTokensSpendInIt) {
    Scheduler scheduler(nullptr);
    Link link(scheduler, "test", "link", 2, 3);
    for (Cycle token = 0; token < 1001; ++token) {
        Link::Burst burst(link);
        burst.push(10 * token);
        burst.pop(10 * token + 7);
    }
    EXPECT_EQ(link.stats().entry_cycles, 7007);
    EXPECT_EQ(link.work_taken(), 1001);
}

/// One DRAM clock to a core cycle: a line is 4 on the bus; CAS 3, activate 5, precharge 7, turnaround 2.
Config plain_dram() {
    Config config;
    config.memory = {.clock_mhz = config.core.clock_mhz,
                     .cas_clocks = 3,
                     .activate_clocks = 5,
                     .precharge_clocks = 7,
                     .turnaround_clocks = 2,
                     .refresh_interval_clocks = 1000,
                     .refresh_clocks = 50,
                     .latency_cycles = 10};
    return config;
}

TEST(Dram, RowsCostWhatTheyShould) {
    Scheduler scheduler(nullptr);
    Dram chips(scheduler, plain_dram());
    Dram::Queue dram(chips);
    constexpr std::uint32_t kRow = 2048 / 64;
    EXPECT_EQ(dram.access(0, 0, false), 1 + 5 + 3 + 4 + 10) << "a closed bank";
    EXPECT_EQ(dram.access(100, 1, false), 101 + 3 + 4 + 10) << "an open row";
    EXPECT_EQ(dram.access(200, 9 * kRow, false), 201 + 7 + 5 + 3 + 4 + 10) << "row 9 folds onto the bank of row 0";
    EXPECT_EQ(dram.access(201, kRow, false), 201 + 7 + 5 + 3 + 4 + 4 + 10) << "another bank opens meanwhile";
}

TEST(Dram, TurnaroundAndRefreshHoldTheBus) {
    Scheduler scheduler(nullptr);
    Dram chips(scheduler, plain_dram());
    Dram::Queue dram(chips);
    dram.access(0, 0, false);
    dram.access(100, 1, true);
    EXPECT_EQ(dram.access(101, 2, false), 101 + 3 + 4 + 2 + 4 + 10);
    EXPECT_EQ(dram.access(1010, 3, false), 1000 + 50 + 5 + 3 + 4 + 10) << "and a refresh closes the row";
}

TEST(Dram, ChannelsWorkSideBySide) {
    Config config = plain_dram();
    config.memory.channels = 2;
    Scheduler scheduler(nullptr);
    Dram chips(scheduler, config);
    Dram::Queue dram(chips);
    EXPECT_EQ(dram.access(0, 0, false), 23);
    EXPECT_EQ(dram.access(1, 16, false), 24);
}

TEST(CacheTags, ASetReplacesItsLinesInTurn) {
    CacheTags tags(2, 2);
    for (const std::uint32_t line : {10, 11, 12}) {
        tags.put(tags.view().take_slot(tags.view().set_of(line)), line);
    }
    const auto held = [&] { return tags.view().holds_each(Words{}, Words{10, 11, 12, 13}); };
    EXPECT_EQ(held(), 0b0110);
    EXPECT_EQ(tags.line_in(1), 11);
    EXPECT_EQ(tags.line_in(0), 12);
    tags.clear();
    EXPECT_EQ(held(), 0);
}

std::vector<std::pair<std::uint32_t, int>> plan(std::uint32_t step, std::uint32_t needed, std::uint32_t entries_log2) {
    Footprint indices;
    for (std::uint32_t i = 0; i < 16; ++i) {
        indices[i / 4][i % 4] = i * step;
    }
    WorkQueue<PaletteWork> work;
    plan_lookups({.banks = 4, .ports = 2}, {entries_log2, 100}, indices, needed, work);
    std::vector<std::pair<std::uint32_t, int>> pages;
    for (; !work.empty(); work.pop()) {
        pages.emplace_back(work.front().page, work.front().cycles);
    }
    return pages;
}

TEST(PaletteRam, LookupsShareBanksPortsAndPages) {
    using Pages = std::vector<std::pair<std::uint32_t, int>>;
    EXPECT_EQ(plan(0, 0xFFFF, 8), (Pages{{100, 1}})) << "one entry";
    EXPECT_EQ(plan(1, 0xFFFF, 8), (Pages{{100, 2}})) << "four in each bank";
    EXPECT_EQ(plan(4, 0xFFFF, 8), (Pages{{100, 8}})) << "all in one bank";
    EXPECT_EQ(plan(4, 0x0007, 8), (Pages{{100, 2}})) << "only three are needed";
    EXPECT_EQ(plan(4, 0xFFFF, 3), (Pages{{100, 1}})) << "the palette is so short that only two entries differ";
    EXPECT_EQ(plan(32, 0xFFFF, 12), (Pages{{100, 4}, {101, 4}}));
}

}  // namespace
}  // namespace ochre::model
