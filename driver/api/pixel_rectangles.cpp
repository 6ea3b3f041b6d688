// glDrawPixels, glCopyPixels, glBitmap and glReadPixels.
#include <bit>

#include "driver/api/commands.hpp"
#include "driver/pixels/pack.hpp"
#include "driver/pixels/transfer.hpp"
#include "driver/state/emit.hpp"

namespace ochre::driver::api {
namespace {

namespace reg = hw::reg;

constexpr GLsizei kMaxImageWidth = hw::ImageStart::unpack(~0U).width;

void require_size(GLsizei width, GLsizei height) {
    require(width >= 0 && height >= 0 && width <= kMaxImageWidth, GL_INVALID_VALUE);
}

/// Outside render mode an image draws nothing, and leaves a record in feedback mode.
bool renders(Context& context, hw::FeedbackRecord record) {
    if (context.render_mode == hw::RenderMode::kFeedback) {
        context.prepare_draw();
        context.device.registers.send(reg::kFeedbackRaster, hw::FeedbackRaster{record}.pack());
    }
    return context.render_mode == hw::RenderMode::kRender;
}

void start_raster_image(Device& device, float x, float y, GLsizei width, hw::ImageKind kind) {
    device.registers.set_floats(reg::kImageOrigin, {x, y});
    device.registers.send(reg::kImageStart, hw::ImageStart{static_cast<std::uint32_t>(width), kind}.pack());
}

/// Lets depth or stencil pixels pass only the scissor test and the write mask.
void bypass_tests(Context& context, Content content) {
    bypass_shading(context.device);
    Registers& registers = context.device.registers;
    const bool stencil = content == Content::kStencil;
    const hw::DepthControl depth{!stencil, hw::Compare::kAlways, context.state.depth.mask, depth_format(*context.draw)};
    registers.set(reg::kDepthControl, depth.pack());
    registers.set(reg::kStencilControl, hw::StencilControl{.enable = stencil,
                                                           .func = hw::Compare::kAlways,
                                                           .pass = hw::StencilOp::kReplace,
                                                           .reference_from_color = true}
                                            .pack());
    registers.set(reg::kStencilValues, hw::StencilValues{0, 0xFF, context.state.stencil.write_mask}.pack());
    registers.set(reg::kColorControl, 0);
}

/// Starts an image of which `part` is sent, at the raster position.
void start_pixels(Context& context, Content content, const PixelLayout& layout, const Rect& part,
                  bool untested = false) {
    context.prepare_draw();
    if (untested || content == Content::kStencil) bypass_tests(context, content);
    Conversion conversion =
        driver::pixel_transfer(context, content, context.index_mode() ? Content::kIndex : Content::kColor);
    if (conversion.kind == hw::PixelKind::kIndex || content == Content::kStencil) conversion.index_mask = 0xFF;
    set_conversion(context.device, layout, conversion);
    const auto& zoom = context.state.pixel.zoom;
    context.device.registers.set_floats(reg::kImageZoom, zoom);
    start_raster_image(context.device, part.x * zoom[0], part.y * zoom[1], part.width,
                       content == Content::kDepth ? hw::ImageKind::kDepth : hw::ImageKind::kColor);
}

/// Has the chip apply pixel transfer to `rect` of a buffer. The result starts at the corner of a new surface.
Surface transferred(Context& context, const ReadSource& source, const Rect& rect, Content destination) {
    Device& device = context.device;
    const bool indices = destination == Content::kIndex || destination == Content::kStencil;
    Surface result(device.device_heap, indices ? hw::Format::kIndex16 : hw::Format::kRgba8888, rect.width, rect.height);
    const Conversion conversion = driver::pixel_transfer(context, source.content, destination);
    if (destination != Content::kDepth) {
        copy_converted(device, source.surface, rect, source.layout, conversion, result, 0, 0);
        return result;
    }
    aim_depth_at(device, result);
    set_conversion(device, source.layout, conversion);
    start_image(device, 0, 0, rect.width, hw::ImageKind::kDepth);
    feed_image(device, source.surface, rect);
    return result;
}

/// Packs `rect` of a surface so that its corner is pixel (x, y) of the caller's image.
void pack_surface(Device& device, const Surface& surface, const PixelLayout& layout, const Rect& rect,
                  const ClientFormat& format, PixelPacker& packer, std::int32_t x, std::int32_t y) {
    const Download copy(device, surface, rect);
    const bool indices = format.content == Content::kIndex || format.content == Content::kStencil;
    for (std::int32_t row = 0; row < rect.height; ++row) {
        for (std::int32_t column = 0; column < rect.width; ++column) {
            const std::uint32_t pixel = copy.pixel(rect.x + column, rect.y + row);
            if (indices) {
                packer.put_index(x + column, y + row, layout.channels[0].read(pixel));
                continue;
            }
            std::array<double, 4> channels = decode_pixel(pixel, layout);
            if (format.luminance) channels[0] = std::min(1.0, channels[0] + channels[1] + channels[2]);
            packer.put_fractions(x + column, y + row, channels);
        }
    }
}

}  // namespace

void draw_pixels(Context& context, const ClientImage& image) {
    require_size(image.width, image.height);
    const ClientFormat format(image.format, image.type);
    require(format.content != Content::kColor || !context.index_mode(), GL_INVALID_OPERATION);
    require_draw_buffer(context, format.content);
    if (!renders(context, hw::FeedbackRecord::kDrawPixels) || image.width == 0 || image.height == 0) return;
    require(image.data() != nullptr, GL_INVALID_VALUE);
    start_pixels(context, format.content, format.layout, {0, 0, image.width, image.height});
    send_pixels(context.device, image, format);
}

void copy_pixels(Context& context, GLint x, GLint y, GLsizei width, GLsizei height, GLenum type) {
    require(width >= 0 && height >= 0, GL_INVALID_VALUE);
    // GL_DEPTH_STENCIL is from GL 3.0. It copies both, and neither goes through the tests.
    const bool both = one_of(type, {GL_COLOR, GL_DEPTH, GL_STENCIL, GL_DEPTH_STENCIL}) == GL_DEPTH_STENCIL;
    const ReadSource source = read_source(context, type == GL_COLOR   ? Content::kColor
                                                   : type == GL_DEPTH ? Content::kDepth
                                                                      : Content::kStencil);
    require_draw_buffer(context, source.content);
    const Rect rect = source.surface.bounds().intersect({x, y, width, height});
    if (!renders(context, hw::FeedbackRecord::kCopyPixels) || rect.empty()) return;

    // Only the chip knows the raster position, so any copy within a drawable may overlap itself.
    Device& device = context.device;
    Surface staged;
    if (context.read == context.draw) {
        staged = Surface(device.device_heap, source.surface.format, rect.width, rect.height);
        copy_exactly(device, source.surface, rect, staged);
    }
    device.sync();
    const auto send = [&](const ReadSource& part) {
        start_pixels(context, part.content, part.layout, {rect.x - x, rect.y - y, rect.width, rect.height}, both);
        feed_image(device, staged ? staged : source.surface, staged ? staged.bounds() : rect);
    };
    send(source);
    if (both) send(read_source(context, Content::kDepth));
}

void bitmap(Context& context, const ClientImage& image, float x_origin, float y_origin, float x_move, float y_move) {
    require_size(image.width, image.height);
    Registers& registers = context.device.registers;
    if (renders(context, hw::FeedbackRecord::kBitmap) && image.width > 0 && image.height > 0 &&
        image.data() != nullptr) {
        const std::vector<std::uint32_t> words = bitmap_words(image);
        context.prepare_draw();
        start_raster_image(context.device, -x_origin, -y_origin, image.width, hw::ImageKind::kBitmap);
        registers.stream(reg::kBitmapData, words);
    }
    registers.send_words(reg::kRasterMove,
                         std::array{std::bit_cast<std::uint32_t>(x_move), std::bit_cast<std::uint32_t>(y_move)});
    context.live_changed = true;
}

void read_pixels(Context& context, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                 void* pixels) {
    require(width >= 0 && height >= 0, GL_INVALID_VALUE);
    const ClientFormat client(format, type);
    require(client.content != Content::kIndex || context.index_mode(), GL_INVALID_OPERATION);
    const ReadSource source = read_source(context, client.content);
    const Rect rect = source.surface.bounds().intersect({x, y, width, height});
    if (rect.empty()) return;
    require(pixels != nullptr, GL_INVALID_VALUE);

    PixelPacker packer(client, context.client.pack, width, pixels);
    if (source.content == client.content && transfer_is_identity(context, source.content)) {
        return pack_surface(context.device, source.surface, source.layout, rect, client, packer, rect.x - x,
                            rect.y - y);
    }
    const Surface result = transferred(context, source, rect, client.content);
    const PixelLayout layout = client.content == Content::kDepth ? PixelLayout{{{{0, 24}}}} : layout_of(result.format);
    pack_surface(context.device, result, layout, result.bounds(), client, packer, rect.x - x, rect.y - y);
}

}  // namespace ochre::driver::api
