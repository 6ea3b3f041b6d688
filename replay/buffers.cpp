#include "replay/buffers.hpp"

#include <fmt/core.h>

#include <cstring>

#include "replay/arguments.hpp"

namespace ochre::replay {
namespace {

void copy_to_mapping(Arguments& a) {
    const auto bytes = a.get<std::uint64_t>(2);
    if (bytes == 0) return;
    const std::span<std::uint8_t> destination = a.mappings().writable_from(a.get<std::uint64_t>(0));
    // A recorded program may have mapped it with a call of a later version, which has been counted.
    if (destination.empty() && a.call().inserted) return;
    if (destination.empty()) {
        a.refuse(0, "is in no buffer that is mapped for writing; give an address, as in `glMapBuffer(...) = 0x1000`");
    }
    if (bytes > destination.size()) {
        a.refuse(2, fmt::format("is {}, but the buffer ends {} bytes after 'dest'", bytes, destination.size()));
    }
    std::memcpy(destination.data(), a.data(1, GL_UNSIGNED_BYTE, bytes), bytes);
}

constexpr std::array kMemoryFunctions{Function{"memcpy", Function::Role::kState, 3, copy_to_mapping, "dest, src, n"}};

}  // namespace

std::span<const Function> memory_functions() { return kMemoryFunctions; }

void Mappings::add(std::uint64_t address, const std::shared_ptr<driver::Buffer>& buffer) {
    std::erase_if(mappings_, [&buffer](const Mapping& mapping) {
        const std::shared_ptr<driver::Buffer> other = mapping.buffer.lock();
        return !other || other == buffer || !other->is_mapped();
    });
    mappings_.push_back({address, buffer});
}

std::span<std::uint8_t> Mappings::writable_from(std::uint64_t address) const {
    for (const Mapping& mapping : mappings_) {
        const std::shared_ptr<driver::Buffer> buffer = mapping.buffer.lock();
        if (buffer && buffer->access() != GL_READ_ONLY && address - mapping.address < buffer->mapping().size()) {
            return buffer->mapping().subspan(address - mapping.address);
        }
    }
    return {};
}

}  // namespace ochre::replay
