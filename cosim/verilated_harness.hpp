// Puts a class that Verilator made of harness.sv behind the Harness interface.
#pragma once

#include <verilated.h>

#include "cosim/harness.hpp"

namespace ochre::cosim {

/// Names the first assertion that failed since the last call.
std::string take_failed_assertion();

/// Called as a harness ends. In a build for coverage, it writes the counts.
void save_coverage(VerilatedContext& context);

template <typename Top>
class VerilatedHarness final : public Harness {
public:
    VerilatedHarness() : top_(&prepared(context_)) {}
    ~VerilatedHarness() override { save_coverage(context_); }

    static std::unique_ptr<Harness> make() { return std::make_unique<VerilatedHarness>(); }

    Pins pins() override {
        Top& t = top_;
        // clang-format off
        return {t.reset_i, t.host_i, t.in_rtl_i, t.vsync_i, t.dram_ready_i, t.answers_i, t.host_reply_i,
                t.valid_i, t.load_i, t.ready_i,
                t.memory_bytes_i, t.period_i, t.ring_base_i, t.ring_words_i, t.ring_write_i,
                t.retired_i,
                t.raw_i, t.primitive_i, t.quad_i, t.shaded_i, t.lines_i, t.answer_i, t.host_burst_i,
                {t.fault_o, t.idle_o, t.answers_o,
                 t.valid_o, t.taken_o, t.works_o, t.holds_o,
                 t.ring_read_o, t.fault_address_o, t.looked_up_o, t.dram_request_o, t.display_asks_o, t.outcomes_o,
                 t.retired_o, t.host_read_o, t.host_write_o, t.pixel_o,
                 t.raw_o, t.converted_o, t.quad_o, t.shaded_o, t.lines_o, t.entries_o, t.depth_write_o, t.color_write_o,
                 t.dram_write_o, t.host_line_o, t.tested_o, t.blended_o}};
        // clang-format on
    }

    void power_on() override {
        constexpr int kResetCycles = 4;
        top_.host_i = top_.answers_i = top_.host_reply_i = top_.dram_ready_i = 0;
        top_.valid_i = top_.load_i = top_.ready_i = 0;
        top_.ring_base_i = top_.ring_words_i = top_.ring_write_i = 0;
        context_.assertOn(false);
        for (int cycle = 0; cycle <= kResetCycles; ++cycle) {
            top_.reset_i = cycle < kResetCycles ? 1 : 0;
            tick();
        }
        context_.assertOn(true);
    }

    bool tick() override {
        Verilated::threadContextp(&context_);
        top_.clk_i = 0;
        top_.eval();
        top_.clk_i = 1;
        top_.eval();
        return !context_.gotError();
    }

    std::string failed_assertion() override { return take_failed_assertion(); }

private:
    static VerilatedContext& prepared(VerilatedContext& context) {
        constexpr int kRandomBits = 2;
        context.threads(1);
        context.randReset(kRandomBits);
        context.randSeed(1);
        return context;
    }

    VerilatedContext context_;
    Top top_;
};

}  // namespace ochre::cosim
