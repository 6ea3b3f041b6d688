#include "cli/waveform.hpp"

#include <fmt/core.h>

#include <fstream>
#include <vector>

#include "cli/process.hpp"
#include "io/error.hpp"
#include "report/summary.hpp"
#include "spec/tables.hpp"

namespace ochre::cli {
namespace {

namespace fs = std::filesystem;

struct Scope {
    std::string name;
    std::string path;
    std::vector<std::string> signals;  ///< As GTKWave names them: "opcode[7:0]".
};

/// The scopes of a VCD that have signals.
std::vector<Scope> read_scopes(const fs::path& vcd) {
    std::vector<Scope> open;
    std::vector<Scope> closed;
    std::ifstream file(vcd);
    for (std::string word, skipped; file >> word && word != "$enddefinitions";) {
        if (word == "$scope") {
            file >> skipped >> word;
            open.push_back({word, (open.empty() ? "" : open.back().path) + word + "."});
        } else if (word == "$var" && !open.empty()) {
            file >> skipped >> skipped >> skipped;
            std::string& signal = open.back().signals.emplace_back();
            while (file >> word && word != "$end") signal += word;
        } else if (word == "$upscope" && !open.empty()) {
            if (!open.back().signals.empty()) closed.push_back(open.back());
            open.pop_back();
        }
    }
    return closed;
}

/// A translate filter. Opcodes are shown in two hexadecimal digits and states in one, so one table serves both.
std::string value_names() {
    std::string table = "0 ?gray25?starved\n1 ?dark green?busy\n2 ?dark red?blocked\n";
    for (const hw::PacketInfo& packet : hw::tables::kPackets)
        table += fmt::format("{:02X} {}\n", packet.opcode, packet.name);
    return table;
}

/// A line "@flags" sets the format of the signals after it, and "^1 file" their filter.
std::string save_file(const std::vector<Scope>& scopes, const fs::path& waveform, const fs::path& self,
                      const fs::path& filter) {
    std::string text =
        fmt::format("[dumpfile] \"{}\"\n[savefile] \"{}\"\n[signals_width] 260\n", waveform.string(), self.string());
    for (const Scope& scope : scopes) {
        text += fmt::format("@800200\n-{}\n", scope.name);
        for (const std::string& signal : scope.signals) {
            if (signal.starts_with("opcode[") || signal.find("_state[") != signal.npos) {
                text += fmt::format("@2022\n^1 {}\n", filter.string());
            } else {
                text += signal.find("_level") != signal.npos ? "@24\n" : "@22\n";  // Decimal, hexadecimal.
            }
            text += scope.path + signal + "\n";
        }
        text += fmt::format("@1000200\n-{}\n", scope.name);
    }
    return text;
}

}  // namespace

// For FST, the VCD never gets its name, and goes with this object.
WaveformFile::WaveformFile(const fs::path& path)
    : path_(path), as_fst_(path.extension() == ".fst"), vcd_(as_fst_ ? fs::path(path) += ".source" : path) {
    if (as_fst_ && !capture({"vcd2fst", "--help"}).succeeded) {
        throw io::Error(path, "FST needs vcd2fst, from the gtkwave package");
    }
}

std::string WaveformFile::finish() {
    vcd_.stream().flush();
    vcd_.check();
    const bool is_file = fs::is_regular_file(vcd_.partial_path());
    const std::vector<Scope> scopes = is_file ? read_scopes(vcd_.partial_path()) : std::vector<Scope>();
    if (as_fst_) {
        io::OutputFile fst(path_);
        const Captured converted =
            capture({"vcd2fst", fs::absolute(vcd_.partial_path()), fs::absolute(fst.partial_path())});
        if (!converted.succeeded) throw io::Error(path_, "vcd2fst failed: " + converted.output);
        fst.commit();
    } else {
        vcd_.commit();
    }
    if (!is_file) return report::summary_line("waveform", path_.string());

    const fs::path save = fs::path(path_) += ".gtkw";
    const fs::path filter = fs::absolute(fs::path(path_) += ".names");
    io::write_file(filter, value_names());
    io::write_file(save, save_file(scopes, fs::absolute(path_), fs::absolute(save), filter));
    return report::summary_line("waveform", fmt::format("{} (gtkwave {})", path_.string(), save.string()));
}

}  // namespace ochre::cli
