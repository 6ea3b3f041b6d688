#include "cosim/compile/design.hpp"

#include <fmt/core.h>
#include <sys/utsname.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <set>
#include <sstream>

#include "cosim/compile/environment.hpp"
#include "io/error.hpp"
#include "model/common/settings.hpp"
#include "settings/rtl.hpp"

namespace ochre::cosim {
namespace {

namespace fs = std::filesystem;

/// Tracing costs compile time for each word of an array. This takes in the queues, and leaves out the large RAMs.
constexpr int kMostTracedWords = 64;
constexpr int kMostTracedBits = 65536;

void add_file(Design& design, const std::string& top, const fs::path& name) {
    const fs::path path = design.origins.at(top) / name;
    const std::ifstream file(path, std::ios::binary);
    if (!file) throw io::Error(path, fmt::format("the RTL needs this file: {}", std::strerror(errno)));
    std::ostringstream text;
    text << file.rdbuf();
    design.files[top / name] = text.str();
}

bool is_verilog(const fs::directory_entry& entry) {
    const std::set<fs::path> extensions{".sv", ".svh", ".v", ".vh", ".f"};
    return entry.is_regular_file() && extensions.contains(entry.path().extension());
}

void add_files(Design& design) {
    const fs::path data = install_prefix() / "share/ochre";
    for (const char* top : {"rtl", "cosim", "spec"}) design.origins[top] = fs::weakly_canonical(data / top);
    if (const fs::path chosen = chosen_rtl_folder(); !chosen.empty()) {
        if (!fs::exists(chosen / "packages.f")) {
            throw io::Error("OCHRE_RTL_DIR=" + chosen.string(),
                            fmt::format("has no packages.f; expected a copy of {}", design.origins["rtl"].string()));
        }
        design.origins["rtl"] = chosen;
    }
    add_file(design, "spec", "hw.sv");
    for (const char* name : {"harness.sv", "splice.svh", "meters.svh", "harness.hpp", "verilated_harness.cpp"}) {
        add_file(design, "cosim", name);
    }
    for (const auto& entry : fs::directory_iterator(design.origins["cosim"] / "meters")) {
        if (is_verilog(entry)) add_file(design, "cosim", "meters" / entry.path().filename());
    }
    add_file(design, "rtl", "packages.f");
    const fs::path& rtl = design.origins["rtl"];
    for (const auto& entry : fs::recursive_directory_iterator(rtl, fs::directory_options::follow_directory_symlink)) {
        if (is_verilog(entry)) add_file(design, "rtl", entry.path().lexically_relative(rtl));
    }
}

/// The RTL's folder is searched first, so that it can have a harness of its own.
std::vector<std::string> source_arguments(const Design& design) {
    const char* harness = design.files.contains("rtl/harness.sv") ? "rtl/harness.sv" : "cosim/harness.sv";
    std::vector<std::string> arguments{"--top-module", "harness", "spec/hw.sv", "-F", "rtl/packages.f", harness};
    std::set<std::string> folders;
    for (const auto& [name, text] : design.files) {
        if (name.starts_with("rtl/")) folders.insert(fs::path(name).parent_path());
    }
    for (const std::string& folder : folders) arguments.push_back("+incdir+" + folder);
    arguments.emplace_back("+incdir+cosim");
    return arguments;
}

}  // namespace

std::string hash_of(const std::string& text) { return fmt::format("{:016x}", std::hash<std::string>()(text)); }

std::string Design::hash() const {
    utsname system{};
    uname(&system);
    std::string all = system.machine;
    for (const auto& [name, text] : files) all += fmt::format("\n{} {}\n{}", name, text.size(), text);
    for (const std::string& word : verilator_arguments) all.append("\n").append(word);
    for (const std::string& word : compiler_flags) all.append("\n").append(word);
    return hash_of(all);
}

fs::path install_prefix() { return fs::read_symlink("/proc/self/exe").parent_path().parent_path(); }

fs::path chosen_rtl_folder() { return variable("OCHRE_RTL_DIR"); }

Design read_design(const model::Config& config, Tracing tracing) {
    Design design;
    add_files(design);
    std::vector<std::string>& arguments = design.verilator_arguments = source_arguments(design);
    arguments.insert(arguments.end(), {"--assert", "-O3", "--x-assign", "fast", "--no-decoration"});
    for (const model::Setting& setting : model::settings()) {
        if (!settings::is_parameter(setting.key)) continue;
        arguments.push_back(fmt::format("-G{}={}", settings::parameter_name(setting.key), setting.get(config)));
    }
    design.compiler_flags = {"-std=c++17", "-fPIC", "-fvisibility=hidden", "-DNDEBUG", "-DVL_TIME_CONTEXT", "-w"};
    if (tracing == Tracing::kOn) {
        arguments.insert(arguments.end(),
                         {"--trace", "--trace-structs", "--no-trace-params", "--trace-max-array",
                          std::to_string(kMostTracedWords), "--trace-max-width", std::to_string(kMostTracedBits)});
        design.compiler_flags.emplace_back("-DVM_TRACE=1");
    }
    for (const std::string& flag : words_of_variable("OCHRE_VERILATOR_FLAGS")) {
        arguments.push_back(flag);
        if (flag.starts_with("--coverage")) design.compiler_flags.emplace_back("-DVM_COVERAGE=1");
    }
    return design;
}

}  // namespace ochre::cosim
