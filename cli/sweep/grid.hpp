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

struct Grid {
    std::vector<const model::Setting*> varied;
    std::vector<model::Config> configs;
};

/// Each combination of the "KEY=V1,V2,..." in `axes`, the last of which changes fastest. Throws io::Error.
Grid make_grid(const model::Config& base, std::span<const std::string> axes, std::size_t traces);

}  // namespace ochre::cli
