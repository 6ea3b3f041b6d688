#include "replay/window_system.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "driver/gl.hpp"
#include "replay/functions.hpp"

namespace ochre::replay {
namespace {

constexpr std::size_t kMaxObjects = 1024;

void check_size(std::int64_t width, std::int64_t height) {
    if (std::min(width, height) < 1 || std::max(width, height) > hw::kMaxSurfaceSize) {
        throw Refusal(fmt::format("a window of {}x{} is outside the limits of 1 to {} on a side", width, height,
                                  hw::kMaxSurfaceSize));
    }
}

}  // namespace

std::shared_ptr<WindowSystem::Context> WindowSystem::new_context(const driver::Visual& visual) {
    if (all_contexts_.size() >= kMaxObjects) throw Refusal("more contexts than the limit of 1024");
    return all_contexts_.emplace_back(std::make_shared<Context>(Context{visual}));
}

std::shared_ptr<WindowSystem::Window> WindowSystem::new_window() {
    if (all_windows_.size() >= kMaxObjects) throw Refusal("more windows than the limit of 1024");
    return all_windows_.emplace_back(std::make_shared<Window>());
}

std::shared_ptr<WindowSystem::Window> WindowSystem::window_of(Handle handle) {
    std::shared_ptr<Window>& window = windows_[handle];
    if (!window) window = new_window();
    return window;
}

void WindowSystem::release_unused() {
    std::erase_if(all_contexts_, [this](const auto& context) {
        if (context.use_count() == 1 && context->object != nullptr) driver_.destroy_context(context->object);
        return context.use_count() == 1;
    });
    std::erase_if(all_windows_, [this](const auto& window) {
        if (window.use_count() == 1 && window->object != nullptr) driver_.destroy_drawable(window->object);
        return window.use_count() == 1;
    });
}

void WindowSystem::create_context(Handle context, Handle share, bool color_index) {
    if (context == 0) return;
    const auto created = new_context({color_index ? driver::ColorBuffer::kIndex8 : driver::ColorBuffer::kRgba8888});
    if (const auto found = contexts_.find(share); found != contexts_.end()) created->share = found->second;
    contexts_[context] = created;
    requests.other_api_contexts.erase(context);
}

void WindowSystem::share_lists(Handle source, Handle context) {
    if (source == context || !contexts_.contains(source) || !contexts_.contains(context)) return;
    Context& joining = *contexts_[context];
    if (joining.object != nullptr) throw Refusal("lists can be shared only with a context that has not been used");
    realize(*contexts_[source]);
    if (joining.object == nullptr) joining.share = contexts_[source];
}

void WindowSystem::destroy_context(Handle context) {
    contexts_.erase(context);
    release_unused();
}

void WindowSystem::destroy_window(Handle window) {
    windows_.erase(window);
    release_unused();
}

void WindowSystem::set_binding(std::uint64_t thread, Binding binding) {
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
    if (!contexts_.contains(context)) create_context(context, 0, false);  // A trimmed trace may lack its creation.
    set_binding(thread, {contexts_[context], window_of(draw), window_of(read)});
}

void WindowSystem::open_window(std::uint64_t thread, const driver::Visual& visual, std::int64_t width,
                               std::int64_t height) {
    check_size(width, height);
    const auto window = new_window();
    window->width = width;
    window->height = height;
    window->fixed = true;
    set_binding(thread, {new_context(visual), window, window});
}

void WindowSystem::realize(Context& context) {
    if (context.object != nullptr) return;
    if (context.share) realize(*context.share);
    context.object = driver_.create_context(context.visual, context.share ? context.share->object : nullptr);
    context.share.reset();
}

void WindowSystem::realize(Window& window, const driver::Visual& visual) {
    const bool color_index = visual.color == driver::ColorBuffer::kIndex8;
    if (window.object == nullptr) {
        window.object = driver_.create_drawable(visual, window.width, window.height);
        window.color_index = color_index;
    }
    if (window.color_index != color_index) throw Refusal("one window is used by RGBA and color-index contexts");
}

void WindowSystem::rebind(const Call& call) {
    if (all_contexts_.empty() && frames_ == 0) {  // Plain GL calls, with no window system.
        const auto window = new_window();
        set_binding(call.thread, {new_context({}), window, window});
    }
    thread_ = call.thread;
    stale_ = false;
    const auto found = bindings_.find(thread_);
    context_ = found == bindings_.end() ? nullptr : found->second.context.get();
    if (context_ == nullptr) return;

    const Binding& binding = found->second;
    window_ = binding.draw.get();
    if (window_->object == nullptr && call.function->name == "glViewport") {
        const auto value = [&call](int i) { return static_cast<GLint>(call.arguments[i].as_integer()); };
        hold_viewport(value(0), value(1), value(2), value(3));
    }
    realize(*context_);
    driver_.set_call_number(kNewWindow);
    realize(*binding.draw, context_->visual);
    realize(*binding.read, context_->visual);
    driver_.set_call_number(static_cast<std::uint32_t>(call.number));
    if (binding.context != last_bound_.context || binding.draw != last_bound_.draw ||
        binding.read != last_bound_.read) {
        driver_.make_current(context_->object, binding.draw->object, binding.read->object);
        last_bound_ = binding;
        release_unused();
    }
}

void WindowSystem::hold_viewport(std::int64_t x, std::int64_t y, std::int64_t width, std::int64_t height) {
    Window& window = *window_;
    if (window.fixed || std::min({width, height, x + width, y + height}) < 1) return;
    const bool keep = window.sized || window.drawn;
    const std::int64_t new_width = std::max<std::int64_t>(x + width, keep ? window.width : 0);
    const std::int64_t new_height = std::max<std::int64_t>(y + height, keep ? window.height : 0);
    window.sized = true;
    if (new_width == window.width && new_height == window.height) return;
    check_size(new_width, new_height);
    window.width = new_width;
    window.height = new_height;
    if (window.object != nullptr) driver_.resize_drawable(window.object, window.width, window.height);
}

void WindowSystem::swap_buffers(const Call& call, std::optional<Handle> window) {
    const bool bound = bind(call);
    const auto named = window ? windows_.find(*window) : windows_.end();
    Window* const target = named != windows_.end() ? named->second.get() : bound ? window_ : nullptr;
    if (target == nullptr || target->object == nullptr) return;  // Nothing has ever been drawn there.
    driver_.swap(target->object);
    ++frames_;
}

void WindowSystem::finish() {
    if (frames_ == 0 && last_bound_.draw) {
        driver_.show(last_bound_.draw->object);
        ++frames_;
    }
}

std::uint64_t WindowSystem::gl_error_count() const {
    std::uint64_t total = 0;
    for (const auto& [name, count] : driver_.errors()) total += count;
    return total;
}

}  // namespace ochre::replay
