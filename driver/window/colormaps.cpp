#include "driver/window/colormaps.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>
#include <span>
#include <string>
#include <utility>

namespace ochre::window {
namespace {

/// A server, and an id on it.
using Resource = std::pair<std::string, XID>;

struct Kept {
    std::mutex mutex;  ///< Never held during a call of Xlib.
    std::set<Resource> visuals;
    std::map<Resource, Cells> colormaps;
    std::set<Display*> changed_through;
};

/// Never destroyed: programs call Xlib from their own exit handlers.
Kept& kept() {
    static auto* const all = new Kept;
    return *all;
}

/// Calls `work` with the colormap's cells, if it is kept here, and tells whether it is.
template <class Work>
bool with_cells(Display* display, Colormap colormap, Work work) {
    const std::lock_guard lock(kept().mutex);
    const auto found = kept().colormaps.find({server_of(display), colormap});
    if (found == kept().colormaps.end()) return false;
    const Palette before = found->second.colors;
    work(found->second);
    if (found->second.colors != before) kept().changed_through.insert(display);
    return true;
}

// X has 16 bits a channel, and the display palette has 8.

Rgb narrowed(const XColor& color) {
    return {static_cast<std::uint8_t>(color.red >> 8), static_cast<std::uint8_t>(color.green >> 8),
            static_cast<std::uint8_t>(color.blue >> 8)};
}

XColor widened(const Cells& cells, unsigned long pixel) {
    const auto wide = [&](int channel) { return static_cast<unsigned short>(cells.colors[pixel][channel] * 0x101); };
    return {pixel, wide(0), wide(1), wide(2), DoRed | DoGreen | DoBlue};
}

/// Also drops the cells of an earlier colormap with this id, whose connection has closed.
void set_cells(Display* display, Colormap colormap, const std::optional<Cells>& cells) {
    const std::lock_guard lock(kept().mutex);
    kept().colormaps.erase({server_of(display), colormap});
    if (cells) kept().colormaps.emplace(Resource(server_of(display), colormap), *cells);
}

bool is_kept(Display* display, const Visual* visual) {
    const std::lock_guard lock(kept().mutex);
    return visual != nullptr && kept().visuals.contains({server_of(display), visual->visualid});
}

Colormap create_colormap(Display* display, Window window, Visual* visual, int allocation) {
    const bool keeps = is_kept(display, visual);
    const Colormap colormap = XCreateColormap(display, window, visual, keeps ? AllocNone : allocation);
    set_cells(display, colormap, keeps ? std::optional(Cells(allocation == AllocAll)) : std::nullopt);
    return colormap;
}

Colormap copy_colormap_and_free(Display* display, Colormap source) {
    std::optional<Cells> moved;
    with_cells(display, source, [&moved](Cells& cells) {
        moved = cells;
        cells = Cells(false);
        cells.colors = moved->colors;
    });
    const Colormap copy = XCopyColormapAndFree(display, source);
    set_cells(display, copy, moved);
    return copy;
}

int free_colormap(Display* display, Colormap colormap) {
    set_cells(display, colormap, std::nullopt);
    return XFreeColormap(display, colormap);
}

int set_window_colormap(Display* display, Window window, Colormap colormap) {
    with_cells(display, colormap, [display](Cells& /*cells*/) { kept().changed_through.insert(display); });
    return XSetWindowColormap(display, window, colormap);
}

/// A store to a cell that is not writable goes to the server, which answers with BadAccess.
int store_colors(Display* display, Colormap colormap, XColor* colors, int count) {
    bool allowed = true;
    const bool is_ours = with_cells(display, colormap, [&](Cells& cells) {
        for (const XColor& color : std::span(colors, std::max(count, 0))) {
            allowed = allowed && cells.is_writable(color.pixel);
            for (int channel = 0; channel < 3 && cells.is_writable(color.pixel); ++channel) {
                if ((color.flags & DoRed << channel) != 0)
                    cells.colors[color.pixel][channel] = narrowed(color)[channel];
            }
        }
    });
    return is_ours && allowed ? 1 : XStoreColors(display, colormap, colors, count);
}

int store_color(Display* display, Colormap colormap, XColor* color) {
    return store_colors(display, colormap, color, 1);
}

bool is_kept(Display* display, Colormap colormap) {
    return with_cells(display, colormap, [](Cells& /*cells*/) {});
}

int store_named_color(Display* display, Colormap colormap, const char* name, unsigned long pixel, int flags) {
    XColor color;
    if (!is_kept(display, colormap) || XParseColor(display, colormap, name, &color) == 0) {
        return XStoreNamedColor(display, colormap, name, pixel, flags);
    }
    color.pixel = pixel;
    color.flags = static_cast<char>(flags);
    return store_color(display, colormap, &color);
}

int query_colors(Display* display, Colormap colormap, XColor* colors, int count) {
    const bool is_ours = with_cells(display, colormap, [&](const Cells& cells) {
        for (XColor& color : std::span(colors, std::max(count, 0))) {
            if (color.pixel < cells.colors.size()) color = widened(cells, color.pixel);
        }
    });
    return is_ours ? 1 : XQueryColors(display, colormap, colors, count);
}

int query_color(Display* display, Colormap colormap, XColor* color) {
    return query_colors(display, colormap, color, 1);
}

Status alloc_color(Display* display, Colormap colormap, XColor* color) {
    std::optional<std::size_t> pixel;
    const bool is_ours = with_cells(display, colormap, [&](Cells& cells) {
        pixel = cells.allocate_color(narrowed(*color));
        if (pixel) *color = widened(cells, *pixel);
    });
    return is_ours ? pixel.has_value() : XAllocColor(display, colormap, color);
}

Status alloc_named_color(Display* display, Colormap colormap, const char* name, XColor* shown, XColor* exact) {
    if (!is_kept(display, colormap)) return XAllocNamedColor(display, colormap, name, shown, exact);
    if (XParseColor(display, colormap, name, exact) == 0) return 0;
    *shown = *exact;
    return alloc_color(display, colormap, shown);
}

Status alloc_color_cells(Display* display, Colormap colormap, Bool contiguous, unsigned long* masks, unsigned planes,
                         unsigned long* pixels, unsigned count) {
    std::vector<std::size_t> firsts;
    if (!with_cells(display, colormap, [&](Cells& cells) { firsts = cells.allocate_runs(count, planes); })) {
        return XAllocColorCells(display, colormap, contiguous, masks, planes, pixels, count);
    }
    if (firsts.empty()) return 0;
    std::ranges::copy(firsts, pixels);
    for (unsigned plane = 0; plane < planes; ++plane) masks[plane] = 1UL << plane;
    return 1;
}

int free_colors(Display* display, Colormap colormap, unsigned long* pixels, int count, unsigned long planes) {
    const bool is_ours = with_cells(display, colormap, [&](Cells& cells) {
        for (const unsigned long pixel : std::span(pixels, std::max(count, 0))) {
            for (unsigned long bits = 0; bits < cells.colors.size(); ++bits) {
                if ((bits & ~planes) == 0) cells.release(pixel | bits);
            }
        }
    });
    return is_ours ? 1 : XFreeColors(display, colormap, pixels, count, planes);
}

/// Checks that `replacement` has the type of the function that it replaces.
template <class Function>
Replacement replace(std::string_view name, std::type_identity_t<Function>* replacement) {
    return {name, reinterpret_cast<void*>(replacement)};
}

}  // namespace

void keep_colormaps_of(Display* display, VisualID visual) {
    const std::lock_guard lock(kept().mutex);
    kept().visuals.emplace(server_of(display), visual);
}

Palette palette_of(Display* display, Colormap colormap) {
    Palette palette = gray_ramp();
    with_cells(display, colormap, [&palette](const Cells& cells) { palette = cells.colors; });
    return palette;
}

bool take_color_change(Display* display) {
    const std::lock_guard lock(kept().mutex);
    return kept().changed_through.erase(display) != 0;
}

std::vector<Replacement> colormap_functions() {
    return {replace<decltype(XCreateColormap)>("XCreateColormap", create_colormap),
            replace<decltype(XCopyColormapAndFree)>("XCopyColormapAndFree", copy_colormap_and_free),
            replace<decltype(XFreeColormap)>("XFreeColormap", free_colormap),
            replace<decltype(XSetWindowColormap)>("XSetWindowColormap", set_window_colormap),
            replace<decltype(XStoreColor)>("XStoreColor", store_color),
            replace<decltype(XStoreColors)>("XStoreColors", store_colors),
            replace<decltype(XStoreNamedColor)>("XStoreNamedColor", store_named_color),
            replace<decltype(XQueryColor)>("XQueryColor", query_color),
            replace<decltype(XQueryColors)>("XQueryColors", query_colors),
            replace<decltype(XAllocColor)>("XAllocColor", alloc_color),
            replace<decltype(XAllocNamedColor)>("XAllocNamedColor", alloc_named_color),
            replace<decltype(XAllocColorCells)>("XAllocColorCells", alloc_color_cells),
            replace<decltype(XFreeColors)>("XFreeColors", free_colors)};
}

}  // namespace ochre::window
