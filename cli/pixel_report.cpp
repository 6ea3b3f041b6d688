#include "cli/pixel_report.hpp"

#include <fmt/core.h>

#include <charconv>

#include "io/error.hpp"
#include "report/text.hpp"
#include "spec/layout.hpp"

namespace ochre::cli {
namespace {

using model::Fragment;

constexpr double kMaxDepth = 0xFFFFFF;

std::string_view fate_text(Fragment::Fate fate) {
    constexpr std::array kTexts{"passed", "killed by the alpha test", "killed by the stencil test",
                                "killed by the depth test"};
    return kTexts.at(static_cast<std::size_t>(fate));
}

std::string color_text(std::uint32_t color) {
    return fmt::format("color ({}, {}, {}, {})", color & 0xFF, color >> 8 & 0xFF, color >> 16 & 0xFF, color >> 24);
}

std::string fragment_text(const Fragment& fragment) {
    const std::string color =
        fragment.index_mode ? fmt::format("index {:g}", fragment.color / 256.0) : color_text(fragment.color);
    std::string text = fmt::format("{}, depth {:.6f}: {}", color, fragment.depth / kMaxDepth, fate_text(fragment.fate));
    std::vector<std::string> after;
    if (const auto stored = fragment.color_after) {
        after.push_back(fragment.index_mode ? fmt::format("index {}", *stored) : color_text(*stored));
    }
    if (fragment.depth_after) after.push_back(fmt::format("depth {:.6f}", *fragment.depth_after / kMaxDepth));
    if (fragment.stencil_after) after.push_back(fmt::format("stencil {}", *fragment.stencil_after));
    return after.empty() ? text : text + "; now " + report::joined(after, [](const std::string& part) { return part; });
}

}  // namespace

model::PixelPlace parse_pixel(const std::string& text) {
    const auto read = [](std::string_view digits, std::uint32_t& value) {
        const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
        return error == std::errc() && end == digits.end() && value < hw::kMaxSurfaceSize;
    };
    model::PixelPlace pixel;
    const auto comma = text.find(',');
    if (comma == std::string::npos || !read(text.substr(0, comma), pixel.x) || !read(text.substr(comma + 1), pixel.y)) {
        throw io::Error("--pixel " + text, fmt::format("expected X,Y, each from 0 to {}, counted from the top left",
                                                       hw::kMaxSurfaceSize - 1));
    }
    return pixel;
}

std::string pixel_report(model::PixelPlace pixel, std::uint64_t frame, const std::vector<Fragment>& fragments,
                         report::CallNames* names) {
    std::string text = fmt::format("pixel {},{} of frame {}: {}\n", pixel.x, pixel.y, frame,
                                   report::counted(fragments.size(), "fragment"));
    std::optional<std::uint32_t> tag;
    for (const Fragment& fragment : fragments) {
        if (tag != fragment.tag) {
            tag = fragment.tag;
            const report::CallName call = names != nullptr ? names->name(fragment.tag)
                                                           : report::CallName{fmt::format("mark {}", fragment.tag), ""};
            text += fmt::format("  {}{}{}\n", call.place, call.place.empty() ? "" : ": ", call.text);
        }
        text += fmt::format("    {}\n", fragment_text(fragment));
    }
    return text;
}

}  // namespace ochre::cli
