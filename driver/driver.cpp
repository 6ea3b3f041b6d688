#include "driver/driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <stdexcept>

#include "driver/api/commands.hpp"
#include "driver/state/context.hpp"

namespace ochre::driver {

struct Driver::State {
    explicit State(hw::DeviceLink& link) : device(link) {}

    void put_on_chip(Context* context);
    void scan_out(const Surface& surface, hw::packet::Swap swap = {});

    Device device;
    ErrorLog errors;
    bool array_buffers_required = false;
    Drawable nowhere{{.depth = DepthBuffer::kNone, .double_buffered = false, .accumulation = false}};
    std::list<Drawable> drawables;
    std::list<Context> contexts;
    Context* on_chip = nullptr;
    std::array<Fence, 2> frames_in_flight{};
};

void Driver::State::put_on_chip(Context* context) {
    if (on_chip == context) return;
    if (on_chip != nullptr) on_chip->leave_chip();
    on_chip = context;
    if (context != nullptr) context->enter_chip();
}

void Driver::State::scan_out(const Surface& surface, hw::packet::Swap swap) {
    const hw::DisplaySize size{static_cast<std::uint32_t>(surface.width), static_cast<std::uint32_t>(surface.height)};
    device.mark();
    device.registers.set_words(hw::reg::kDisplayBase, std::array{surface.memory.address(), size.pack(),
                                                                 hw::DisplayControl{surface.format}.pack()});
    device.ring.put(swap.header());
    device.drawn_since_sync = false;
    // The host may run two frames ahead, which keeps the chip fed and bounds the memory that waits for fences.
    const Fence oldest = frames_in_flight[0];
    frames_in_flight = {frames_in_flight[1], device.ring.fence()};
    device.ring.wait(oldest);
}

std::uint32_t nearest_swap_interval(std::int64_t interval) {
    return std::clamp<std::int64_t>(interval, 0, hw::kMaxSwapInterval);
}

Driver::Driver(hw::DeviceLink& link) : state_(std::make_unique<State>(link)) {}

Driver::~Driver() {
    if (current_context != nullptr && &current_context->device == &state_->device) current_context = nullptr;
}

Drawable* Driver::create_drawable(const Visual& visual, std::uint32_t width, std::uint32_t height) {
    Drawable drawable(visual);
    resize_drawable(&drawable, width, height);
    return &state_->drawables.emplace_back(std::move(drawable));
}

void Driver::resize_drawable(Drawable* drawable, std::uint32_t width, std::uint32_t height) {
    if (width > hw::kMaxSurfaceSize || height > hw::kMaxSurfaceSize) {
        throw std::length_error(fmt::format("a drawable of {}x{} pixels is over the limit of {} on a side", width,
                                            height, hw::kMaxSurfaceSize));
    }
    state_->device.pager.start_working_set();  // Even the textures of the last draw may make room.
    try {
        drawable->resize(state_->device, static_cast<std::int32_t>(width), static_cast<std::int32_t>(height));
    } catch (const std::bad_alloc&) {
        throw std::length_error(
            fmt::format("a drawable of {}x{} pixels does not fit in what is free of {} MiB of "
                        "device memory (memory.size_mib)",
                        width, height, state_->device.device_heap.capacity() >> 20));
    }
}

void Driver::destroy_drawable(Drawable* drawable) {
    for (Context& context : state_->contexts) {
        if (context.draw == drawable) context.draw = &state_->nowhere;
        if (context.read == drawable) context.read = &state_->nowhere;
    }
    // Lines left in the depth cache would later overwrite whatever takes the memory.
    state_->device.sync();
    state_->device.dirty = group::kAll;
    state_->drawables.remove_if([drawable](const Drawable& other) { return &other == drawable; });
}

Context* Driver::create_context(const Visual& visual, Context* share) {
    Context& context = state_->contexts.emplace_back(
        state_->device, state_->errors, visual, share != nullptr ? share->shared : std::make_shared<SharedObjects>(),
        state_->nowhere);
    context.array_buffers_required = state_->array_buffers_required;
    return &context;
}

void Driver::destroy_context(Context* context) {
    if (current_context == context) current_context = nullptr;
    context->report_open_primitive();
    if (state_->on_chip == context) {
        if (context->inside_primitive()) state_->device.ring.put(hw::packet::End{}.header());
        context->occlusion.take_count(state_->device);  // The next query must start from 0.
        state_->on_chip = nullptr;
    }
    state_->contexts.remove_if([context](const Context& other) { return &other == context; });
}

void Driver::share_objects(Context* source, Context* context) {
    const std::shared_ptr<SharedObjects> joining = context->shared;
    if (joining == source->shared) return;
    source->shared->buffers.merge(joining->buffers);
    source->shared->lists.merge(joining->lists);
    source->shared->textures.merge(joining->textures);
    for (Context& other : state_->contexts) {
        if (other.shared == joining) other.shared = source->shared;
    }
}

void Driver::require_array_buffers() { state_->array_buffers_required = true; }

void Driver::copy_context(Context* from, Context* to, std::uint32_t mask) {
    Context* const before = state_->on_chip;
    state_->put_on_chip(from);
    const SavedAttributes saved = api::save_attributes(*from, mask);
    state_->put_on_chip(to);
    api::restore_attributes(*to, saved);
    to->had_drawable |= (mask & GL_VIEWPORT_BIT) != 0;
    state_->put_on_chip(before);
}

void Driver::make_current(Context* context, Drawable* draw, Drawable* read) {
    current_context = context;
    if (context == nullptr) return;
    if (draw != nullptr && !context->had_drawable) {
        context->state.viewport.box = context->state.scissor = draw->bounds();
        context->had_drawable = true;
    }
    if (draw == nullptr) draw = &state_->nowhere;
    if (draw != context->draw) state_->device.dirty = group::kAll;
    context->draw = draw;
    context->read = read != nullptr ? read : draw;
    state_->put_on_chip(context);
}

void Driver::swap(Drawable* drawable, std::uint32_t interval) {
    if (state_->on_chip != nullptr && state_->on_chip->draw == drawable) state_->on_chip->report_open_primitive();
    if (drawable->back) std::swap(drawable->front, drawable->back);
    drawable->back_drawn_last = drawable->front_changed = false;
    state_->device.dirty |= group::kTarget;
    state_->scan_out(drawable->front, {.immediate = interval == 0, .skipped_blanks = std::max(interval, 1U) - 1});
}

void Driver::show(Drawable* drawable) { state_->scan_out(drawable->color(drawable->back_drawn_last)); }

void Driver::show_front(Drawable* drawable) { state_->scan_out(drawable->front); }

bool Driver::take_front_change(Drawable* drawable) {
    state_->device.dirty |= group::kTarget;  // Sending that group notes the next change.
    return std::exchange(drawable->front_changed, false);
}

bool Driver::inside_primitive() const { return state_->on_chip != nullptr && state_->on_chip->inside_primitive(); }

void Driver::load_display_palette(std::uint32_t first, std::span<const std::uint8_t> rgb) {
    if (rgb.size() % 3 != 0 || first + rgb.size() / 3 > hw::kPalettePageEntries) {
        throw std::length_error(fmt::format("{} bytes from entry {} are not whole entries of a display palette of {}",
                                            rgb.size(), first, hw::kPalettePageEntries));
    }
    std::vector<std::uint32_t> entries;
    for (std::size_t i = 0; i < rgb.size(); i += 3) {
        const std::uint32_t color = rgb[i] | rgb[i + 1] << 8 | rgb[i + 2] << 16;
        entries.push_back(hw::DisplayPalette{color, first++}.pack());
    }
    state_->device.registers.stream(hw::reg::kDisplayPalette, entries);
}

void Driver::set_call_number(std::uint32_t number) {
    state_->device.call_number = number;
    state_->errors.call.number = number;
}

void Driver::set_call(const CallSite& call) {
    state_->device.call_number = static_cast<std::uint32_t>(call.number);
    state_->errors.call = call;
}

bool Driver::call_is_marked() const { return state_->device.call_is_marked(); }

void Driver::finish() { state_->device.ring.wait(state_->device.ring.fence()); }

void Driver::report_unended() {
    for (Context& context : state_->contexts) {
        context.report_open_primitive();
        if (context.compiling) state_->errors.add("glNewList: no glEndList", context.compiling->site);
    }
}

const ErrorCounts& Driver::errors() const { return state_->errors.counts; }

const ErrorSites& Driver::first_errors() const { return state_->errors.first_sites; }

PagingCounts Driver::texture_paging() const {
    const Pager& pager = state_->device.pager;
    return {{"evictions", pager.evictions},
            {"evicted_bytes", pager.evicted_bytes},
            {"reloaded_bytes", pager.reloaded_bytes}};
}

}  // namespace ochre::driver
