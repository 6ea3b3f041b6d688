// `draw` packets: what the chip fetches, how fast, and what the checking mode says of a driver's mistakes.
#include <gmock/gmock.h>

#include "spec/draw.hpp"
#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

using hw::Attribute;
using hw::ComponentType;
using hw::IndexType;
using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::uint32_t kArray = 0x100000;
constexpr std::uint32_t kIndices = 0x200000;
constexpr std::uint32_t kSide = 8;

/// Points whose positions are two bytes each, in host memory.
hw::DrawCommand points(std::uint32_t count, IndexType type, std::uint32_t last_index = hw::kMaxDrawVertices) {
    return {{1, type, true},
            count,
            last_index,
            kIndices,
            {{{{2, Attribute::kPosition, ComponentType::kUint8, 1, true}, kArray}}}};
}

Commands drawn(const hw::DrawCommand& draw, Commands before = Commands().window(kSide, kSide).fill(0)) {
    hw::DrawCommand::Words words;
    const auto packet = draw.pack(words);
    return before.attribute(Attribute::kColor, {1, 1, 1, 1})
        .set(hw::reg::kPointSize, {std::bit_cast<std::uint32_t>(1.0F)})
        .raw({hw::packet::Begin{hw::Topology::kPoints, true}.header()})
        .raw({packet.begin(), packet.end()})
        .raw({hw::packet::End{}.header()});
}

/// The columns of the lowest row that are lit.
std::vector<std::uint32_t> lit(const Rig& rig) {
    std::vector<std::uint32_t> columns;
    for (std::uint32_t x = 0; x < kSide; ++x) {
        if (rig.log.images.back()[3 * (kSide * (kSide - 1) + x)] != 0) columns.push_back(x);
    }
    return columns;
}

TEST(VertexFetch, ThePostTransformCacheReplacesItsOldestEntry) {
    // With two entries, 0 and 1 enter and 0 hits. Then 2 replaces 0, which misses and replaces 1; 2 hits, 1 misses.
    for (const auto& [entries, hits] : {std::pair{0U, 0U}, {2U, 2U}, {3U, 4U}}) {
        model::Options options;
        options.config.cmdproc.vertex_cache_entries = entries;
        Rig rig(options);
        rig.put(kArray, {0x00030001, 0x0006});
        rig.put(kIndices, {0x02000100, 0x010200});
        rig.run(drawn(points(7, IndexType::kUint8)).swap());
        const model::Stats stats = rig.finish();
        EXPECT_THAT(lit(rig), testing::ElementsAre(1, 3, 6));
        EXPECT_EQ(counter(stats, "cmdproc", "reused_vertices"), hits);
        EXPECT_EQ(counter(stats, "cmdproc", "fetched_vertices"), 7 - hits);
        EXPECT_EQ(counter(stats, "cmdproc", "fetched_lines"), 2);
        EXPECT_EQ(stats.fragments, 7);
    }
}

TEST(VertexFetch, AnIndexIsClampedAndARefusedLineIsZeros) {
    Rig rig;
    rig.put(kArray, {0x00030001, 0x0006});
    rig.put(kIndices, {0xFFFFFFFF});
    hw::DrawCommand outside = points(1, IndexType::kNone);
    outside.array[0].base = Rig::kHostBytes;
    rig.run(drawn(outside, drawn(points(1, IndexType::kUint32, 1))).swap());
    EXPECT_EQ(rig.fault(), hw::Fault::kNone);
    EXPECT_THAT(lit(rig), testing::ElementsAre(0, 3));
}

/// Outside a run geometry drops the vertices, at one token each cycle. Without the fence, the chip would be found idle
/// only at its next multiple of 4,096 cycles.
double cycles_for_each_vertex(hw::DrawCommand draw, const model::Config& config = {}) {
    Rig rig({.config = config});
    hw::DrawCommand::Words words;
    const auto packet = draw.pack(words);
    rig.run(Commands().raw({packet.begin(), packet.end()}).fence(1));
    return static_cast<double>(rig.finish().cycles) / draw.count;
}

TEST(VertexFetch, TakesACycleForEachLineThatAnElementTouches) {
    hw::DrawCommand draw{{3}, 10000, hw::kMaxDrawVertices};
    draw.array = {{{{0, Attribute::kNormal, ComponentType::kFloat32, 2}, 52},
                   {{0, Attribute::kColor, ComponentType::kFloat32, 3}, 48},
                   {{0, Attribute::kPosition, ComponentType::kFloat32, 2}, 0}}};
    EXPECT_NEAR(cycles_for_each_vertex(draw), 3, 0.03);
    ++draw.array[0].base;
    ++draw.array[1].base;
    EXPECT_NEAR(cycles_for_each_vertex(draw), 5, 0.03);
}

TEST(VertexFetch, ALineForEachVertexRunsAtTheRateOfItsMemory) {
    hw::DrawCommand draw = points(10000, IndexType::kNone);
    draw.array[0].format.stride = hw::kLineBytes;
    constexpr double kBusCycles = 64 * 200.0 / 533;
    EXPECT_NEAR(cycles_for_each_vertex(draw) / kBusCycles, 1, 0.02);

    // With two entries, a line is asked for only once the one before the last has come.
    model::Config shallow;
    shallow.cmdproc.prefetch_depth = 2;
    EXPECT_NEAR(cycles_for_each_vertex(draw, shallow) / ((60 + kBusCycles + 3) / 2), 1, 0.03);

    // A 32-bit DRAM bus takes 16 of its clocks over a line, which are 8 cycles.
    model::Config narrow;
    narrow.memory.bus_bits = 32;
    draw.array[0].format.in_host = false;
    EXPECT_NEAR(cycles_for_each_vertex(draw, narrow) / 8, 1, 0.05);
}

TEST(VertexFetch, AResetInTheMiddleOfADrawLeavesAWorkingChip) {
    Rig rig;
    hw::DrawCommand draw = points(20000, IndexType::kUint16);
    draw.fields.indices_in_host = false;
    rig.submit(drawn(draw, Commands().fence(1)));
    rig.wait_for_interrupt();
    rig.write_register(hw::host::kControl, hw::host::Control{.reset = true}.pack());
    rig.open_ring();
    rig.put(kArray, {0x0005});
    rig.run(drawn(points(1, IndexType::kNone)).swap());
    EXPECT_EQ(rig.fault(), hw::Fault::kNone);
    EXPECT_THAT(lit(rig), testing::ElementsAre(5));
}

std::vector<std::string> warnings_of(const Commands& commands) {
    Rig rig({.mode = model::Mode::kFunctional, .check = true});
    rig.put(kIndices, {9});
    rig.run(commands);
    return rig.log.warnings;
}

TEST(VertexFetch, TheCheckerKnowsADriversMistakes) {
    const hw::DrawCommand right = points(2, IndexType::kUint16, 9);
    EXPECT_THAT(warnings_of(drawn(right)), IsEmpty());
    const auto expect = [&right](const char* told, auto change) {
        hw::DrawCommand draw = right;
        change(draw);
        EXPECT_THAT(warnings_of(drawn(draw)), Contains(HasSubstr(told)));
    };
    using Draw = hw::DrawCommand;
    expect("has the index 9, but draw_last_index is 0", [](Draw& d) { d.last_index = 0; });
    expect("draw_indices is 0x200001, but must be a multiple of 2", [](Draw& d) { ++d.indices; });
    expect("belong to no field", [](Draw& d) { d.last_index = ~0U; });
    expect("stride of 0", [](Draw& d) { d.array[0].format.stride = 0; });
    expect("bus address 0x10000000, where there is no host memory", [](Draw& d) { d.array[0].base = Rig::kHostBytes; });
    expect("at 0x200000, which was never written", [](Draw& d) { d.fields.indices_in_host = false; });
    expect("written with no `sync` since", [](Draw& d) { d.array[0] = {{2, Attribute::kPosition}, 0}; });
    expect("device memory ends at 0x8000000", [](Draw& d) { d.array[0] = {{2, Attribute::kPosition}, 0x7FFFFFF}; });
}

TEST(VertexFetch, TheCheckerSeesAnArrayChangeBeforeItsFence) {
    Rig rig({.mode = model::Mode::kFunctional, .check = true});
    rig.submit(drawn(points(4, IndexType::kNone)).fence(1));
    rig.put(kArray + 4, {1});
    rig.run_until_idle();
    EXPECT_THAT(rig.log.warnings, Contains("the array of 2 words at 0x100000 was overwritten before its fence, 1"));
}

TEST(VertexFetch, AFaultSaysWhatIsWrongWithTheArrays) {
    Rig rig;
    hw::DrawCommand draw = points(1, IndexType::kNone);
    draw.array[0].format.slot = Attribute::kColor;
    rig.run(drawn(draw));
    ASSERT_EQ(rig.fault(), hw::Fault::kBadState);
    EXPECT_THAT(rig.log.faults.at(0).cause, HasSubstr("with `position` last"));
}

}  // namespace
}  // namespace ochre::test
