// The three ways in which vertex arrays reach the chip. Each sends a whole run, from `begin` to `end`.
#pragma once

#include "driver/api/array_readers.hpp"

namespace ochre::driver {

struct ArrayDraw {
    hw::Topology topology;
    const EnabledArrays& arrays;
    const Elements& elements;
};

// These two bring the chip's state up to date, or return false and send nothing.

/// The chip fetches from the buffer objects. False unless every array is in one, in a form that the chip can read.
bool fetch_from_buffers(Context& context, const ArrayDraw& draw);

/// The chip fetches from a copy in shared memory, which has each vertex once. False if that saves the bus nothing.
bool fetch_from_copy(Context& context, const ArrayDraw& draw);

/// The vertices go into the packets, and so into a display list if one is open.
void send_inline(Context& context, const ArrayDraw& draw);

}  // namespace ochre::driver
