#include "cosim/compile/toolchain.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <set>

#include "cosim/compile/environment.hpp"
#include "cosim/compile/work_folder.hpp"
#include "io/error.hpp"
#include "io/output_file.hpp"

namespace ochre::cosim {
namespace {

namespace fs = std::filesystem;

Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

struct Tool {
    Words command;
    std::string version;
    std::string missing;  ///< Says what was looked for, if it was not found.
};

Tool find_tool(const char* name, const char* chosen_by, const Words& usual) {
    Words chosen = words_of_variable(chosen_by);
    if (!chosen.empty()) {
        if (chosen[0].find('/') != std::string::npos) chosen[0] = fs::absolute(chosen[0]);
        const JobsResult asked = run_jobs({chosen + Words{"--version"}});
        if (asked.succeeded) return {chosen, asked.output};
        return {.missing = fmt::format("{} ({}={} does not run)", name, chosen_by, variable(chosen_by))};
    }
    for (const std::string& program : usual) {
        if (const JobsResult asked = run_jobs({{program, "--version"}}); asked.succeeded)
            return {{program}, asked.output};
    }
    return {.missing = name};
}

/// A build names its files by relative paths, so a compiler cache serves every build.
void write_files(const Design& design, const fs::path& folder) {
    for (const auto& [name, text] : design.files) io::write_file(folder / name, text);
}

std::string with_real_paths(std::string text, const Design& design) {
    for (const auto& [top, origin] : design.origins) {
        const std::string real = " " + (origin / "").string();
        const std::string seen = " " + top + "/";
        for (auto at = text.find(seen); at != std::string::npos; at = text.find(seen, at + real.size())) {
            text.replace(at, seen.size(), real);
        }
    }
    return text.erase(text.find_last_not_of('\n') + 1);
}

std::string checked(const JobsResult& result, const Design& design, std::string_view tool) {
    std::string output = with_real_paths(result.output, design);
    if (!result.succeeded) throw io::Error(design.origins.at("rtl"), fmt::format("{} failed:\n{}", tool, output));
    return output;
}

/// Verilator's many files compile faster as two. What runs in each cycle is worth optimizing; the rest is not.
void gather_sources(const fs::path& folder) {
    std::set<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / "verilated")) {
        if (entry.path().extension() == ".cpp") names.insert(entry.path().filename());
    }
    std::string cycle;
    std::string once;
    for (const std::string& name : names) {
        const bool cold =
            name.ends_with("__Slow.cpp") || name.ends_with("__Syms.cpp") || name.find("__Trace") != std::string::npos;
        (cold ? once : cycle) += fmt::format("#include \"{}\"\n", name);
    }
    io::write_file(folder / "cycle.cpp", cycle);
    io::write_file(folder / "once.cpp", once);
}

/// The data reaches the disk before the name does, so not even a power cut leaves half a library.
void publish(const fs::path& built, const fs::path& library) {
    const int file = open(built.c_str(), O_RDONLY | O_CLOEXEC);
    fsync(file);
    close(file);
    fs::rename(built, library);
}

}  // namespace

Toolchain::Toolchain() {
    const Tool verilator = find_tool("Verilator", "OCHRE_VERILATOR", {"verilator"});
    const Tool compiler = find_tool("a C++ compiler", "CXX", {"c++", "g++", "clang++"});
    const bool lacks_verilator = !verilator.missing.empty();
    const bool lacks_compiler = !compiler.missing.empty();
    if (lacks_verilator || lacks_compiler) {
        throw io::Error("this RTL is not built yet",
                        fmt::format("building it needs {}{}{}. On Debian: sudo apt install{}{}", verilator.missing,
                                    lacks_verilator && lacks_compiler ? " and " : "", compiler.missing,
                                    lacks_verilator ? " verilator" : "", lacks_compiler ? " g++" : ""));
    }
    verilator_ = verilator.command;
    compiler_ = compiler.command;
    // Later lines, and the program's own name, may depend on the user's language and on links.
    const std::string release = compiler.version.substr(0, compiler.version.find('\n'));
    hash_ = hash_of(verilator.version + release.substr(release.find(' ') + 1));
}

void Toolchain::build(const Design& design, const fs::path& library, BuildWatcher& watcher) const {
    const WorkFolder work(library.parent_path());
    write_files(design, work.path);
    double steps_done = 0;
    const auto step = [&](std::string_view name, std::string_view tool, const std::vector<Words>& commands) {
        constexpr double kSteps = 5;
        const JobsResult result = run_jobs(commands, work.path, [&](std::size_t ended) {
            watcher.progress((steps_done + static_cast<double>(ended)) / kSteps, name);
        });
        steps_done += static_cast<double>(commands.size());
        return checked(result, design, tool);
    };

    const Words as_cpp{"--cc", "-Wno-fatal", "-Wno-WIDTHCONCAT", "--output-split", "0", "--Mdir", "verilated"};
    const std::string warnings = step("Verilating", "Verilator", {verilator_ + as_cpp + design.verilator_arguments});
    if (!warnings.empty()) watcher.note("Verilator warns:\n" + warnings);
    gather_sources(work.path);

    const std::string root = checked(run_jobs({verilator_ + Words{"--getenv", "VERILATOR_ROOT"}}), design, "Verilator");
    const Words compile = compiler_ + design.compiler_flags +
                          Words{"-I.", "-Iverilated", "-I" + root + "/include", "-I" + root + "/include/vltstd", "-c"};
    step("compiling the RTL", "the C++ compiler",
         {compile + Words{"-O2", "cycle.cpp"}, compile + Words{"-O1", "cosim/verilated_harness.cpp"},
          compile + Words{"-O0", "once.cpp"}});
    step("linking the RTL", "the linker",
         {compiler_ + Words{"-shared", "-pthread", "-s", "-Wl,-z,defs,-Bsymbolic-functions", "cycle.o",
                            "verilated_harness.o", "once.o", "-o", "rtl.so"}});
    publish(work.path / "rtl.so", library);
}

void Toolchain::lint(const Design& design) const {
    const WorkFolder work(fs::temp_directory_path());
    write_files(design, work.path);
    checked(run_jobs({verilator_ + Words{"--lint-only", "-Wall"} + design.verilator_arguments}, work.path), design,
            "Verilator");
}

}  // namespace ochre::cosim
