// The files that tell GTKWave how to show a waveform.
#pragma once

#include <filesystem>

#include "cli/waveform/vcd.hpp"

namespace ochre::cli {

/// What to look at first.
struct Focus {
    std::optional<std::uint64_t> marker;
    std::vector<std::string> scopes;  ///< If there are any, they come first, and the others are folded.
};

/// Writes a save file and a translate filter beside the waveform, and returns the first. Throws io::Error.
std::filesystem::path write_save_file(const std::filesystem::path& waveform, std::vector<VcdScope> scopes,
                                      TimeSpan span, const Focus& focus);

/// Removes a waveform and those two files.
void remove_waveform(const std::filesystem::path& waveform);

}  // namespace ochre::cli
