#include "cli/waveform/gtkwave.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/output_file.hpp"
#include "spec/tables.hpp"

namespace ochre::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* kSaveSuffix = ".gtkw";
constexpr const char* kFilterSuffix = ".names";

constexpr int kWindowWidth = 1400;
constexpr int kWindowHeight = 900;
constexpr int kTreeWidth = 280;
constexpr int kNamesWidth = 340;
constexpr int kWavesWidth = kWindowWidth - kTreeWidth - kNamesWidth - 50;  // Less borders and a scroll bar.

/// A translate filter. Opcodes are shown in two hexadecimal digits and states in one, so one table serves both.
std::string value_names() {
    std::string table = "0 ?gray25?starved\n1 ?dark green?busy\n2 ?dark red?blocked\n";
    for (const hw::PacketInfo& packet : hw::tables::kPackets)
        table += fmt::format("{:02X} {}\n", packet.opcode, packet.name);
    return table;
}

/// At zoom z, GTKWave shows 2 to the power of -z units of time in 200 pixels.
std::string view_of(TimeSpan span, std::optional<std::uint64_t> marker) {
    const double zoom = -std::log2(std::max(1.0, static_cast<double>(span.last - span.first) * 200 / kWavesWidth));
    return fmt::format("[timestart] {}\n[size] {} {}\n*{:.6f} {}\n[sst_width] {}\n[signals_width] {}\n", span.first,
                       kWindowWidth, kWindowHeight, zoom, marker ? std::to_string(*marker) : "-1", kTreeWidth,
                       kNamesWidth);
}

bool is_inside(const VcdScope& scope) { return scope.path.starts_with(kInsideScope); }

/// "rop" for a scope of the model, "u_rop.in_i" for one of the RTL.
std::string title_of(const VcdScope& scope) {
    if (!is_inside(scope)) return scope.name;
    return scope.path.substr(kInsideScope.size(), scope.path.size() - kInsideScope.size() - 1);
}

/// Instances and generate blocks are named u_ and g_. Their thousands of signals are left to GTKWave's tree.
bool is_below_a_block(const VcdScope& scope) {
    const std::string title = title_of(scope);
    return title.find(".u_") != title.npos || title.find(".g_") != title.npos;
}

/// A line "@flags" sets the format of the lines after it, and "^1 file" their filter.
std::string group_of(const VcdScope& scope, bool folded, const fs::path& filter) {
    std::string text = fmt::format("@{}\n-{}\n", folded ? "c00200" : "800200", title_of(scope));
    for (const std::string& signal : scope.signals) {
        if (!is_inside(scope) && (signal.starts_with("opcode[") || signal.find("_state[") != signal.npos)) {
            text += fmt::format("@2022\n^1 {}\n", filter.string());
        } else {
            const bool counts = signal.find("_level[") != signal.npos || signal.find("_count[") != signal.npos;
            text += counts ? "@24\n" : "@22\n";  // Decimal, hexadecimal.
        }
        text += scope.path + signal + "\n";
    }
    return text + fmt::format("@{}\n-{}\n", folded ? "1401200" : "1000200", title_of(scope));
}

}  // namespace

fs::path write_save_file(const fs::path& waveform, std::vector<VcdScope> scopes, TimeSpan span, const Focus& focus) {
    fs::path save = fs::path(waveform) += kSaveSuffix;
    const fs::path filter = fs::absolute(fs::path(waveform) += kFilterSuffix);
    std::string text =
        fmt::format("[dumpfile] \"{}\"\n[savefile] \"{}\"\n{}[treeopen] ochre.\n", fs::absolute(waveform).string(),
                    fs::absolute(save).string(), view_of(span, focus.marker));
    if (std::ranges::any_of(scopes, is_inside)) text += fmt::format("[treeopen] {}\n", kInsideScope);
    std::erase_if(scopes, is_below_a_block);
    for (const std::string& first : focus.scopes) {
        std::erase_if(scopes, [&](const VcdScope& scope) {
            const bool wanted = (title_of(scope) + ".").starts_with(first + ".");
            if (wanted) text += group_of(scope, false, filter);
            return wanted;
        });
    }
    for (const VcdScope& scope : scopes) text += group_of(scope, !focus.scopes.empty(), filter);
    io::write_file(filter, value_names());
    io::write_file(save, text);
    return save;
}

void remove_waveform(const fs::path& waveform) {
    for (const char* suffix : {"", kSaveSuffix, kFilterSuffix}) fs::remove(fs::path(waveform) += suffix);
}

}  // namespace ochre::cli
