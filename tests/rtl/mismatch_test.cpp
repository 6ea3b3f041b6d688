// Each way in which the RTL can differ gets its own message. A harness that meddles with its pins stands for bad RTL.
#include <gmock/gmock.h>

#include <functional>
#include <sstream>

#include "cli/cosim_output.hpp"
#include "cosim/buses.hpp"
#include "cosim/packing.hpp"
#include "tests/rtl/stimulus.hpp"

namespace ochre::test {
namespace {

using cosim::Pins;
using testing::AllOf;
using testing::HasSubstr;

constexpr std::uint16_t kQuads = 1 << 3;
constexpr std::uint32_t kTag = 77;

/// Runs in the place of each edge, which it is given.
using Meddler = std::function<void(const Pins&, const std::function<void()>& tick)>;
Meddler meddler;

template <typename T>
T& writable(const T& output) {
    return const_cast<T&>(output);
}

class Meddled final : public cosim::Harness {
public:
    Pins pins() override { return real_->pins(); }
    void power_on() override { real_->power_on(); }
    std::string failed_assertion() override { return real_->failed_assertion(); }

    bool tick() override {
        bool sound = true;
        meddler(pins(), [&] { sound = real_->tick() && sound; });
        return sound;
    }

private:
    std::unique_ptr<Harness> real_ = bench_options(built_configs().front()).harness();
};

bool shows_quad_at(const Pins& pins, std::uint32_t x, std::uint32_t y) {
    const auto header = cosim::quad_header(pins.out.quad);
    return (pins.out.valid & kQuads) != 0 && header && header->x == x && header->y == y;
}

class Mismatch : public testing::Test {
protected:
    /// Fills 16x16 pixels, with one block as RTL.
    cosim::Difference fill(std::string_view block, Meddler meddle) {
        meddler = std::move(meddle);
        cosim::CheckOptions options = bench_options(built_configs().front());
        options.harness = [] { return std::unique_ptr<cosim::Harness>(new Meddled); };
        options.blocks = cosim::parse_blocks(block);
        Bench bench(options, 1);
        bench.send({hw::packet::SetRegisters{hw::reg::kScissorMax}.header(1), hw::ScissorMax{16, 16}.pack(),
                    hw::packet::SetRegisters{hw::reg::kColorControl}.header(3), hw::ColorControl{.targets = 1}.pack(),
                    ~0U, 1, hw::packet::Mark{}.header(), kTag, hw::packet::SetRegisters{hw::reg::kFillColor}.header(3),
                    0x11223344, 0, 0, hw::packet::Fence{}.header(), 1, hw::packet::Fence{}.header(), 2});
        try {
            bench.finish();
        } catch (const cosim::Mismatch& mismatch) {
            bench.check.write_waveform(waveform_, mismatch.difference);
            EXPECT_THROW(bench.check.wait_for_interrupt(), cosim::Mismatch);
            return mismatch.difference;
        }
        ADD_FAILURE() << "the cross-check found no difference";
        return {};
    }

    std::ostringstream waveform_;
};

TEST_F(Mismatch, AWrongValueIsNamedWithItsPixelAndCall) {
    cli::CosimOutcome outcome{.call = "glClear(GL_COLOR_BUFFER_BIT)"};
    const cosim::Difference& found =
        outcome.difference.emplace(fill("rasterizer", [](const Pins& pins, const auto& tick) {
            tick();
            if (!shows_quad_at(pins, 6, 4)) return;
            model::Record quad = cosim::unpack(model::kQuads, pins.out.quad);
            for (std::uint32_t place = 0; place < info(model::kQuads).values; ++place) {
                if (value_name(model::kQuads, place) == "color[3]") quad[place] = 0x11223345;
            }
            cosim::pack(model::kQuads, quad, &writable(*pins.out.quad));
        }));
    EXPECT_EQ(found.mark, kTag);
    EXPECT_EQ(found.model_cycle, found.rtl_cycle);
    EXPECT_THAT(cli::cosim_summary(outcome, "cosim.json", ""),
                AllOf(HasSubstr("MISMATCH"), HasSubstr(" rasterizer\n"),
                      HasSubstr(" " + std::to_string(found.rtl_cycle) + "\n"),
                      HasSubstr("color[3] is 0x11223344 in the model and 0x11223345 in the RTL"), HasSubstr(" 7,5 "),
                      HasSubstr("glClear(GL_COLOR_BUFFER_BIT)\n")));
    EXPECT_THAT(cli::cosim_json(outcome), AllOf(HasSubstr(R"("match": false)"), HasSubstr(R"("pixel": [7, 5])")));
    EXPECT_THAT(waveform_.str(), AllOf(HasSubstr("model_color_3"), HasSubstr("rtl_color_3"),
                                       HasSubstr("#" + std::to_string(found.rtl_cycle) + "\n"),
                                       HasSubstr("b10001001000100011001101000101 ")));
}

TEST_F(Mismatch, ALostTransactionIsMissing) {
    const cosim::Difference found = fill("rasterizer", [](const Pins& pins, const auto& tick) {
        tick();
        if (shows_quad_at(pins, 6, 4)) {
            pins.ready = kQuads;
            pins.valid = pins.load = 0;
            tick();
        }
    });
    EXPECT_EQ(found.kind, "missing");
    EXPECT_EQ(found.pixel, (std::array{6U, 4U}));
    EXPECT_THAT(found.text, HasSubstr("never sent"));
}

TEST_F(Mismatch, ARepeatedTransactionIsExtra) {
    const cosim::Difference found = fill("rasterizer", [repeated = false](const Pins& pins, const auto& tick) mutable {
        if (shows_quad_at(pins, 6, 4) && pins.ready != 0 && !std::exchange(repeated, true)) pins.ready = 0;
        tick();
    });
    EXPECT_EQ(found.kind, "extra");
    EXPECT_EQ(found.pixel, (std::array{6U, 4U}));
}

TEST_F(Mismatch, AHangNamesTheStage) {
    const cosim::Difference found = fill("rop", [](const Pins& pins, const auto& tick) {
        pins.ready = 0;  // Nothing that the ROP sends is ever taken.
        tick();
        writable(pins.out.valid) = 0;
    });
    EXPECT_EQ(found.kind, "hang");
    EXPECT_EQ(found.block, "rop");
    EXPECT_THAT(found.text, HasSubstr("stage color_data"));
}

TEST_F(Mismatch, AWrongByteInMemoryIsFoundAtTheEnd) {
    const cosim::Difference found = fill("rop", [](const Pins& pins, const auto& tick) {
        tick();
        writable(pins.out.color_write[1]) = 0x11223300;
    });
    EXPECT_EQ(found.kind, "memory");
    EXPECT_THAT(found.text, HasSubstr("address 0x4 is 0x11223344 in the model and 0x11223300 in the RTL"));
}

TEST_F(Mismatch, AFailedAssertionIsNamed) {
    const cosim::Difference found = fill("memory", [](const Pins& pins, const auto& tick) {
        pins.memory = cosim::Subordinate{.rvalid = true}.pack();  // An answer that nobody asked for.
        tick();
        writable(pins.out.answers) = 0;
    });
    EXPECT_EQ(found.kind, "rule");
    EXPECT_EQ(found.block, "memory_rules");
    EXPECT_EQ(found.text, "assertion u_memory_rules.u_rules.a_read_is_answered_after_its_address");
}

TEST_F(Mismatch, AHostRegisterIsCompared) {
    const cosim::Difference found = fill("cmdproc", [](const Pins& pins, const auto& tick) {
        tick();
        writable(pins.out.ring_read) = 3;
    });
    EXPECT_THAT(found.text, HasSubstr("host register 0x1c reads 0x3 in the model and 0x0 in the RTL"));
}

}  // namespace
}  // namespace ochre::test
