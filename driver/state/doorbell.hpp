#pragma once

namespace ochre::driver {

/// Tells the chip of the current context, if there is one, of all packets so far. Unlike glFlush, this changes nothing
/// in the command stream and is allowed between glBegin and glEnd, so a tool can see what each call has sent.
void ring_doorbell();

}  // namespace ochre::driver
