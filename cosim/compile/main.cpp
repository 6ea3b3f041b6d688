// The build system's way to the RTL's toolchain. It is not installed.
#include <fmt/core.h>

#include <cstdlib>

#include "cosim/compile/cache.hpp"
#include "io/error.hpp"
#include "settings/load.hpp"
#include "settings/rtl.hpp"

namespace {

class Notes final : public ochre::cosim::BuildWatcher {
    void note(const std::string& text) override { fmt::print(stderr, "{}\n", text); }
};

}  // namespace

int main(int argc, char** argv) {
    using namespace ochre;
    if (argc != 3) {
        std::fputs("usage: build_rtl CONFIG FOLDER|--lint\n", stderr);
        return 2;
    }
    try {
        const model::Config config = settings::load(argv[1], {});
        if (const auto problem = settings::why_no_rtl(config)) throw io::Error(argv[1], *problem);
        if (argv[2] == std::string_view("--lint")) {
            cosim::Toolchain().lint(cosim::read_design(config, cosim::Tracing::kOff));
        } else {
            // What is built ahead is what gets installed, so it is of the stock sources.
            unsetenv("OCHRE_RTL_DIR");
            unsetenv("OCHRE_VERILATOR_FLAGS");
            Notes notes;
            cosim::build_ahead(config, argv[2], notes);
        }
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
    return 0;
}
