// What extensions ask for while they attach.
#include "model/extension/backplane.hpp"

#include <fmt/format.h>

#include "model/extension/stock_arithmetic.hpp"

namespace ochre::model {
namespace {

constexpr std::array<std::string_view, 4> kReplaceable{"color_conv", "rasterizer", "texture", "rop"};
constexpr std::uint32_t kDeepestQueue = 4096;

/// The channel from `first` to before `end` of which one member has a value.
Channel find_channel(std::string_view ChannelInfo::*member, std::string_view value, std::uint32_t first,
                     std::uint32_t end, std::string_view what) {
    std::vector<std::string_view> choices;
    for (std::uint32_t i = first; i < end; ++i) {
        if (choices.emplace_back(info(static_cast<Channel>(i)).*member) == value) {
            return static_cast<Channel>(i);
        }
    }
    throw std::invalid_argument(fmt::format("'{}' is no {}; expected {}", value, what, fmt::join(choices, ", ")));
}

Channel stream_named(std::string_view name) {
    return find_channel(&ChannelInfo::name, name, kRaw, kLookups + 1, "stream");
}

Channel input_of(std::string_view block) { return find_channel(&ChannelInfo::to, block, kRaw, kFirstPort, "block"); }

void require_replaceable(std::string_view block) {
    if (std::ranges::count(kReplaceable, block) == 0) {
        throw std::invalid_argument(
            fmt::format("'{}' is no block that can be replaced; expected {}", block, fmt::join(kReplaceable, ", ")));
    }
}

}  // namespace

ChipBackplane::ChipBackplane(Inside inside, const std::vector<extension::Extension*>& extensions)
    : inside_(std::move(inside)), extensions_(extensions) {
    for (extension::Extension* extension : extensions) {
        (attaching_ = extension)->attach(*this);
    }
    attaching_ = nullptr;
    refuse_conflicts();
}

void ChipBackplane::require_attaching() const {
    if (attaching_ == nullptr) {
        throw std::logic_error("an extension can change the chip only in Extension::attach");
    }
}

void ChipBackplane::clock_attaching() {
    require_attaching();
    if (std::ranges::count(clocked_, attaching_) == 0) {
        clocked_.push_back(attaching_);
    }
}

Lane& ChipBackplane::new_lane(Channel channel, std::string name) {
    return lanes_.emplace_back(channel, std::move(name));
}

ChipBackplane::Route& ChipBackplane::route(Channel channel) {
    Route& route = routes_[channel];
    if (route.first == nullptr) {
        route.first = route.last = &new_lane(channel, std::string(info(channel).name));
    }
    return route;
}

Lane& ChipBackplane::answers(Channel port) {
    Lane*& lane = answers_[port - kFirstPort];
    if (lane == nullptr) {
        lane = &new_lane(kReleased, fmt::format("{}'s answers", info(port).name));  // Neither has fields.
    }
    return *lane;
}

extension::Streams ChipBackplane::replace(std::string_view block) {
    clock_attaching();
    const bool twin = attaching_ == twin_extension_;
    if (!twin) {
        require_replaceable(block);
    }
    const Channel in = input_of(block);
    const Channel out = find_channel(&ChannelInfo::from, block, kRaw, kFirstPort, "block");
    if (!owners_.emplace(info(in).to, attaching_).second) {
        throw std::invalid_argument(fmt::format("{} is replaced twice", block));
    }
    if (block == "texture") {
        owners_.emplace("palette_ram", attaching_);
    }
    if (!twin) {
        changes_[out].plain_queue = true;
    }
    return {*route(in).last, *route(out).first};
}

extension::Streams ChipBackplane::insert(std::string_view stream, std::string_view block, std::uint32_t depth) {
    clock_attaching();
    const Channel channel = find_channel(&ChannelInfo::name, stream, kRaw, kRetired, "stream that can take a block");
    if (std::ranges::count(kBlockNames, block) != 0 ||
        std::ranges::count(changes_, block, &Boundary::Change::inserted_block) != 0) {
        throw std::invalid_argument(fmt::format("the chip has a block named '{}' already", block));
    }
    if (depth < 1 || depth > kDeepestQueue) {
        throw std::invalid_argument(fmt::format("{} has a depth of {}; expected 1 to {}", block, depth, kDeepestQueue));
    }
    Boundary::Change& change = changes_[channel];
    if (!change.inserted_block.empty()) {
        throw std::invalid_argument(fmt::format("{} has {} in it already", stream, change.inserted_block));
    }
    const bool receiver_has_lane = is_replaced(info(channel).to);
    if (receiver_has_lane && is_replaced(info(channel).from)) {
        throw std::invalid_argument(fmt::format("{} cannot go into {} once both its ends are replaced", block, stream));
    }
    change.inserted_block = lasting_name(block);
    change.inserted_depth = depth;
    Route& lanes = route(channel);
    (receiver_has_lane ? lanes.first : lanes.last) = &new_lane(channel, std::string(stream));
    return {*lanes.first, *lanes.last};
}

extension::Streams ChipBackplane::memory_port(std::string_view port) {
    require_attaching();
    const Channel channel = find_channel(&ChannelInfo::name, port, kFirstPort, kLookups, "memory port");
    const auto owner = owners_.find(info(channel).from);
    if (owner == owners_.end() || owner->second != attaching_) {
        throw std::invalid_argument(fmt::format("{} is a port of {}; replace that first", port, info(channel).from));
    }
    return {answers(channel), *route(channel).first};
}

void ChipBackplane::add_twin(Twin& twin) {
    clock_attaching();
    twin_ = &twin;
    twin_extension_ = attaching_;
}

extension::Streams ChipBackplane::serve_port(Channel port) { return {*route(port).last, answers(port)}; }

void ChipBackplane::watch(std::string_view stream, extension::Watcher watcher) {
    require_attaching();
    route(stream_named(stream)).watchers.push_back(std::move(watcher));
}

extension::ReplacementPolicy::Shape ChipBackplane::set_texture_replacement(extension::ReplacementPolicy& policy) {
    require_attaching();
    if (std::exchange(policy_, &policy) != nullptr) {
        throw std::invalid_argument("the texture cache is given two replacement policies");
    }
    const Config::Texture& texture = config().texture;
    return {texture.cache_kib * 1024 / hw::kLineBytes / texture.cache_ways, texture.cache_ways};
}

extension::Stage& ChipBackplane::add_stage(std::string_view block, std::string_view name) {
    require_attaching();
    return instruments_.add_stage(block, name);
}

extension::Signal& ChipBackplane::add_signal(std::string_view block, std::string_view name, std::uint32_t bits) {
    require_attaching();
    return instruments_.add_signal(block, name, bits);
}

std::uint64_t& ChipBackplane::add_counter(std::string_view block, std::string_view name, std::string_view unit,
                                          std::string_view description) {
    require_attaching();
    return instruments_.add_counter(block, {name, unit, description});
}

std::size_t ChipBackplane::place(std::string_view stream, std::string_view field) const {
    std::size_t place = 0;
    std::vector<std::string_view> names;
    for (const Field& candidate : info(stream_named(stream)).fields) {
        if (names.emplace_back(candidate.name) == field) {
            return place;
        }
        place += candidate.count;
    }
    throw std::invalid_argument(fmt::format("{} has no field '{}'; it has {}", stream, field, fmt::join(names, ", ")));
}

extension::Arithmetic ChipBackplane::stock_arithmetic(std::string_view block) {
    require_replaceable(block);
    return model::stock_arithmetic(input_of(block), config(), inside_.memory);
}

void ChipBackplane::refuse_conflicts() const {
    if (quad_pipes(config()) > 1 && (!lanes_.empty() || policy_ != nullptr)) {
        throw std::invalid_argument("streams and caches can be changed or watched only with core.pixel_pipes up to 4");
    }
    if (policy_ != nullptr && is_replaced("texture")) {
        throw std::invalid_argument("a replacement policy needs the model's texture block, but that is replaced");
    }
    for (std::uint32_t i = kRaw; i < kBoundaries; ++i) {
        const ChannelInfo& stream = info(static_cast<Channel>(i));
        const std::string_view inserted = changes_[i].inserted_block;
        if (!inserted.empty() && is_twin(stream.from) && is_twin(stream.to)) {
            throw std::invalid_argument(
                fmt::format("{} cannot go into {}: it is inside the RTL", inserted, stream.name));
        }
        // Only the chip's own blocks know of these.
        const std::string_view setting = config().rop.fast_clear && i >= kPrimitives ? "rop.fast_clear"
                                         : config().rop.early_depth && i >= kQuads   ? "rop.early_depth"
                                                                                     : "";
        const auto is_foreign = [&](std::string_view block) { return is_replaced(block) && !is_twin(block); };
        if (!setting.empty() && (!inserted.empty() || is_foreign(stream.from) || is_foreign(stream.to))) {
            throw std::invalid_argument(fmt::format("with {}, no extension can hold {}", setting, stream.name));
        }
    }
}

}  // namespace ochre::model
