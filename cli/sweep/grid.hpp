// The points of a sweep.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "report/sweep_results.hpp"

namespace ochre::cli {

/// FNV-1a in 64 bits: names for results, and no defense against a forger.
class Hash {
public:
    Hash& add(std::string_view bytes);
    Hash& add_file(const std::filesystem::path& path);
    std::string text() const;

private:
    std::uint64_t value_ = 0xCBF29CE484222325;
};

/// Each trace at each combination of the "KEY=V1,V2,..." in `axes`, the last of which changes fastest. A point's id
/// comes from the trace's content, the config and `salt`. Throws io::Error.
report::Sweep make_grid(std::span<const std::string> traces, const model::Config& base,
                        std::span<const std::string> axes, const Hash& salt);

}  // namespace ochre::cli
