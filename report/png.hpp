#pragma once

#include <array>
#include <filesystem>
#include <span>
#include <string>

#include "model/common/observer.hpp"

namespace ochre::report {

/// The bytes of a PNG file, compressed for speed.
std::string encode_png(const model::Image& image);
std::string encode_indexed_png(std::span<const std::uint8_t> indices, std::uint32_t width, std::uint32_t height,
                               std::span<const std::array<std::uint8_t, 3>, 256> palette);

/// Throws io::Error.
model::Image read_png(const std::filesystem::path& path);

}  // namespace ochre::report
