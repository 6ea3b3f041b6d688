#include <ochre/context.h>

#include <stdexcept>

#include "driver/live/entry_points.hpp"

struct ochre_context {
    ochre::driver::Drawable* drawable;
    ochre::driver::Context* context;
    bool current = false;
};

namespace {

using namespace ochre;

thread_local std::string last_error;
thread_local constinit ochre_context* current = nullptr;

template <class Work>
int attempt(Work work) {
    try {
        const live::Lock lock;
        work();
        return 0;
    } catch (const std::exception& error) {
        last_error = error.what();
        return -1;
    }
}

void expect(bool condition, const char* otherwise) {
    if (!condition) throw std::invalid_argument(otherwise);
}

void bind(ochre_context* context) {
    if (current != nullptr) current->current = false;
    current = context;
    if (context == nullptr) return live::make_current(nullptr, nullptr, nullptr);
    context->current = true;
    live::at_thread_exit([] { bind(nullptr); });
    live::make_current(context->context, context->drawable, context->drawable);
}

void expect_free(const ochre_context* context) {
    expect(context == nullptr || context == current || !context->current, "the context is current in another thread");
}

}  // namespace

ochre_context* ochre_create_context(uint32_t width, uint32_t height, ochre_color_buffer color, ochre_depth_buffer depth,
                                    ochre_context* share) {
    ochre_context* made = nullptr;
    attempt([&] {
        expect(width != 0 && height != 0, "the width and height must be at least 1");
        expect(static_cast<unsigned>(color) <= OCHRE_INDEX8, "the color buffer is no ochre_color_buffer");
        expect(static_cast<unsigned>(depth) <= OCHRE_DEPTH24_STENCIL8, "the depth buffer is no ochre_depth_buffer");
        const driver::Visual visual{static_cast<driver::ColorBuffer>(color), static_cast<driver::DepthBuffer>(depth)};
        driver::Drawable* drawable = live::driver().create_drawable(visual, width, height);
        made = new ochre_context{drawable,
                                 live::driver().create_context(visual, share != nullptr ? share->context : nullptr)};
    });
    return made;
}

int ochre_destroy_context(ochre_context* context) {
    return attempt([context] {
        if (context == nullptr) return;
        expect_free(context);
        if (context == current) bind(nullptr);
        live::driver().destroy_context(context->context);
        live::driver().destroy_drawable(context->drawable);
        delete context;
    });
}

int ochre_make_current(ochre_context* context) {
    return attempt([context] {
        expect_free(context);
        bind(context);
    });
}

int ochre_swap_buffers(ochre_context* context) {
    return attempt([context] {
        expect(context != nullptr, "the context is NULL");
        live::driver().swap(context->drawable);
        live::report_counts();
    });
}

int ochre_load_display_palette(uint32_t first, uint32_t count, const uint8_t* rgb) {
    return attempt([=] {
        expect(rgb != nullptr, "the colors are NULL");
        live::driver().load_display_palette(first, {rgb, 3 * std::size_t{count}});
    });
}

int ochre_read_counter(const char* name, uint64_t* value) {
    return attempt([=] {
        expect(name != nullptr && value != nullptr, "the name or the place for the value is NULL");
        *value = live::read_counter(name);
    });
}

void (*ochre_get_proc_address(const char* name))() {
    return name != nullptr ? reinterpret_cast<void (*)()>(live::find_entry_point(name)) : nullptr;
}

const char* ochre_error() { return last_error.c_str(); }
