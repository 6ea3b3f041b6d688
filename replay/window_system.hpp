// Contexts, windows and threads of a trace, by their recorded handles.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>

#include "driver/driver.hpp"
#include "replay/call.hpp"
#include "replay/client_state.hpp"

namespace ochre::replay {

using Handle = std::int64_t;

class WindowSystem {
public:
    explicit WindowSystem(driver::Driver& driver) : driver_(driver) {}

    /// Directs GL calls to the thread's context, and tells whether it has one. The driver's objects are made here, at
    /// their first GL call, because that call is the viewport that tells a recorded window's size.
    bool bind(const Call& call) {
        if (call.thread != thread_ || stale_) rebind(call);
        return context_ != nullptr;
    }

    /// Of the bound context.
    ClientState& client_state() { return context_->client; }
    void note_draw() { window_->drawn = true; }
    void hold_viewport(std::int64_t x, std::int64_t y, std::int64_t width, std::int64_t height);

    void create_context(Handle context, Handle share, bool color_index);
    void share_lists(Handle source, Handle context);
    void destroy_context(Handle context);
    void destroy_window(Handle window);
    void make_current(std::uint64_t thread, Handle context, Handle draw, Handle read);

    /// A new window of a fixed size, with a new context, for the thread.
    void open_window(std::uint64_t thread, const driver::Visual& visual, std::int64_t width, std::int64_t height);

    /// Swaps the window of that handle, or else the thread's own.
    void swap_buffers(const Call& call, std::optional<Handle> window);

    /// Shows what a trace without swaps has drawn.
    void finish();

    std::uint64_t frames() const { return frames_; }
    std::uint64_t gl_error_count() const;
    driver::Driver& driver() const { return driver_; }

    /// What earlier calls said of the contexts to come.
    struct Requests {
        std::set<Handle> index_visuals;  ///< X visual IDs, or Windows device contexts.
        std::set<Handle> other_api_contexts;
        bool egl_is_opengl = false;
    } requests;

private:
    struct Context {
        driver::Visual visual;
        std::shared_ptr<Context> share;  ///< Until the driver's context is made.
        driver::Context* object = nullptr;
        ClientState client;
    };
    struct Window {
        driver::Drawable* object = nullptr;
        bool color_index = false;
        std::uint32_t width = 640;
        std::uint32_t height = 480;
        bool sized = false;
        bool fixed = false;
        bool drawn = false;
    };
    struct Binding {
        std::shared_ptr<Context> context;
        std::shared_ptr<Window> draw;
        std::shared_ptr<Window> read;
    };

    void rebind(const Call& call);
    void realize(Context& context);
    void realize(Window& window, const driver::Visual& visual);
    std::shared_ptr<Context> new_context(const driver::Visual& visual);
    std::shared_ptr<Window> new_window();
    std::shared_ptr<Window> window_of(Handle handle);
    void set_binding(std::uint64_t thread, Binding binding);
    void release_unused();

    driver::Driver& driver_;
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
    Context* context_ = nullptr;
    Window* window_ = nullptr;
    std::uint64_t frames_ = 0;
};

}  // namespace ochre::replay
