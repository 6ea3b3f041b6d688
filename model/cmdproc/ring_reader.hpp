// What the host's registers ask of the command processor, be it the model's or the RTL's.
#pragma once

#include "model/cmdproc/decoder.hpp"
#include "model/common/observer.hpp"

namespace ochre::model {

class RingReader {
public:
    virtual ~RingReader() = default;

    /// Forgets the commands that it has fetched. The next one is at word 0 of the ring.
    virtual void rewind(Cycle now) = 0;
    virtual void doorbell(std::uint32_t new_words, Cycle now) = 0;

    /// The words that it has taken from the ring before cycle `now`; only the ring's bits of that count.
    virtual std::uint32_t ring_position(Cycle now) const = 0;

    /// One that the model's decoder does not know of.
    virtual FaultRecord fault() const { return {}; }
};

}  // namespace ochre::model
