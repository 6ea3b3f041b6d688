// Verilator's library, changed so that a failed assertion is kept for the harness instead of ending the process.
#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <utility>

namespace {

std::string first_message;

[[gnu::format(printf, 1, 2)]] void keep_message(const char* format, ...) {
    std::array<char, 1024> text{};
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(text.data(), text.size(), format, arguments);
    va_end(arguments);
    if (first_message.empty()) first_message = text.data();
}

}  // namespace

#define VL_PRINTF keep_message
#define VL_USER_STOP
#define VL_USER_FATAL
// NOLINTBEGIN(bugprone-suspicious-include)
#include <verilated.cpp>
#include <verilated_threads.cpp>
#if VM_COVERAGE
#include <unistd.h>

#include <verilated_cov.cpp>
#endif
// NOLINTEND(bugprone-suspicious-include)

#include "cosim/verilated_harness.hpp"

void vl_stop(const char* /*filename*/, int /*linenum*/, const char* /*hier*/) {
    Verilated::threadContextp()->gotError(true);
}

void vl_fatal(const char* filename, int linenum, const char* /*hier*/, const char* msg) {
    std::fprintf(stderr, "ochre: Verilator: %s:%d: %s\n", filename, linenum, msg);
    std::abort();
}

namespace ochre::cosim {

std::string take_failed_assertion() {
    // "[0] %Error: fifo.sv:46: Assertion failed in TOP.harness.u_rop.u_out.no_push_when_full: 'assert' failed."
    const std::string message = std::exchange(first_message, {});
    const std::string_view top = "harness.";
    const std::size_t found = message.rfind(top);
    const std::size_t name = found == std::string::npos ? 0 : found + top.size();
    return message.substr(name, message.find(':', name) - name);
}

void save_coverage([[maybe_unused]] VerilatedContext& context) {
#if VM_COVERAGE
    static int files = 0;
    context.coveragep()->write(
        ("coverage-" + std::to_string(getpid()) + "-" + std::to_string(files++) + ".dat").c_str());
#endif
}

}  // namespace ochre::cosim
