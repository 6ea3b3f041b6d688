#include "cli/waveform/file.hpp"

#include <fmt/core.h>

#include <fstream>

#include "cli/process.hpp"
#include "io/error.hpp"
#include "report/summary.hpp"

namespace ochre::cli {
namespace {

namespace fs = std::filesystem;

/// For a file that never gets its name, and so goes with its OutputFile. It lies beside the waveform, unless that is a
/// pipe or a device.
fs::path scratch_path(const fs::path& waveform, const char* suffix) {
    const bool is_stream = fs::exists(waveform) && !fs::is_regular_file(waveform);
    return (is_stream ? fs::temp_directory_path() / "ochre-waveform" : fs::path(waveform)) += suffix;
}

std::ifstream read_back(io::OutputFile& file) {
    file.stream().flush();
    file.check();
    return fs::is_regular_file(file.partial_path()) ? std::ifstream(file.partial_path()) : std::ifstream();
}

}  // namespace

WaveformFile::WaveformFile(const fs::path& path, bool with_inside)
    : path_(path),
      as_fst_(path.extension() == ".fst"),
      vcd_(as_fst_ ? scratch_path(path, ".source") : path),
      watcher_(with_inside ? outer_.emplace(scratch_path(path, ".outer")).stream() : vcd_.stream()) {
    if (with_inside) inside_.emplace(scratch_path(path, ".inside"));
    if (as_fst_ && !capture({"vcd2fst", "--help"}).succeeded) {
        throw io::Error(path, "FST needs vcd2fst, from the gtkwave package");
    }
}

std::string WaveformFile::finish(const Focus& focus) {
    if (outer_ && inside_) {
        std::ifstream outer = read_back(*outer_);
        std::ifstream inside = read_back(*inside_);
        merge_vcd(outer, inside, span().last, vcd_.stream());
    }
    std::ifstream written = read_back(vcd_);
    if (as_fst_) {
        io::OutputFile fst(path_);
        const Captured converted =
            capture({"vcd2fst", fs::absolute(vcd_.partial_path()), fs::absolute(fst.partial_path())});
        if (!converted.succeeded) throw io::Error(path_, "vcd2fst failed: " + converted.output);
        fst.commit();
    } else {
        vcd_.commit();
    }
    if (!written.is_open()) return report::summary_line("waveform", path_.string());
    const fs::path save = write_save_file(path_, read_scopes(written), span(), focus);
    return report::summary_line("waveform", fmt::format("{} (gtkwave {})", path_.string(), save.string()));
}

}  // namespace ochre::cli
