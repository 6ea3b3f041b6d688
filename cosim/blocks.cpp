#include "cosim/blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "model/common/observer.hpp"

namespace ochre::cosim {

std::uint32_t parse_blocks(std::string_view list) {
    std::uint32_t blocks = 0;
    for (std::size_t start = 0; start <= list.size();) {
        const std::size_t end = std::min(list.find(',', start), list.size());
        std::string_view name = list.substr(start, end - start);
        name.remove_prefix(std::min(name.find_first_not_of(' '), name.size()));
        const auto* found = std::ranges::find(kRtlBlocks, name == "palette_ram" ? "texture" : name);
        if (found == kRtlBlocks.end()) {
            throw std::invalid_argument(fmt::format("'{}' is none of the blocks that have RTL: {}, palette_ram", name,
                                                    fmt::join(kRtlBlocks, ", ")));
        }
        blocks |= 1U << (found - kRtlBlocks.begin());
        start = end + 1;
    }
    return blocks;
}

bool has_block(std::uint32_t blocks, std::string_view name) {
    const auto* found = std::ranges::find(kRtlBlocks, name == "palette_ram" ? "texture" : name);
    return (blocks >> (found - kRtlBlocks.begin()) & 1) != 0;
}

std::uint32_t with_companions(std::uint32_t blocks, const model::Config& config) {
    const std::uint32_t both = parse_blocks("texture,rop");
    return config.rop.early_depth && (blocks & both) != 0 ? blocks | both : blocks;
}

std::vector<std::string> instances_of(std::uint32_t blocks, const std::vector<std::string>& names) {
    std::vector<std::string> instances;
    for (const std::string_view name : model::kBlockNames) {
        if (has_block(blocks, name) && (names.empty() || std::ranges::count(names, name) != 0)) {
            instances.push_back(std::string("u_").append(name));
        }
    }
    return instances;
}

}  // namespace ochre::cosim
