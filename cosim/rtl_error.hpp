#pragma once

#include <string>

#include "model/common/observer.hpp"
#include "spec/device_link.hpp"

namespace ochre::cosim {

/// The RTL broke a rule that needs no model beside it to be seen: an assertion, a handshake, or the display's check.
class RtlError : public hw::DeviceError {
public:
    RtlError(std::string block_name, model::Cycle when, const std::string& text)
        : DeviceError("the RTL of " + block_name + " failed in cycle " + std::to_string(when) + ": " + text),
          block(std::move(block_name)),
          cycle(when),
          cause(text) {}

    std::string block;
    model::Cycle cycle;
    std::string cause;
};

}  // namespace ochre::cosim
