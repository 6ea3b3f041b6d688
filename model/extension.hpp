// The interface by which other code replaces a block of the timed model, joins a stream, or adds figures of its own.
// It is all in this header, so a plugin links with nothing of ochre's. docs/extending.md walks through it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "model/common/config.hpp"
#include "model/common/observer.hpp"

namespace ochre::extension {

using model::Cycle;

/// One transaction of a stream: the values of its fields, each in a word. Later releases may add and move fields, so
/// ask Backplane::place for them, and change a token by copying it.
struct Token {
    std::uint32_t& operator[](std::size_t place) { return values[place]; }
    const std::uint32_t& operator[](std::size_t place) const { return values[place]; }
    bool operator==(const Token&) const = default;

    std::array<std::uint32_t, 108> values{};
};

class Input {
public:
    virtual ~Input() = default;

    /// The oldest token, if it can be taken in cycle `now`; otherwise null.
    virtual const Token* front(Cycle now) = 0;
    virtual void take(Cycle now) = 0;
};

/// Ends in a queue. A token sent in cycle t can be taken in t + 1, and a place freed in t can be filled in t + 1.
class Output {
public:
    virtual ~Output() = default;
    virtual bool has_room(Cycle now) const = 0;
    virtual void send(Cycle now, const Token& token) = 0;

    /// Whether all that was sent has been taken by the end of cycle `now`.
    virtual bool is_empty(Cycle now) const = 0;
};

struct Streams {
    Input& in;
    Output& out;
};

/// Books cycles in rising order. One that is booked as neither counts as starved.
class Stage {
public:
    virtual ~Stage() = default;
    virtual void busy(Cycle from, Cycle cycles) = 0;
    virtual void blocked(Cycle from, Cycle cycles) = 0;
};

class Signal {
public:
    virtual ~Signal() = default;

    /// The value holds from that cycle on.
    virtual void set(Cycle from, std::uint64_t value) = 0;
};

/// Chooses which line of the texture cache a miss replaces.
class ReplacementPolicy {
public:
    struct Shape {
        std::uint32_t sets;  ///< Of all four banks.
        std::uint32_t ways;
    };

    virtual ~ReplacementPolicy() = default;

    /// For each miss, also while the set has empty ways. Returns a way.
    virtual std::uint32_t victim(Cycle now, std::uint32_t set) = 0;

    /// For each line that a gather reads, after any miss that brought it.
    virtual void used(Cycle now, std::uint32_t set, std::uint32_t way) = 0;

    /// A sync has emptied the cache.
    virtual void emptied(Cycle now) = 0;
};

/// A block's arithmetic, with its registers: takes each token of the input in order, and returns what that sends.
using Arithmetic = std::function<std::vector<Token>(const Token&)>;

/// Hears of a token when it is taken, and of the cycle from which it could have been.
using Watcher = std::function<void(Cycle offered, Cycle taken, const Token&)>;

/// What the chip offers to an extension. It, and all that it returns, live as long as the chip. A name that it does
/// not know, or a wish that conflicts with another, throws std::invalid_argument.
class Backplane {
public:
    virtual ~Backplane() = default;

    virtual const model::Config& config() const = 0;

    // These may be called only in Extension::attach.

    /// Takes the place of color_conv, rasterizer, texture (with palette_ram) or rop.
    virtual Streams replace(std::string_view block) = 0;

    /// Puts a new block into a stream, with an output queue of `depth` tokens.
    virtual Streams insert(std::string_view stream, std::string_view block, std::uint32_t depth) = 0;

    /// A replaced block's port of the memory arbiter. Requests have the field `line`, and each read gets an empty
    /// token back, in order. They give the time; the bytes are in device_memory.
    virtual Streams memory_port(std::string_view port) = 0;

    /// Hears all that a stream's sender sends.
    virtual void watch(std::string_view stream, Watcher watcher) = 0;

    virtual ReplacementPolicy::Shape set_texture_replacement(ReplacementPolicy& policy) = 0;

    /// Each shows under its block in statistics, report or waveform. A block that the chip lacks is added.
    virtual Stage& add_stage(std::string_view block, std::string_view name) = 0;
    virtual Signal& add_signal(std::string_view block, std::string_view name, std::uint32_t bits) = 0;
    virtual std::uint64_t& add_counter(std::string_view block, std::string_view name, std::string_view unit,
                                       std::string_view description) = 0;

    // These may be called at any time.

    /// Where a field's values start in a stream's tokens.
    virtual std::size_t place(std::string_view stream, std::string_view field) const = 0;

    virtual std::span<std::byte> device_memory() = 0;

    /// That of a block that can be replaced, as after a reset: for changing its timing and keeping its results.
    virtual Arithmetic stock_arithmetic(std::string_view block) = 0;

    /// Within Extension::clock, lets the SystemC kernel run until the middle, or the end, of that cycle.
    virtual void wait_for_middle(Cycle now) = 0;
    virtual void wait_for_end(Cycle now) = 0;
};

/// It serves one device, in timed mode, and must outlive it.
class Extension {
public:
    virtual ~Extension() = default;

    /// Called once, while the device is elaborated, so it may make SystemC modules.
    virtual void attach(Backplane& chip) = 0;

    /// For one that has replaced or inserted a block: called for each cycle while the chip has work.
    virtual void clock(Cycle /*now*/) {}

    /// Whether it holds no token.
    virtual bool idle() const { return true; }

    /// The host has reset the chip, and the pipeline is empty. Registers return to their reset values.
    virtual void reset() {}
};

/// Changes with anything that a built plugin depends on. Its source only needs compiling again.
inline constexpr std::size_t kPluginVersion = sizeof(model::Config) << 24 | sizeof(Token) << 8 | 1;

}  // namespace ochre::extension

/// Makes a shared library a plugin for `ochre --plugin`. Each chip gets a new object of the class.
// NOLINTBEGIN(bugprone-macro-parentheses): it takes the `*` for a product.
#define OCHRE_PLUGIN(Class)                                                                                      \
    extern "C" [[gnu::visibility("default")]] ::ochre::extension::Extension* ochre_plugin(std::size_t version) { \
        return version == ::ochre::extension::kPluginVersion ? std::make_unique<Class>().release() : nullptr;    \
    }
// NOLINTEND(bugprone-macro-parentheses)
