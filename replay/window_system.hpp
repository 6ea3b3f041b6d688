// Contexts, windows and threads of a trace, by their recorded handles, and where its frames end.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "driver/driver.hpp"
#include "replay/call.hpp"
#include "replay/pixel_format.hpp"

namespace ochre::replay {

struct Size {
    std::int64_t width;
    std::int64_t height;

    bool operator==(const Size&) const = default;
};

/// What the call that made a drawable says of it. Plain X and Windows windows have no such call.
struct Surface {
    std::optional<driver::Visual> visual;  ///< Or else that of its context.
    std::optional<Size> size;              ///< Or else it follows the viewports.
    bool offscreen = false;                ///< A flush ends no frame in it, and its pixels are never dropped.
};

class WindowSystem {
public:
    /// What the chip cannot give a window is counted in `shortfalls`.
    WindowSystem(driver::Driver& driver, std::map<std::string, std::uint64_t>& shortfalls)
        : driver_(driver), shortfalls_(shortfalls) {}

    /// Directs GL calls to the thread's context, and tells whether it has one. The driver's objects are made here, at
    /// their first GL call, because that call is the viewport that tells a recorded window's size.
    bool bind(const Call& call) {
        if (call.thread != thread_ || stale_) rebind(call);
        return window_ != nullptr;
    }

    // These four are of the bound window.

    void note_draw() { window_->drawn = true; }

    /// Grows it to hold the viewport of this glViewport, if a window can.
    void hold_viewport(const Call& call);

    /// Ends a frame if it is single-buffered and has been drawn to since its last.
    void flush() { flush(*window_); }

    /// Ends a frame without a swap.
    void end_frame();

    /// Without a visual, the context takes that of its first window.
    void create_context(Handle context, Handle share, std::optional<driver::Visual> visual);
    void share_lists(Handle source, Handle context);
    void destroy_context(Handle context);
    void create_window(Handle window, const Surface& surface);
    void destroy_window(Handle window);
    void make_current(std::uint64_t thread, Handle context, Handle draw, Handle read);

    /// A new window of a fixed size, with a new context, for the thread.
    void open_window(std::uint64_t thread, const driver::Visual& visual, Size size);

    /// Swaps the window of that handle, or else the one that was last current.
    void swap_buffers(const Call& call, std::optional<Handle> window);

    /// For the window of that handle, or else the thread's current one.
    void set_swap_interval(const Call& call, std::optional<Handle> window, std::int64_t interval);

    /// Shows what single-buffered windows have not flushed, or else what a trace without frames has drawn.
    void finish();

    std::uint64_t frames() const { return frames_; }
    driver::Driver& driver() const { return driver_; }

    /// What earlier calls said of the contexts and windows to come.
    struct Requests {
        PixelFormats formats;
        std::set<Handle> other_api_contexts;
        std::set<std::uint64_t> egl_opengl_threads;
        std::map<Handle, Handle> window_by_device_context;
        std::map<Handle, Handle> window_by_wgl_context;  ///< The one that it was made for, or last used with.
    } requests;

private:
    static constexpr Size kDefaultSize{640, 480};

    struct Context {
        std::optional<driver::Visual> visual;
        std::shared_ptr<Context> share;  ///< Until the driver's context is made.
        driver::Context* object = nullptr;
        bool destroyed = false;
    };
    struct Window {
        Surface surface;
        driver::Drawable* object = nullptr;
        driver::Visual visual;  ///< Of `object`.
        Size size = kDefaultSize;
        std::optional<Size> too_large;   ///< The latest size that did not fit in device memory.
        std::set<const Context*> users;  ///< Those that have not been destroyed.
        std::uint64_t last_use = 0;
        std::uint32_t swap_interval = 1;
        bool sized = false;
        bool drawn = false;
        bool evicted = false;
        bool flushed = false;  ///< Its latest frame was ended by a flush.
    };
    struct Binding {
        std::shared_ptr<Context> context;
        std::shared_ptr<Window> draw;
        std::shared_ptr<Window> read;

        bool operator==(const Binding&) const = default;
    };

    void rebind(const Call& call);
    void realize(Context& context);
    void realize(Window& window, const Context& context);
    void realize_at_viewport(Window& window, const Context& context, const Call& call);
    std::optional<Size> size_for_viewport(const Window& window, const Call& call);
    void count_if_cut(Size size);
    void drop_buffers(Window& window);
    bool evict_idle_window();
    void flush(Window& window);
    std::shared_ptr<Context> new_context(std::optional<driver::Visual> visual);
    std::shared_ptr<Window> new_window(const Surface& surface = {});
    std::shared_ptr<Window> window_of(Handle handle);
    void set_binding(std::uint64_t thread, Binding binding);
    void release_unused();

    driver::Driver& driver_;
    std::map<std::string, std::uint64_t>& shortfalls_;
    // As in GLX, what a program destroys lives on while some thread has it current: an object goes when its entry in
    // these lists is its last owner.
    std::vector<std::shared_ptr<Context>> all_contexts_;
    std::vector<std::shared_ptr<Window>> all_windows_;
    std::map<Handle, std::shared_ptr<Context>> contexts_;
    std::map<Handle, std::shared_ptr<Window>> windows_;
    std::map<std::uint64_t, Binding> bindings_;
    Binding last_bound_;  ///< What the driver has current. It stays so when threads let go, for finish().
    std::uint64_t thread_ = 0;
    bool stale_ = true;
    Window* window_ = nullptr;  ///< Null if the thread has no context.
    std::uint64_t uses_ = 0;
    std::uint64_t frames_ = 0;
};

}  // namespace ochre::replay
