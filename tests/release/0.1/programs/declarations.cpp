// The structs, constants and helpers of the public headers. surface.txt has the rest of spec/interface.hpp.
#include <cstddef>

#include "check.h"
#include "model/common/options.hpp"
#include "spec/layout.hpp"

namespace {

namespace hw = ochre::hw;
using namespace ochre::model;
using std::string_view;
using std::vector;
using U32 = std::uint32_t;
using U64 = std::uint64_t;

/// Whether these are a struct's first members, in this order, with these types. More may follow them.
template <typename Struct, typename... Types>
bool starts_with(std::type_identity_t<Types Struct::*>... members) {
    const Struct object{Types{}...};
    const char* const start = reinterpret_cast<const char*>(&object);
    std::size_t end = 0;
    const auto is_next = [&]<typename Type>(const Type& member) {
        const std::size_t offset = (end + alignof(Type) - 1) / alignof(Type) * alignof(Type);
        end = offset + sizeof(Type);
        return reinterpret_cast<const char*>(&member) == start + offset;
    };
    return (is_next(object.*members) && ...);
}

static_assert(std::is_same_v<Cycle, U64> && Range{2, 4}.begin == 2 && Mode{1} == Mode::kTimed);
static_assert(Fragment::Fate{1} == Fragment::Fate::kAlphaFailed &&
              Fragment::Fate{2} == Fragment::Fate::kStencilFailed && Fragment::Fate{3} == Fragment::Fate::kDepthFailed);

// Limits may grow.
static_assert(hw::kMaxSurfaceSize >= 4096 && hw::kMaxTextureSizeLog2 >= 11 && hw::kTextureUnits >= 2 &&
              hw::kLights >= 8 && hw::kClipPlanes >= 6 && hw::kAttributeSlots >= 8 &&
              hw::kMaxPaletteEntriesLog2 >= 16 && hw::kLiveRegisters >= 192 && hw::kMaxPointSize >= 64 &&
              hw::kMaxLineWidth >= 64);
static_assert(hw::kChipId == 0x4F434852 && hw::kLineBytes == 64 && hw::kBlockBytes == 1024 &&
              hw::kPixelMapEntries == 256 && hw::kPalettePageEntries == 256);

static_assert(hw::bytes_log2(hw::Format::kL8) == 0 && hw::bytes_log2(hw::Format::kRgb565) == 1 &&
              hw::bytes_log2(hw::DepthFormat::kZ24s8) == 2 && hw::bytes_log2(hw::ComponentType::kInt16) == 1 &&
              hw::attribute_words(hw::ComponentType::kInt16, 3) == 2);
static_assert(hw::block_width_log2(1) == 5 && hw::block_height_log2(1) == 4 && hw::line_width(1) == 8 &&
              hw::line_height(1) == 4);
static_assert(hw::pitch_for(33, 2) == 3 && hw::surface_bytes(33, 17, 2) == 6 * 1024 &&
              hw::spread_bits(0b10011) == 0b100000101);
static_assert(hw::column_offset(17, 2) == 1024 + 4 && hw::row_offset(17, 3, 2) == 3 * 1024 + 8 &&
              hw::pixel_offset(17, 17, 3, 2) == 4 * 1024 + 12);

// One of each form that the generator writes.
static_assert(hw::host::kRingWrite == 0x18 && hw::reg::kScissorMax == 0x802 && hw::reg::pixel_channel(2) == 0x43);
static_assert(hw::owner(hw::reg::kColorBase) == hw::Block::kRop);
static_assert(hw::ScissorMax{1, 2}.pack() == 0x00020001 && hw::PixelControl::unpack(0x3F00).index_shift == -1);
static_assert(hw::packet::SetRegisters{0x802}.header(1) == 0x02802001 &&
              hw::packet::SetRegisters::unpack(0x02802001).address == 0x802);
static_assert(hw::packet::Call{}.header() == 0x09000002 && hw::packet::Call::kPayloadWords == 2 &&
              hw::packet::Call::kWords == 1);
static_assert(hw::opcode_of(0x09000002) == hw::Opcode::kCall && hw::payload_words_of(0x09000002) == 2 &&
              hw::kMaxPayloadWords == 0xFFF);

}  // namespace

int main() {
    {
        using S = Config;
        CHECK((starts_with<S, S::Core, S::HostBus, S::Cmdproc, S::ColorConv, S::Geometry, S::Rasterizer, S::Texture,
                           S::PaletteRam, S::Rop, S::Memory, S::Display>(
            &S::core, &S::host_bus, &S::cmdproc, &S::color_conv, &S::geometry, &S::rasterizer, &S::texture,
            &S::palette_ram, &S::rop, &S::memory, &S::display)));
    }
    {
        using S = Config::Core;
        CHECK((starts_with<S, U32, U32, U32>(&S::clock_mhz, &S::pixel_pipes, &S::fill_pipes)));
    }
    {
        using S = Config::HostBus;
        CHECK((starts_with<S, U32, U32>(&S::megabytes_per_second, &S::latency_cycles)));
    }
    {
        using S = Config::Cmdproc;
        CHECK((starts_with<S, U32, U32>(&S::fifo_words, &S::queue_depth)));
    }
    {
        using S = Config::ColorConv;
        CHECK((starts_with<S, U32>(&S::queue_depth)));
    }
    {
        using S = Config::Geometry;
        CHECK((starts_with<S, bool, U32, U32, U32, U32, U32, U32>(&S::on_host, &S::transform_cycles, &S::light_cycles,
                                                                  &S::texgen_cycles, &S::clip_cycles,
                                                                  &S::latency_cycles, &S::queue_depth)));
    }
    {
        using S = Config::Rasterizer;
        CHECK((starts_with<S, U32, U32, U32, U32, U32>(&S::setup_cycles, &S::texture_setup_cycles, &S::start_cycles,
                                                       &S::tile_cycles, &S::queue_depth)));
    }
    {
        using S = Config::Texture;
        CHECK((starts_with<S, U32, U32, U32, U32, U32, U32>(&S::samplers, &S::cache_kib, &S::cache_ways, &S::max_misses,
                                                            &S::prefetch_depth, &S::queue_depth)));
    }
    {
        using S = Config::PaletteRam;
        CHECK((starts_with<S, U32, U32, U32>(&S::slots, &S::banks, &S::ports)));
    }
    {
        using S = Config::Rop;
        CHECK((starts_with<S, bool, bool, U32, U32, U32, U32, U32, U32>(
            &S::early_depth, &S::fast_clear, &S::blend_cycles, &S::color_cache_kib, &S::depth_cache_kib, &S::cache_ways,
            &S::max_misses, &S::prefetch_depth)));
    }
    {
        using S = Config::Memory;
        CHECK((starts_with<S, U32, U32, U32, U32, U32, U32, U32, U32, U32, U32, U32, U32, U32, U32, U32>(
            &S::size_mib, &S::clock_mhz, &S::channels, &S::bus_bits, &S::banks, &S::row_bytes, &S::cas_clocks,
            &S::activate_clocks, &S::precharge_clocks, &S::turnaround_clocks, &S::refresh_interval_clocks,
            &S::refresh_clocks, &S::latency_cycles, &S::queue_depth, &S::grant_run)));
    }
    {
        using S = Config::Display;
        CHECK((starts_with<S, U32, bool>(&S::refresh_hz, &S::vsync)));
    }
    {
        using S = Range;
        CHECK((starts_with<S, U64, U64>(&S::begin, &S::end)));
    }
    {
        using S = Options;
        CHECK((starts_with<S, Config, Mode, Observer*, Splice*, std::optional<PixelPlace>, bool, std::ostream*, Range,
                           Range, vector<std::string>, U64>(&S::config, &S::mode, &S::observer, &S::splice, &S::pixel,
                                                            &S::check, &S::vcd, &S::vcd_cycles, &S::vcd_frames,
                                                            &S::vcd_blocks, &S::first_timed_frame)));
    }
    {
        using S = Activity;
        CHECK((starts_with<S, Cycle, Cycle, Cycle>(&S::busy, &S::starved, &S::blocked)));
    }
    {
        using S = StageStats;
        CHECK((starts_with<S, string_view, Activity>(&S::name, &S::activity)));
    }
    {
        using S = QueueStats;
        CHECK((starts_with<S, string_view, U32, U64>(&S::name, &S::capacity, &S::entry_cycles)));
    }
    {
        using S = Statistic;
        CHECK((starts_with<S, string_view, string_view, string_view, U64>(&S::name, &S::unit, &S::description,
                                                                          &S::value)));
    }
    {
        using S = BlockStats;
        CHECK((starts_with<S, string_view, vector<StageStats>, vector<QueueStats>, vector<Statistic>, bool>(
            &S::name, &S::stages, &S::queues, &S::counters, &S::in_rtl)));
    }
    {
        using S = Stats;
        CHECK((starts_with<S, Cycle, U64, U64, U64, U64, vector<BlockStats>>(&S::cycles, &S::vertices, &S::primitives,
                                                                             &S::fragments, &S::pixels, &S::blocks)));
    }
    {
        using S = Image;
        CHECK((starts_with<S, U32, U32, vector<std::uint8_t>>(&S::width, &S::height, &S::rgb)));
    }
    {
        using S = Draw;
        CHECK((starts_with<S, U32, Cycle, Cycle, U64, U64, U64, U64>(&S::tag, &S::begin, &S::end, &S::primitives,
                                                                     &S::fragments, &S::pixels, &S::passed)));
    }
    {
        using S = Palette;
        CHECK((starts_with<S, U32, bool, vector<U32>>(&S::address, &S::display, &S::entries)));
    }
    {
        using S = FrameDetail;
        CHECK((starts_with<S, U32, U32, vector<std::uint16_t>, vector<U32>, vector<Palette>>(
            &S::width, &S::height, &S::overdraw, &S::cost, &S::palettes)));
    }
    {
        using S = PixelPlace;
        CHECK((starts_with<S, U32, U32>(&S::x, &S::y)));
    }
    {
        using S = Fragment;
        CHECK((starts_with<S, U32, S::Fate, bool, bool, U32, U32, std::optional<U32>, std::optional<U32>,
                           std::optional<U32>>(&S::tag, &S::fate, &S::image, &S::index_mode, &S::color, &S::depth,
                                               &S::color_after, &S::depth_after, &S::stencil_after)));
    }
    CHECK((Range{2, 4}.contains(3) && !Range{2, 4}.contains(4)));
}
