// Records as the words of a Verilated port.
#pragma once

#include "cosim/channels.hpp"

namespace ochre::cosim {

void pack(Channel channel, const Record& record, std::uint32_t* words);
Record unpack(Channel channel, const std::uint32_t* words);

/// Of a packed token of `quads`, unless that is a control token. Quicker than unpack().
std::optional<model::QuadHeader> quad_header(const std::uint32_t* words);

}  // namespace ochre::cosim
