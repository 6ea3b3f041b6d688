#include "model/check/state_registers.hpp"

#include <fmt/core.h>

#include "model/arithmetic/pixel_format.hpp"
#include "spec/tables.hpp"

namespace ochre::model {
namespace {

constexpr auto kRegisterAt = [] {
    std::array<const hw::RegisterInfo*, StateRegisters::kAddresses> registers{};
    for (const hw::RegisterInfo& info : hw::tables::kRegisters) {
        for (std::uint32_t i = 0; i < info.count * info.words; ++i) {
            registers[info.address + i / info.words * info.stride + i % info.words] = &info;
        }
    }
    return registers;
}();

}  // namespace

std::string RegisterWord::name() const {
    return fmt::format("{}{}{}", info->name, info->count > 1 ? fmt::format("[{}]", index) : "",
                       info->words > 1 ? fmt::format("[{}]", word) : "");
}

std::optional<RegisterWord> find_register(std::uint32_t address) {
    const hw::RegisterInfo* info = address < kRegisterAt.size() ? kRegisterAt[address] : nullptr;
    if (info == nullptr) {
        return std::nullopt;
    }
    const std::uint32_t offset = address - info->address;
    return info->count > 1 ? RegisterWord{info, offset / info->stride, offset % info->stride}
                           : RegisterWord{info, 0, offset};
}

std::string register_text(std::uint32_t address, std::uint32_t value) {
    const std::optional<RegisterWord> place = find_register(address);
    if (!place) {
        return fmt::format("address {:#x} is {:#x}", address, value);
    }
    std::string fields;
    for (const hw::FieldInfo& field : place->info->fields) {
        const std::uint32_t number = field_value(field, value);
        if (number < field.values.size()) {
            fields += fmt::format(" {}={}", field.name, field.values[number]);
        } else if (number != 0) {
            fields += fmt::format(" {}={}", field.name, number);
        }
    }
    return value == 0       ? place->name() + " is 0"
           : fields.empty() ? fmt::format("{} is {:#x}", place->name(), value)
                            : fmt::format("{} is {:#x} ({})", place->name(), value, fields.substr(1));
}

bool StateRegisters::written(std::uint32_t address, std::uint32_t words) const {
    for (std::uint32_t i = 0; i < words; ++i) {
        if (written_[address + i]) {
            return true;
        }
    }
    return false;
}

std::string StateRegisters::text(std::uint32_t address) const {
    return register_text(address, values_[address]) + (written_[address] ? "" : " (never written)");
}

bool StateRegisters::scissor_is_empty() const {
    const auto min = hw::ScissorMin::unpack(values_[hw::reg::kScissorMin]);
    const auto max = hw::ScissorMax::unpack(values_[hw::reg::kScissorMax]);
    return min.x >= max.x || min.y >= max.y;
}

bool StateRegisters::writes_color() const {
    const auto color = hw::ColorControl::unpack(values_[hw::reg::kColorControl]);
    return color.targets != 0 && (values_[hw::reg::kColorWriteMask] & pixel_bits(hw::bytes_log2(color.format))) != 0;
}

bool StateRegisters::counts_samples() const {
    return hw::OcclusionControl::unpack(values_[hw::reg::kOcclusionControl]).count;
}

bool StateRegisters::tests_stencil() const {
    return hw::StencilControl::unpack(values_[hw::reg::kStencilControl]).enable &&
           hw::DepthControl::unpack(values_[hw::reg::kDepthControl]).format == hw::DepthFormat::kZ24s8;
}

bool StateRegisters::tests_depth_or_stencil() const {
    return hw::DepthControl::unpack(values_[hw::reg::kDepthControl]).enable || tests_stencil();
}

bool StateRegisters::writes_depth_or_stencil() const {
    const auto depth = hw::DepthControl::unpack(values_[hw::reg::kDepthControl]);
    return (depth.enable && depth.write) ||
           (tests_stencil() && hw::StencilValues::unpack(values_[hw::reg::kStencilValues]).write_mask != 0);
}

}  // namespace ochre::model
