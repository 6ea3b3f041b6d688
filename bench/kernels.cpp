// The model's hot kernels, each on its own. Items are quads, or vertices for lighting.
#include <benchmark/benchmark.h>

#include "model/geometry/vertex_shading.hpp"
#include "model/rasterizer/interpolate.hpp"
#include "model/rasterizer/raster_unit.hpp"
#include "model/rop/rop_unit.hpp"
#include "model/texture/texture_unit.hpp"

namespace ochre::model {
namespace {

struct Discard final : QuadSink {
    void control(Control /*token*/) override {}
    void quads(QuadBatch& batch) override { benchmark::DoNotOptimize(batch.color); }
};

constexpr Box kWindow{0, 0, 1024, 1024};
constexpr hw::RasterControl kTextured{.texcoords = 1};

/// Shaded and in perspective, with one and a half texels of a 256x256 texture to a pixel.
Primitive triangle(std::int32_t side) {
    Primitive primitive;
    const std::int32_t reach = side * 3 << (kTexcoordFractionBits - 9);
    primitive.vertices = {{{0, 0, 1 << 20, 1 << 27, {0xFF00, 0, 0, 0x8000}},
                           {side * kSubpixels, 0, 1 << 24, 7 << 24, {0, 0xFF00, 0, 0x8000}},
                           {0, side * kSubpixels, 1 << 26, 7 << 24, {0, 0, 0xFF00, 0x8000}}}};
    primitive.vertices[1].texcoord[0][0] = primitive.vertices[2].texcoord[0][1] = reach;
    return primitive;
}

QuadBatch full_batch() {
    QuadBatch batch{QuadBatch::kCapacity};
    for (std::uint32_t i = 0; i < batch.count; ++i) {
        batch.header[i] = {static_cast<std::uint16_t>(i % 16 * 2), static_cast<std::uint16_t>(i / 16 * 2), 15};
    }
    interpolate_reference(triangle(64), set_up(triangle(64), kWindow), kTextured, batch, 0);
    return batch;
}

void rasterize(benchmark::State& state) {
    const Config config;
    Discard next;
    RasterCounts counts;
    RasterUnit unit(config, next, counts);
    unit.control({hw::reg::kScissorMax, hw::ScissorMax{kWindow.x1, kWindow.y1}.pack()});
    const Primitive primitive = triangle(static_cast<std::int32_t>(state.range(0)));
    while (state.KeepRunning()) {
        unit.primitive(primitive);
    }
    state.SetItemsProcessed(static_cast<std::int64_t>(counts.quads));
}
BENCHMARK(rasterize)->ArgName("side")->Arg(4)->Arg(32)->Arg(512);

void interpolate_batch(benchmark::State& state) {
    const Interpolator form = usable_interpolators().at(state.range(0));
    const Primitive primitive = triangle(64);
    const Setup setup = set_up(primitive, kWindow);
    QuadBatch batch = full_batch();
    while (state.KeepRunningBatch(batch.count)) {
        form(primitive, setup, kTextured, batch, 0);
    }
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(interpolate_batch)->ArgName("form")->DenseRange(0, static_cast<int>(usable_interpolators().size()) - 1);

void feed(benchmark::State& state, QuadSink& unit) {
    QuadBatch batch = full_batch();
    while (state.KeepRunningBatch(batch.count)) {
        unit.quads(batch);
    }
    state.SetItemsProcessed(state.iterations());
}

void sample(benchmark::State& state) {
    const Config config;
    const MappedPages pages((1 << 20) + DeviceMemory::kSlackBytes);
    Discard next;
    TextureUnit unit(config, DeviceMemory(pages), next);
    const auto mip_filter = state.range(0) != 0 ? hw::MipFilter::kLinear : hw::MipFilter::kNone;
    unit.control(
        {hw::reg::kTextureControl,
         hw::TextureControl{.enable = true, .mag_linear = true, .min_linear = true, .mip_filter = mip_filter}.pack()});
    unit.control({hw::reg::kTextureSize, hw::TextureSize{8, 8, 8}.pack()});
    unit.control({hw::reg::kTextureLod, hw::TextureLod{0, 8 << 8}.pack()});
    feed(state, unit);
}
BENCHMARK(sample)->ArgName("trilinear")->Arg(0)->Arg(1);

void test_and_write(benchmark::State& state) {
    const Config config;
    const MappedPages pages((1 << 20) + DeviceMemory::kSlackBytes);
    Discard next;
    RopCounts counts;
    RopUnit unit(config, DeviceMemory(pages), next, counts);
    unit.control({hw::reg::kDepthBase, 1 << 19});
    unit.control({hw::reg::kDepthControl, hw::DepthControl{true, hw::Compare::kGreaterEqual, true}.pack()});
    unit.control({hw::reg::kColorWriteMask, 0xFFFFFFFF});
    unit.control({hw::reg::kColorControl, hw::ColorControl{.targets = 1,
                                                           .blend = state.range(0) != 0,
                                                           .source_factor = hw::BlendFactor::kSrcAlpha,
                                                           .destination_factor = hw::BlendFactor::kOneMinusSrcAlpha}
                                              .pack()});
    feed(state, unit);
}
BENCHMARK(test_and_write)->ArgName("blend")->Arg(0)->Arg(1);

void light(benchmark::State& state) {
    GeometryState registers;
    registers.vertex = {.lighting = true, .normalize = true, .lights = (1U << state.range(0)) - 1};
    for (std::uint32_t i = 0; i < 4; ++i) {
        registers.set_number(hw::reg::kModelview + 5 * i, 1);
        registers.set_number(hw::reg::kProjection + 5 * i, 1);
    }
    const Vec4 toward{0.3F, 0.4F, 1, 0};
    for (std::uint32_t i = 0; i < hw::kLights; ++i) {
        registers.set_vector(hw::reg::light_position(i), toward);
        registers.set_vector(hw::reg::light_specular(i), toward);
        registers.set_number(hw::reg::light_spot(i) + 4, -1);
    }
    registers.set_vector(hw::reg::current(static_cast<std::uint32_t>(hw::Attribute::kNormal)), toward);
    registers.set_vector(hw::reg::kMaterialSpecular, toward);
    registers.set_number(hw::reg::kMaterialShininess, 20);
    VertexShading shading(registers);
    Vertex vertex{};
    while (state.KeepRunning()) {
        shading.shade(Vec4{0.1F, 0.2F, 0.3F, 1}, false, vertex);
        benchmark::DoNotOptimize(vertex);
    }
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(light)->ArgName("lights")->Arg(1)->Arg(8);

}  // namespace
}  // namespace ochre::model
