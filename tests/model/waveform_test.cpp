// The VCD, read back by a parser of the test's own and by GTKWave's.
#include "model/timing/waveform.hpp"

#include <gmock/gmock.h>

#include <fstream>
#include <map>
#include <sstream>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

using model::Cycle;

/// Each signal's changes, by names such as "cmdproc.packet".
class Trace {
public:
    explicit Trace(const std::string& text) {
        std::istringstream in(text);
        std::map<std::string, std::string> names;
        std::string scope;
        std::string word;
        std::string code;
        while (in >> word && word != "$enddefinitions") {
            if (word == "$scope") {
                in >> word >> scope;
            } else if (word == "$var") {
                in >> word >> word >> code >> word;
                names[code].append(scope).append(".").append(word);
            }
        }
        while (in >> word) {
            if (word[0] == '#') {
                const Cycle next = std::stoull(word.substr(1));
                EXPECT_TRUE(signals.empty() || next > end) << "time must rise, but " << next << " follows " << end;
                end = next;
            } else if (word[0] == 'b') {
                in >> code;
                signals[names.at(code)][end] = std::stoull(word.substr(1), nullptr, 2);
            } else if (word[0] != '$') {
                signals[names.at(word.substr(1))][end] = word[0] - '0';
            }
        }
    }

    std::uint64_t at(const std::string& name, Cycle cycle) const {
        return std::prev(signals.at(name).upper_bound(cycle))->second;
    }

    std::vector<Cycle> cycles_with(const std::string& name, std::uint64_t value) const {
        std::vector<Cycle> cycles;
        for (Cycle cycle = signals.at(name).begin()->first; cycle < end; ++cycle) {
            if (at(name, cycle) == value) {
                cycles.push_back(cycle);
            }
        }
        return cycles;
    }

    std::map<std::string, std::map<Cycle, std::uint64_t>> signals;
    Cycle end = 0;
};

/// Four words, which the bus brings in one burst: a palette write and a fence.
std::string palette_write(model::Options options = {}) {
    std::ostringstream text;
    options.vcd = &text;
    Rig rig(options);
    rig.run(Commands().set(hw::reg::kDisplayPalette, {hw::DisplayPalette{0x123456, 0xA5}.pack()}).fence(9));
    rig.finish();
    return text.str();
}

// The doorbell rings in cycle 0 and the fetch is asked for in 1. The bus adds 60 cycles and 7 for the words (6.004),
// and the FIFO one.
constexpr Cycle kHeader = 1 + 60 + 7 + 1;

// The payload follows the header, and then passes the latencies of docs/architecture.md: cmdproc 1, color_conv 6,
// geometry 16, setup 6, the walker 14, texture 1 + 9, and 2 + 2 in each half of the ROP, and 1 after it.
constexpr Cycle kWrite = kHeader + 1 + 1 + 6 + 16 + 6 + 14 + 1 + 9 + 4 + 4 + 1;

TEST(Waveform, ShowsAPacketAndAPaletteWriteAtTheirCycles) {
    const Trace trace(palette_write());
    EXPECT_THAT(trace.cycles_with("cmdproc.packet", 1), testing::ElementsAre(kHeader, kHeader + 2));
    EXPECT_EQ(trace.at("cmdproc.header", kHeader), 0x02C03001);
    EXPECT_EQ(trace.at("cmdproc.opcode", kHeader + 2), 0x0D);
    EXPECT_THAT(trace.cycles_with("palette_ram.display_write", 1), testing::ElementsAre(kWrite));
    EXPECT_EQ(trace.at("palette_ram.display_entry", kWrite), 0xA5);
    EXPECT_EQ(trace.at("palette_ram.display_color", kWrite), 0x123456);
    EXPECT_EQ(trace.cycles_with("display.fence", 9).at(0), kWrite + 2);
}

TEST(Waveform, KeepsToItsCyclesAndBlocks) {
    const Trace trace(palette_write({.vcd_cycles = {kHeader + 1, kHeader + 3}, .vcd_blocks = {"cmdproc"}}));
    EXPECT_EQ(trace.signals.at("cmdproc.header"),
              (std::map<Cycle, std::uint64_t>{{kHeader + 1, 0x02C03001}, {kHeader + 2, 0x0D000001}}));
    EXPECT_EQ(trace.end, kHeader + 3);
    EXPECT_FALSE(trace.signals.contains("display.fence"));
}

TEST(Waveform, AgreesWithTheStatisticsOfItsFrame) {
    std::ostringstream text;
    Rig rig({.vcd = &text, .vcd_frames = {1, 2}});
    rig.play("micro/palette_ram.gl");
    rig.finish();
    const Trace trace(text.str());
    const model::Stats& frame = rig.log.frames.at(1);
    EXPECT_EQ(trace.end, rig.log.frames.at(0).cycles + frame.cycles);
    for (const model::BlockStats& block : std::span(frame.blocks).subspan(2)) {
        for (const model::StageStats& stage : block.stages) {
            const std::string name = std::string(block.name) + "." + std::string(stage.name) + "_state";
            EXPECT_NEAR(trace.cycles_with(name, 1).size(), stage.activity.busy, 2) << name;
            EXPECT_NEAR(trace.cycles_with(name, 2).size(), stage.activity.blocked, 2) << name;
        }
    }
    EXPECT_EQ(trace.cycles_with("palette_ram.load", 1).size(), 4 * 16) << "four palettes of 16 lines";
}

TEST(Waveform, RefusesASecondSignalOfOneName) {
    std::ostringstream text;
    model::Waveform waveform(text, model::Window({}), {});
    waveform.declare("rop", "level", 4);
    waveform.declare("texture", "level", 4);
    EXPECT_THAT([&] { waveform.declare("rop", "level", 1); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("rop.level")));
}

TEST(Waveform, ASignalThatIsTakenOverShowsOnlyItsNewProbe) {
    std::ostringstream text;
    model::Waveform waveform(text, model::Window({}), {});
    const model::Probe first(&waveform, "rop", "level", 4);
    const model::Probe second = model::Probe::take_over(&waveform, "rop", "level");
    first.set(2, 9);
    second.set(3, 5);
    waveform.finish(10);
    EXPECT_EQ(Trace(text.str()).signals, (decltype(Trace::signals){{"rop.level", {{0, 0}, {3, 5}}}}));
}

TEST(Waveform, GtkWaveReadsItBackUnchanged) {
    const std::string stem = testing::TempDir() + "ochre-waveform-" + std::to_string(getpid());
    const std::string text = palette_write();
    std::ofstream(stem + ".vcd") << text;
    const std::string command =
        "vcd2fst " + stem + ".vcd " + stem + ".fst && fst2vcd " + stem + ".fst >" + stem + ".vcd";
    ASSERT_EQ(std::system(command.c_str()), 0);
    std::ostringstream again;
    again << std::ifstream(stem + ".vcd").rdbuf();
    std::filesystem::remove(stem + ".vcd");
    std::filesystem::remove(stem + ".fst");
    EXPECT_EQ(Trace(again.str()).signals, Trace(text).signals);
}

}  // namespace
}  // namespace ochre::test
