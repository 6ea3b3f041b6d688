#include "replay/window_system.hpp"

#include <GL/gl.h>
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "replay/functions.hpp"
#include "spec/layout.hpp"

namespace ochre::replay {
namespace {

constexpr std::size_t kMaxObjects = 16384;
constexpr std::int64_t kMaxSide = hw::kMaxSurfaceSize;

bool is_indexed(const driver::Visual& visual) { return visual.color == driver::ColorBuffer::kIndex8; }

Size within_limits(Size size) {
    return {std::clamp<std::int64_t>(size.width, 1, kMaxSide), std::clamp<std::int64_t>(size.height, 1, kMaxSide)};
}

}  // namespace

std::shared_ptr<WindowSystem::Context> WindowSystem::new_context(std::optional<driver::Visual> visual) {
    if (all_contexts_.size() >= kMaxObjects) throw Refusal("more contexts than the limit of 16,384");
    return all_contexts_.emplace_back(std::make_shared<Context>(Context{visual}));
}

std::shared_ptr<WindowSystem::Window> WindowSystem::new_window(const Surface& surface) {
    if (all_windows_.size() >= kMaxObjects) throw Refusal("more windows than the limit of 16,384");
    const Size size = surface.size.value_or(kDefaultSize);
    count_if_cut(size);
    return all_windows_.emplace_back(std::make_shared<Window>(Window{.surface = surface, .size = within_limits(size)}));
}

std::shared_ptr<WindowSystem::Window> WindowSystem::window_of(Handle handle) {
    if (!windows_.contains(handle)) windows_.emplace(handle, new_window());
    return windows_[handle];
}

void WindowSystem::count_if_cut(Size size) {
    if (std::max(size.width, size.height) > kMaxSide)
        ++shortfalls_[fmt::format("a window cut to {} on a side", kMaxSide)];
}

void WindowSystem::release_unused() {
    std::erase_if(all_contexts_, [this](const auto& context) {
        if (context.use_count() == 1 && context->object != nullptr) driver_.destroy_context(context->object);
        return context.use_count() == 1;
    });
    std::erase_if(all_windows_, [this](const auto& window) {
        if (window.use_count() == 1) drop_buffers(*window);
        return window.use_count() == 1;
    });
}

void WindowSystem::drop_buffers(Window& window) {
    if (window.object != nullptr) driver_.destroy_drawable(std::exchange(window.object, nullptr));
}

void WindowSystem::create_context(Handle context, Handle share, std::optional<driver::Visual> visual) {
    if (context == 0) return;
    const auto created = new_context(visual);
    if (const auto found = contexts_.find(share); found != contexts_.end()) created->share = found->second;
    destroy_context(context);
    contexts_[context] = created;
    requests.other_api_contexts.erase(context);
}

void WindowSystem::share_lists(Handle source, Handle context) {
    if (!contexts_.contains(source) || !contexts_.contains(context)) return;
    realize(*contexts_[source]);
    realize(*contexts_[context]);
    driver_.share_objects(contexts_[source]->object, contexts_[context]->object);
}

void WindowSystem::destroy_context(Handle context) {
    const auto found = contexts_.find(context);
    if (found == contexts_.end()) return;
    found->second->destroyed = true;
    for (const auto& window : all_windows_) window->users.erase(found->second.get());
    contexts_.erase(found);
    release_unused();
}

void WindowSystem::create_window(Handle window, const Surface& surface) {
    if (window == 0) return;
    destroy_window(window);
    windows_.emplace(window, new_window(surface));
}

void WindowSystem::destroy_window(Handle window) {
    windows_.erase(window);
    release_unused();
}

void WindowSystem::set_binding(std::uint64_t thread, Binding binding) {
    const auto before = bindings_.find(thread);
    if (before != bindings_.end() && before->second != binding) flush(*before->second.draw);
    if (binding.context) {
        bindings_[thread] = std::move(binding);
    } else {
        bindings_.erase(thread);
    }
    stale_ = true;
}

void WindowSystem::make_current(std::uint64_t thread, Handle context, Handle draw, Handle read) {
    if (context == 0) return set_binding(thread, {});
    if (requests.other_api_contexts.contains(context)) {
        throw Refusal("the trace needs another API (OpenGL ES or OpenVG) than desktop OpenGL");
    }
    if (!contexts_.contains(context))
        create_context(context, 0, std::nullopt);  // A trimmed trace may lack its creation.
    set_binding(thread, {contexts_[context], window_of(draw), window_of(read)});
}

void WindowSystem::open_window(std::uint64_t thread, const driver::Visual& visual, Size size) {
    if (std::min(size.width, size.height) < 1 || std::max(size.width, size.height) > kMaxSide) {
        throw Refusal(fmt::format("a window of {}x{} is outside the limits of 1 to {} on a side", size.width,
                                  size.height, kMaxSide));
    }
    const auto window = new_window({.size = size});
    set_binding(thread, {new_context(visual), window, window});
}

void WindowSystem::realize(Context& context) {
    if (context.object != nullptr) return;
    if (context.share) realize(*context.share);
    context.visual = context.visual.value_or(driver::Visual{});
    context.object = driver_.create_context(*context.visual, context.share ? context.share->object : nullptr);
    context.share.reset();
}

/// No trace records the end of a plain window, and a later one may get the same handle. So a window is taken to have
/// ended with the last context that used it, once another window or other buffers are needed.
void WindowSystem::realize(Window& window, const Context& context) {
    const driver::Visual own = context.visual.value_or(driver::Visual{});
    driver::Visual visual = window.surface.visual.value_or(own);
    if (is_indexed(visual) != is_indexed(own)) visual = own;
    if (is_indexed(visual) != is_indexed(window.visual) || (visual != window.visual && window.users.empty())) {
        drop_buffers(window);
    }
    if (!context.destroyed) window.users.insert(&context);
    window.last_use = ++uses_;
    if (window.object != nullptr) return;

    std::erase_if(windows_, [](const auto& entry) {
        const Window& other = *entry.second;
        return other.object != nullptr && other.users.empty() && !other.surface.visual && !other.surface.offscreen;
    });
    release_unused();
    if (std::exchange(window.evicted, false)) ++shortfalls_["an idle window's pixels, dropped to fit memory.size_mib"];
    while (window.object == nullptr) {
        try {
            window.object = driver_.create_drawable(visual, window.size.width, window.size.height);
        } catch (const std::length_error&) {
            if (!evict_idle_window()) throw;
        }
    }
    window.visual = visual;
}

/// Frees the buffers of the window that has been idle for longest, which its program has most likely closed.
bool WindowSystem::evict_idle_window() {
    Window* oldest = nullptr;
    for (const auto& [handle, window] : windows_) {
        const auto uses = [&window = window](const auto& bound) {
            return bound.second.draw == window || bound.second.read == window;
        };
        if (window->object == nullptr || window->surface.offscreen || std::ranges::any_of(bindings_, uses)) continue;
        if (oldest == nullptr || window->last_use < oldest->last_use) oldest = window.get();
    }
    if (oldest == nullptr) return false;
    drop_buffers(*oldest);
    oldest->evicted = true;
    return true;
}

void WindowSystem::realize_at_viewport(Window& window, const Context& context, const Call& call) {
    const Size before = window.size;
    const std::optional<Size> size = size_for_viewport(window, call);
    window.size = size.value_or(before);
    try {
        realize(window, context);
    } catch (const std::length_error&) {
        if (call.inserted || !size) throw;  // What apitrace inserts is the window's true size.
        window.size = before;
        realize(window, context);
    }
}

void WindowSystem::rebind(const Call& call) {
    if (all_contexts_.empty() && frames_ == 0) {  // Plain GL calls, with no window system.
        const auto window = new_window();
        set_binding(call.thread, {new_context(std::nullopt), window, window});
    }
    thread_ = call.thread;
    stale_ = false;
    const auto found = bindings_.find(thread_);
    window_ = found == bindings_.end() ? nullptr : found->second.draw.get();
    if (window_ == nullptr) return;

    const Binding& binding = found->second;
    Context& context = *binding.context;
    if (!context.visual) context.visual = window_->object != nullptr ? window_->visual : window_->surface.visual;
    realize(context);
    driver_.set_call_number(kNewWindow);
    if (window_->object == nullptr && call.function->name == "glViewport") {
        realize_at_viewport(*window_, context, call);
    } else {
        realize(*window_, context);
    }
    realize(*binding.read, context);
    driver_.set_call_number(static_cast<std::uint32_t>(call.number));
    driver_.make_current(context.object, window_->object, binding.read->object);
    if (std::exchange(last_bound_, binding) != binding) release_unused();
}

/// Empty if the viewport tells nothing of the window. One beyond any window is only a viewport, which GL clamps.
std::optional<Size> WindowSystem::size_for_viewport(const Window& window, const Call& call) {
    const auto value = [&call](int i) -> std::int64_t { return static_cast<GLint>(call.arguments[i].as_integer()); };
    const Size reach{value(0) + value(2), value(1) + value(3)};
    if (window.surface.size || std::min({value(2), value(3), reach.width, reach.height}) < 1) return std::nullopt;
    if (std::max(reach.width, reach.height) > kMaxSide && !call.inserted) return std::nullopt;
    const Size kept = window.sized || window.drawn ? window.size : Size{};
    return within_limits({std::max(reach.width, kept.width), std::max(reach.height, kept.height)});
}

void WindowSystem::hold_viewport(const Call& call) {
    Window& window = *window_;
    const std::optional<Size> size = size_for_viewport(window, call);
    if (!size || driver_.inside_primitive()) return;
    if (call.inserted) count_if_cut({call.arguments[2].as_integer(), call.arguments[3].as_integer()});
    window.sized = true;
    if (size != window.size && size != window.too_large) {
        try {
            driver_.resize_drawable(window.object, size->width, size->height);
            window.size = *size;
        } catch (const std::length_error&) {
            window.too_large = size;
        }
    }
    if (size != window.size) ++shortfalls_["growing a window to its viewport, past memory.size_mib"];
}

void WindowSystem::flush(Window& window) {
    if (window.object == nullptr || window.visual.double_buffered || window.surface.offscreen) return;
    if (driver_.inside_primitive() || !driver_.take_front_change(window.object)) return;
    driver_.show_front(window.object);
    window.flushed = true;
    ++frames_;
}

void WindowSystem::end_frame() {
    driver_.take_front_change(window_->object);
    driver_.show(window_->object);
    ++frames_;
}

void WindowSystem::swap_buffers(const Call& call, std::optional<Handle> window) {
    bind(call);
    const auto named = window ? windows_.find(*window) : windows_.end();
    Window* const target = named != windows_.end() ? named->second.get() : last_bound_.draw.get();
    if (target == nullptr || target->object == nullptr) return;  // Nothing has ever been drawn there.
    // A program that suits both kinds of window flushes and then swaps, for one frame.
    if (std::exchange(target->flushed, false) && !driver_.take_front_change(target->object)) return;
    driver_.swap(target->object, target->swap_interval);
    ++frames_;
}

void WindowSystem::set_swap_interval(const Call& call, std::optional<Handle> window, std::int64_t interval) {
    if (!window && !bind(call)) return;
    (window ? *window_of(*window) : *window_).swap_interval = driver::nearest_swap_interval(interval);
}

void WindowSystem::finish() {
    for (const auto& window : all_windows_) flush(*window);
    if (frames_ == 0 && last_bound_.draw && last_bound_.draw->object != nullptr) {
        driver_.show(last_bound_.draw->object);
        ++frames_;
    }
}

}  // namespace ochre::replay
