// A driver without OpenGL, written from docs/programming.md: it draws a triangle with a paletted texture.
//
//   ochre exec --check --out frames -- ./bare_driver
#include <ochre/device.h>

#include <array>
#include <bit>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "spec/layout.hpp"

namespace {

namespace hw = ochre::hw;
namespace reg = hw::reg;
namespace packet = hw::packet;
using Words = std::vector<std::uint32_t>;

constexpr std::uint32_t kRingWords = 1024;
constexpr std::uint32_t kSide = 128;

// Device memory is the driver's to lay out, in blocks.
constexpr std::uint32_t kPalette = 0;
constexpr std::uint32_t kTexture = hw::kBlockBytes;
constexpr std::uint32_t kScreen = 2 * hw::kBlockBytes;

std::uint32_t bits(float value) { return std::bit_cast<std::uint32_t>(value); }

class Chip {
public:
    Chip() {
        check(device_ != nullptr);
        if (read(hw::host::kId) != hw::kChipId) throw std::runtime_error("this is another chip");
        std::size_t bytes = 0;
        ring_ = static_cast<std::uint32_t*>(ochre_device_memory(device_.get(), &bytes));
        write(hw::host::kRingBase, 0);
        write(hw::host::kRingWords, kRingWords);
        write(hw::host::kInterruptEnable, hw::host::InterruptStatus{.fence = true, .fault = true}.pack());
    }

    void send(std::uint32_t header, const Words& payload = {}) {
        // Room for this packet, for a fence after it, and for the word that always stays free.
        if (unfinished_ + 1 + payload.size() + 3 > kRingWords) finish();
        put(header);
        for (const std::uint32_t word : payload) put(word);
    }

    void set(std::uint32_t address, const Words& values) {
        send(packet::SetRegisters{address}.header(values.size()), values);
    }

    /// Rings the doorbell, and waits until all is done.
    void finish() {
        put(packet::Fence{}.header());
        put(++fence_);
        write(hw::host::kRingWrite, place_);
        while (read(hw::host::kFenceDone) != fence_) {
            check(ochre_device_wait(device_.get()) == 0);
            write(hw::host::kInterruptStatus, hw::host::InterruptStatus{.fence = true}.pack());
            const hw::Fault fault = hw::host::Status::unpack(read(hw::host::kStatus)).fault;
            if (fault != hw::Fault::kNone) {
                throw std::runtime_error("fault " + std::to_string(static_cast<int>(fault)) + " at bus address " +
                                         std::to_string(read(hw::host::kFaultAddress)));
            }
        }
        unfinished_ = 0;
    }

private:
    static void check(bool succeeded) {
        if (!succeeded) throw std::runtime_error(ochre_device_error());
    }

    std::uint32_t read(std::uint32_t address) {
        std::uint32_t value = 0;
        check(ochre_device_read(device_.get(), address, &value) == 0);
        return value;
    }

    void write(std::uint32_t address, std::uint32_t value) {
        check(ochre_device_write(device_.get(), address, value) == 0);
    }

    void put(std::uint32_t word) {
        ring_[place_] = word;
        place_ = (place_ + 1) % kRingWords;
        ++unfinished_;
    }

    std::unique_ptr<ochre_device, decltype(&ochre_device_close)> device_{ochre_device_open(nullptr),
                                                                         ochre_device_close};
    std::uint32_t* ring_ = nullptr;
    std::uint32_t place_ = 0;
    std::uint32_t unfinished_ = 0;
    std::uint32_t fence_ = 0;
};

/// Only the ROP writes device memory, so an upload is aimed like any other draw.
void aim(Chip& chip, std::uint32_t base, hw::Format format, std::uint32_t side) {
    chip.set(reg::kScissorMax, {hw::ScissorMax{side, side}.pack()});
    chip.set(reg::kColorControl, {hw::ColorControl{.targets = 1, .format = format}.pack()});
    chip.set(reg::kColorWriteMask, {0xFFFFFFFF});
    chip.set(reg::kColorPitch, {hw::pitch_for(side, hw::bytes_log2(format))});
    chip.set(reg::kColorBase, {base});
}

void upload_palette(Chip& chip) {
    const Words colors{0xFF0000FF, 0xFF00FF00, 0xFFFF0000, 0xFFFFFFFF};  // Red, green, blue and white.
    aim(chip, kPalette, hw::Format::kRgba8888, 16);
    chip.set(reg::kPixelControl, {hw::PixelControl{.kind = hw::PixelKind::kColor}.pack()});
    for (std::uint32_t i = 0; i < 4; ++i) {
        chip.set(reg::pixel_channel(i), {hw::PixelChannel{.offset = 8 * i, .width = 8}.pack()});
        chip.set(reg::kPixelScale + i, {bits(1)});
    }
    chip.set(reg::kImageStart, {hw::ImageStart{.width = 4, .kind = hw::ImageKind::kTable}.pack()});
    chip.send(packet::Pixels{.size = 2}.header(colors.size()), colors);
}

/// 2 by 2 indices, bottom row first.
void upload_texture(Chip& chip) {
    aim(chip, kTexture, hw::Format::kIndex8, 2);
    chip.set(reg::kPixelControl, {hw::PixelControl{.kind = hw::PixelKind::kIndex, .index_mask = 0xFF}.pack()});
    chip.set(reg::kImageStart, {hw::ImageStart{.width = 2, .kind = hw::ImageKind::kColor, .absolute = true}.pack()});
    chip.send(packet::Pixels{.size = 0}.header(1), {0x03020100});
}

void bind_texture(Chip& chip) {
    chip.set(reg::kPaletteChanged, {hw::PaletteChanged{.first_page = kPalette / hw::kBlockBytes}.pack()});
    chip.send(packet::Sync{.textures = true, .palettes = true}.header());
    const hw::TextureControl control{.enable = true, .format = hw::Format::kIndex8, .env_mode = hw::EnvMode::kReplace};
    chip.set(reg::texture_control(0), {control.pack()});
    chip.set(reg::texture_size(0), {hw::TextureSize{.width_log2 = 1, .height_log2 = 1}.pack()});
    chip.set(reg::texture_palette(0), {hw::TexturePalette{2, kPalette / hw::kBlockBytes}.pack()});
    chip.set(reg::texture_level_base(0), {kTexture});
    chip.set(reg::texcoord_control(0), {hw::TexcoordControl{.enable = true}.pack()});
    chip.set(reg::kRasterControl, {hw::RasterControl{.texcoords = 1}.pack()});
}

void draw_triangle(Chip& chip) {
    const auto attribute = [&chip](hw::Attribute slot, float x, float y) {
        chip.send(packet::SetAttribute{slot, hw::ComponentType::kFloat32, 1}.header(2), {bits(x), bits(y)});
    };
    chip.send(packet::Begin{.topology = hw::Topology::kTriangles, .window_space = true}.header());
    for (const auto [s, t] : {std::array{0.0F, 0.0F}, {1.0F, 0.0F}, {0.5F, 1.0F}}) {
        attribute(hw::Attribute::kTexcoord0, s, t);
        attribute(hw::Attribute::kPosition, s * kSide, t * kSide);
    }
    chip.send(packet::End{}.header());
}

}  // namespace

int main() try {
    Chip chip;
    upload_palette(chip);
    upload_texture(chip);

    aim(chip, kScreen, hw::Format::kRgba8888, kSide);
    chip.set(reg::kFillColor, {0xFF000000, 0, 0});  // The third word starts the fill.
    bind_texture(chip);
    draw_triangle(chip);

    chip.set(reg::kDisplayBase, {kScreen});
    chip.set(reg::kDisplaySize, {hw::DisplaySize{kSide, kSide}.pack()});
    chip.send(packet::Swap{}.header());
    chip.finish();
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "bare_driver: %s\n", error.what());
    return 1;
}
