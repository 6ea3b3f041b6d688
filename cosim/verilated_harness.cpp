// Puts the class that Verilator makes of harness.sv behind the Harness interface. This file is no part of the command:
// it is compiled into each library of RTL, with Verilator's own runtime. That is changed so that a failed assertion is
// kept for the harness instead of ending the process.
#include <unistd.h>

#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>

namespace {

std::string first_failure;

/// Anything else, such as the text of a $display, is passed on.
[[gnu::format(printf, 1, 2)]] void keep_failure(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    std::string text(std::vsnprintf(nullptr, 0, format, arguments), '\0');
    va_end(arguments);
    va_start(arguments, format);
    std::vsnprintf(text.data(), text.size() + 1, format, arguments);
    va_end(arguments);
    if (text.find("%Error: ") == std::string::npos) {
        std::fputs(text.c_str(), stderr);
    } else if (first_failure.empty()) {
        first_failure = text;
    }
}

}  // namespace

#define VL_PRINTF keep_failure
#define VL_USER_STOP
#define VL_USER_FATAL
#include <verilated.cpp>
#include <verilated_threads.cpp>
#if VM_COVERAGE
#include <verilated_cov.cpp>
#endif
#if VM_TRACE
#include <verilated_vcd_c.cpp>
#endif

#include "Vharness.h"
#include "cosim/harness.hpp"

void vl_stop(const char* /*filename*/, int /*linenum*/, const char* /*hier*/) {
    Verilated::threadContextp()->gotError(true);
}

void vl_fatal(const char* filename, int linenum, const char* /*hier*/, const char* msg) {
    std::fprintf(stderr, "ochre: Verilator: %s:%d: %s\n", filename, linenum, msg);
    std::_Exit(1);
}

namespace ochre::cosim {
namespace {

static_assert(sizeof(Vharness::readings_o) == kReadings * sizeof(std::uint32_t), "harness.sv has another number");

#if VM_TRACE
/// Has Verilator's VCD go to a stream, whose owner deals with failed writes.
class Tracer final : private VerilatedVcdFile {
public:
    Tracer(Vharness& top, std::ostream& out, const std::vector<std::string>& instances) : out_(out) {
        constexpr int kAllLevels = 99;
        for (const std::string& instance : instances) vcd_.dumpvars(kAllLevels, "TOP.harness.u_top." + instance);
        top.trace(&vcd_, kAllLevels);
        vcd_.open("");
        vcd_.flush();
    }

    void dump(std::uint64_t cycle) {
        vcd_.dump(cycle);
        vcd_.flush();
    }

private:
    bool open(const std::string& /*name*/) override { return true; }
    void close() override {}

    ssize_t write(const char* text, ssize_t size) override {
        out_.write(text, size);
        return size;
    }

    std::ostream& out_;
    VerilatedVcdC vcd_{this};
};
#endif

class VerilatedHarness final : public Harness {
public:
    VerilatedHarness() : top_(&prepared(context_)) {
        context_.assertOn(false);
        settle();  // For the meters' names.
    }

    ~VerilatedHarness() override {
        Verilated::threadContextp(&context_);  // Verilator's scopes leave the context of the thread.
#if VM_COVERAGE
        static int files = 0;
        context_.coveragep()->write(
            ("coverage-" + std::to_string(getpid()) + "-" + std::to_string(files++) + ".dat").c_str());
#endif
    }

    Pins pins() override {
        Vharness& t = top_;
        // clang-format off
        return {t.reset_i, t.in_rtl_i, t.vsync_i, t.registers_handshakes_i, t.model_idle_i, t.shows_i,
                t.answers_i, t.valid_i, t.load_i, t.ready_i,
                t.memory_bytes_i, t.period_i, t.registers_addresses_i, t.registers_wdata_i, t.host_i, t.memory_i,
                t.retired_i, t.model_fault_i, t.clear_values_i,
                t.raw_i, t.primitive_i, t.quad_i, t.shaded_i, t.lines_i, t.answer_i, t.host_rdata_i,
                {t.fault_o, t.idle_o, t.interrupt_o,
                 t.answers_o, t.valid_o, t.taken_o, t.works_o, t.holds_o,
                 t.ring_read_o, t.fault_address_o, t.looked_up_o, t.dram_request_o, t.display_asks_o, t.outcomes_o,
                 t.retired_o, t.registers_o, t.host_wstrb_o, t.memory_wstrb_o, t.pixel_o,
                 t.raw_o, t.converted_o, t.quad_o, t.shaded_o, t.lines_o, t.entries_o, t.depth_write_o, t.color_write_o,
                 t.host_o, t.host_wdata_o, t.memory_o, t.memory_wdata_o, t.tested_o, t.blended_o, t.dram_write_o,
                 t.answer_o, &t.readings_o[0], &t.meter_names_o[0]}};
        // clang-format on
    }

    void power_on() override {
        constexpr int kResetCycles = 4;
        top_.host_i = top_.memory_i = top_.answers_i = top_.registers_handshakes_i = 0;
        top_.valid_i = top_.load_i = top_.ready_i = 0;
        top_.model_idle_i = 1;
        top_.model_fault_i = 0;
        context_.assertOn(false);
        for (int cycle = 0; cycle <= kResetCycles; ++cycle) {
            top_.reset_i = cycle < kResetCycles ? 1 : 0;
            tick();
        }
        context_.assertOn(true);
    }

    bool tick() override {
        settle();
        top_.clk_i = 1;
        top_.eval();
        return !context_.gotError();
    }

    std::string failed_assertion() override {
        // "[0] %Error: fifo.sv:46: Assertion failed in TOP.harness.u_top.u_rop.u_out.no_push_when_full: 'assert'
        // failed."
        const std::string message = std::exchange(first_failure, {});
        const std::string_view top = message.find(".u_top.") != std::string::npos ? ".u_top." : "harness.";
        const std::size_t found = message.rfind(top);
        const std::size_t name = found == std::string::npos ? 0 : found + top.size();
        return message.substr(name, message.find(':', name) - name);
    }

#if VM_TRACE
    void trace_to(std::ostream& out, const std::vector<std::string>& instances) override {
        tracer_ = std::make_unique<Tracer>(top_, out, instances);
    }

    void dump(std::uint64_t cycle) override {
        settle();
        tracer_->dump(cycle);
    }
#endif

private:
    static VerilatedContext& prepared(VerilatedContext& context) {
        constexpr int kRandomBits = 2;
        context.threads(1);
        context.randReset(kRandomBits);
        context.randSeed(1);
        context.traceEverOn(true);
        return context;
    }

    void settle() {
        Verilated::threadContextp(&context_);
        top_.clk_i = 0;
        top_.eval();
    }

    VerilatedContext context_;
    Vharness top_;
#if VM_TRACE
    std::unique_ptr<Tracer> tracer_;
#endif
};

}  // namespace

[[gnu::visibility("default")]] MakeHarness ochre_harness(std::size_t layout) {
    if (layout != kHarnessLayout) return nullptr;
    return [] { return std::unique_ptr<Harness>(new VerilatedHarness); };
}

}  // namespace ochre::cosim
