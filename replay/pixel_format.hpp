// What a trace tells of a GLX visual or config, an EGL config or a WGL pixel format. None records the format itself.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>

#include "driver/driver.hpp"

namespace ochre::replay {

using Handle = std::int64_t;

class PixelFormat {
public:
    enum Attribute : std::uint8_t {
        kColorIndex,
        kDoubleBuffer,
        kRedBits,
        kAlphaBits,
        kDepthBits,
        kStencilBits,
        kAccumBits,
        kAttributes,
    };

    /// What follows from a request that this format met. Of several requests it has met the largest.
    void infer(Attribute attribute, std::int64_t value);

    /// What is certain, such as the answer to a query. It overrides what is inferred.
    void set(Attribute attribute, std::int64_t value) { certain_[attribute] = value; }

    /// Adds what is known under another name of the same format.
    void merge(const PixelFormat& other);

    /// The chip's nearest buffers. It has every buffer that the trace says nothing about.
    driver::Visual visual() const;

private:
    std::array<std::optional<std::int64_t>, kAttributes> inferred_;
    std::array<std::optional<std::int64_t>, kAttributes> certain_;
};

struct PixelFormats {
    /// By GLXFBConfig, EGLConfig, or number of a WGL pixel format.
    driver::Visual of_config(Handle config) const;

    /// `depth` is that of the X visual, or 0.
    driver::Visual of_x_visual(Handle id, std::int64_t depth) const;

    /// A device context that was given no format is taken for another one of the window that got the latest.
    driver::Visual of_device_context(Handle device_context) const;

    std::map<Handle, PixelFormat> configs;
    std::map<Handle, PixelFormat> x_visuals;
    std::map<Handle, Handle> config_by_x_visual;
    std::map<Handle, Handle> config_by_device_context;
    Handle latest_wgl_config = 0;
};

}  // namespace ochre::replay
