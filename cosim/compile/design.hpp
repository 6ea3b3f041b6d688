// All that a build of the RTL is made from, but for the tools.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "model/common/config.hpp"

namespace ochre::cosim {

enum class Tracing : std::uint8_t { kOff, kOn };

/// It holds the text of its files, so an edit during a build cannot get into the cache under the old hash.
struct Design {
    std::map<std::string, std::string> files;              ///< By paths such as "rtl/rop/rop.sv".
    std::map<std::string, std::filesystem::path> origins;  ///< The real place of "rtl" and the other top folders.
    std::vector<std::string> verilator_arguments;
    std::vector<std::string> compiler_flags;

    /// Does not depend on the origins.
    std::string hash() const;
};

/// Sixteen hexadecimal digits.
std::string hash_of(const std::string& text);

/// The folder above the running program's, which has lib/ and share/ in a build tree as in an installed copy.
std::filesystem::path install_prefix();

/// What OCHRE_RTL_DIR names, or else nothing.
std::filesystem::path chosen_rtl_folder();

/// OCHRE_VERILATOR_FLAGS adds to it. Throws io::Error.
Design read_design(const model::Config& config, Tracing tracing);

}  // namespace ochre::cosim
