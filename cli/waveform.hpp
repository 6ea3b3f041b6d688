#pragma once

#include <filesystem>
#include <string>

#include "io/output_file.hpp"

namespace ochre::cli {

/// The model's VCD as a file, or as FST through GTKWave's vcd2fst, with a GTKWave save file beside it. Throws
/// io::Error.
class WaveformFile {
public:
    explicit WaveformFile(const std::filesystem::path& path);

    std::ostream& stream() { return vcd_.stream(); }
    bool failed() const { return vcd_.failed(); }

    /// Returns lines for the summary.
    std::string finish();

private:
    std::filesystem::path path_;
    bool as_fst_;
    io::OutputFile vcd_;
};

}  // namespace ochre::cli
