// The user-mode driver, as a window system sees it. The GL entry points are in the generated driver/gl.hpp.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "spec/device_link.hpp"

namespace ochre::driver {

enum class ColorBuffer : std::uint8_t { kRgba8888, kRgb888, kRgb565, kIndex8 };
enum class DepthBuffer : std::uint8_t { kNone, kDepth16, kDepth24, kDepth24Stencil8 };

struct Visual {
    ColorBuffer color = ColorBuffer::kRgba8888;
    DepthBuffer depth = DepthBuffer::kDepth24Stencil8;
    bool double_buffered = true;
    bool accumulation = true;  ///< Its memory is taken on first use.

    bool operator==(const Visual&) const = default;
};

/// A call of the program, as an error is traced back to it.
struct CallSite {
    std::string_view name;  ///< As the program spelled it, in static storage. If empty, the entry point's name is used.
    std::uint64_t number = 0;
    std::uint64_t line = 0;  ///< In a text trace; otherwise 0.
    bool inserted = false;   ///< By the tool that recorded the program. Its errors are not the program's.
};

/// How often each entry point raised each error, by names such as "glEnable: GL_INVALID_ENUM".
using ErrorCounts = std::map<std::string, std::uint64_t>;
using ErrorSites = std::map<std::string, CallSite>;

/// What a full device memory has cost: "evictions" of textures, their "evicted_bytes", and "reloaded_bytes".
using PagingCounts = std::map<std::string, std::uint64_t>;

/// Of those that the chip has.
std::uint32_t nearest_swap_interval(std::int64_t interval);

class Context;
class Drawable;

/// Owns one device: its ring, its memory, and the contexts and drawables on it. Any call, GL calls included, throws
/// hw::DeviceError once the chip has faulted.
class Driver {
public:
    explicit Driver(hw::DeviceLink& link);
    ~Driver();
    Driver(const Driver&) = delete;
    Driver& operator=(const Driver&) = delete;

    /// These throw std::length_error if a side is over hw::kMaxSurfaceSize or device memory is too small.
    Drawable* create_drawable(const Visual& visual, std::uint32_t width, std::uint32_t height);
    void resize_drawable(Drawable* drawable, std::uint32_t width, std::uint32_t height);
    void destroy_drawable(Drawable* drawable);

    /// The new context shares lists, textures and buffers with `share`, unless that is null.
    Context* create_context(const Visual& visual, Context* share);
    void destroy_context(Context* context);

    /// Makes `context` and all that share with it share with `source`, whose objects win where both use a name.
    void share_objects(Context* source, Context* context);

    /// Contexts made from now on read vertex arrays from buffers only, never through a bare pointer.
    void require_array_buffers();

    /// Copies the state that the glPushAttrib bits of `mask` name. Neither may be between glBegin and glEnd.
    void copy_context(Context* from, Context* to, std::uint32_t mask);

    /// Directs this thread's GL calls to `context`. With a null context they do nothing.
    void make_current(Context* context, Drawable* draw, Drawable* read);

    /// Ends a frame and shows it: exchanges the buffers of a double-buffered drawable and scans out the front one. With
    /// display.vsync, that waits until `interval` vertical blanks have come since the last frame.
    void swap(Drawable* drawable, std::uint32_t interval = 1);

    /// Ends a frame without exchanging buffers: scans out the buffer that was drawn to last, or the front one.
    void show(Drawable* drawable);
    void show_front(Drawable* drawable);

    /// Whether the front buffer may have been drawn to since this was last asked, or since the last swap.
    bool take_front_change(Drawable* drawable);

    /// Whether the context that used the chip last is between glBegin and glEnd.
    bool inside_primitive() const;

    /// Sets entries of the palette through which color-index drawables are shown, from red, green, blue triples.
    void load_display_palette(std::uint32_t first, std::span<const std::uint8_t> rgb);

    /// The number that `mark` packets carry until the next call of this.
    void set_call_number(std::uint32_t number);

    /// The same, and names the call in the errors that it raises.
    void set_call(const CallSite& call);

    /// Whether a `mark` packet has carried that number.
    bool call_is_marked() const;

    /// Returns when the chip has done all that was sent.
    void finish();

    /// Counts a glBegin or glNewList that is still open as an error. A swap does so for its own drawable's glBegin.
    void report_unended();

    const ErrorCounts& errors() const;

    /// Where each of them was first raised. For a command in a list, that is where it was compiled.
    const ErrorSites& first_errors() const;

    PagingCounts texture_paging() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace ochre::driver
