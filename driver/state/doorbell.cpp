#include "driver/state/doorbell.hpp"

#include "driver/state/context.hpp"

namespace ochre::driver {

void ring_doorbell() {
    if (current_context != nullptr) current_context->device.ring.ring_doorbell();
}

}  // namespace ochre::driver
