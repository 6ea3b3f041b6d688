#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <new>

#include "cli/command.hpp"
#include "cli/late_error.hpp"
#include "io/error.hpp"

// From libsystemc, declared here to keep its headers out.
extern "C" int sc_elab_and_sim(int argc, char** argv);

namespace {

constexpr const char* kNoBanner = "SYSTEMC_DISABLE_COPYRIGHT_MESSAGE";

int fail(const char* message, int status) {
    std::fflush(stdout);
    std::fprintf(stderr, "ochre: %s\n", message);
    return status;
}

}  // namespace

extern "C" int sc_main(int argc, char** argv) {
    using namespace ochre;
    unsetenv(kNoBanner);
    try {
        const std::array commands{cli::run_command(),   cli::cosim_command(),  cli::exec_command(),
                                  cli::serve_command(), cli::dump_command(),   cli::compare_command(),
                                  cli::sweep_command(), cli::advise_command(), cli::regress_command(),
                                  cli::config_command()};
        const int status = cli::parse_and_run(commands, argc, argv);
        return status != 0 ? status : cli::late_status;
    } catch (const io::Error& error) {
        return fail(error.what(), cli::kExitBadInput);
    } catch (const std::filesystem::filesystem_error& error) {
        return fail(error.what(), cli::kExitBadInput);
    } catch (const std::bad_alloc&) {
        return fail("out of memory", cli::kExitFault);
    } catch (const std::exception& error) {
        return fail(error.what(), cli::kExitFault);
    }
}

// Replaces libsystemc's main, which prints a banner before sc_main can stop it.
int main(int argc, char** argv) {
    setenv(kNoBanner, "1", 1);
    return sc_elab_and_sim(argc, argv);
}
