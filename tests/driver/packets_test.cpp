// Which packets GL calls become.
#include <gmock/gmock.h>

#include <bit>

#include "driver/driver.hpp"
#include "driver/gl.hpp"
#include "tests/driver/mock_device.hpp"

namespace ochre::driver {
namespace {

using hw::Opcode;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

std::uint32_t bits(float value) { return std::bit_cast<std::uint32_t>(value); }

class Packets : public testing::Test {
protected:
    Packets() {
        Drawable* drawable = driver.create_drawable({}, 16, 16);
        driver.make_current(driver.create_context({}, nullptr), drawable, drawable);
        sent_by(point);
    }

    template <class Calls>
    const test::MockDevice& sent_by(Calls calls) {
        driver.finish();
        chip.packets.clear();
        calls();
        driver.finish();
        return chip;
    }

    static void point() {
        gl::Begin(GL_POINTS);
        gl::Vertex2i(0, 0);
        gl::End();
    }

    static void load_texture(GLenum internal_format, GLenum format) {
        const std::array<GLubyte, 4> texel{};
        gl::TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        gl::TexImage2D(GL_TEXTURE_2D, 0, internal_format, 1, 1, 0, format, GL_UNSIGNED_BYTE, texel.data());
    }

    std::vector<std::uint32_t> syncs_of_a_draw() {
        std::vector<std::uint32_t> headers;
        for (const test::Packet& packet : sent_by(point).with(Opcode::kSync)) headers.push_back(packet.header);
        return headers;
    }

    test::MockDevice chip;
    Driver driver{chip};
};

TEST_F(Packets, ColorsGoRawWithATypeTag) {
    const auto sent = sent_by([] {
                          gl::Color3ui(1, 2, 0xFFFFFFFF);
                          gl::Color3b(-1, 2, 3);
                          gl::Color4d(0.5, 2, -1, 0);
                      }).with(Opcode::kSetAttribute);
    using Header = hw::packet::SetAttribute;
    ASSERT_THAT(sent, SizeIs(3));
    EXPECT_EQ(sent[0].header, (Header{hw::Attribute::kColor, hw::ComponentType::kUint32, 2}.header(3)));
    EXPECT_THAT(sent[0].payload, ElementsAre(1, 2, 0xFFFFFFFF));
    EXPECT_EQ(sent[1].header, (Header{hw::Attribute::kColor, hw::ComponentType::kInt8, 2}.header(1)));
    EXPECT_THAT(sent[1].payload, ElementsAre(0x0302FF));
    EXPECT_EQ(sent[2].header, (Header{hw::Attribute::kColor, hw::ComponentType::kFloat32, 3}.header(4)));
    EXPECT_THAT(sent[2].payload, ElementsAre(bits(0.5), bits(2), bits(-1), 0));
}

TEST_F(Packets, StateThatEndsUpUnchangedIsNotSent) {
    sent_by([] {
        gl::Enable(GL_BLEND);
        gl::Disable(GL_BLEND);
        gl::PushMatrix();
        gl::Rotatef(10, 1, 2, 3);
        gl::PopMatrix();
        gl::Lightf(GL_LIGHT3, GL_SPOT_CUTOFF, 20);
        point();
    });
    EXPECT_THAT(chip.written(), IsEmpty());
    sent_by([] {
        gl::Translatef(1, 2, 0);
        point();
    });
    EXPECT_THAT(chip.written(), ElementsAre(hw::reg::kModelview + 12, hw::reg::kModelview + 13));
}

TEST_F(Packets, LongRunsOfAListAreCalledAndShortOnesCopied) {
    gl::NewList(1, GL_COMPILE);
    for (int i = 0; i < 100; ++i) point();
    gl::Translatef(1, 0, 0);
    point();
    gl::EndList();
    driver.set_call_number(77);
    const auto begins = sent_by([] { gl::CallList(1); }).with(Opcode::kBegin);
    EXPECT_THAT(chip.with(Opcode::kCall), SizeIs(1));
    ASSERT_THAT(begins, SizeIs(101));
    EXPECT_TRUE(begins[99].indirect);
    EXPECT_FALSE(begins[100].indirect);
    ASSERT_THAT(chip.with(Opcode::kMark), SizeIs(1));
    EXPECT_THAT(chip.with(Opcode::kMark)[0].payload, ElementsAre(77));
}

TEST_F(Packets, ARedefinedListStaysIntactUntilTheChipHasRunIt) {
    sent_by([] {
        for (int version = 0; version < 50; ++version) {
            gl::NewList(1, GL_COMPILE);
            for (int i = 0; i < 100; ++i) gl::Indexi(version);
            gl::EndList();
            gl::CallList(1);
        }
    });
    const auto sent = chip.with(Opcode::kSetAttribute);
    ASSERT_THAT(sent, SizeIs(5000));
    for (std::uint32_t i = 0; i < sent.size(); ++i) ASSERT_EQ(sent[i].payload[0], i / 100);
}

TEST_F(Packets, ArraysArePackedWithThePositionLast) {
    const std::array<GLshort, 6> positions{1, 2, 3, 4, 5, 6};
    const std::array<GLubyte, 6> colors{7, 8, 9, 10, 11, 12};
    gl::VertexPointer(3, GL_SHORT, 0, positions.data());
    gl::ColorPointer(3, GL_UNSIGNED_BYTE, 0, colors.data());
    gl::EnableClientState(GL_VERTEX_ARRAY);
    gl::EnableClientState(GL_COLOR_ARRAY);
    const auto sent = sent_by([] { gl::DrawArrays(GL_LINES, 0, 2); }).with(Opcode::kVertices);
    ASSERT_THAT(sent, SizeIs(1));
    EXPECT_THAT(sent[0].payload, ElementsAre(0x090807, 0x20001, 3, 0x0C0B0A, 0x50004, 6));
}

TEST_F(Packets, CachesAreDroppedOnceAndOnlyForWhatIsSampled) {
    load_texture(GL_RGBA, GL_RGBA);
    EXPECT_THAT(syncs_of_a_draw(), IsEmpty());
    gl::Enable(GL_TEXTURE_2D);
    EXPECT_THAT(syncs_of_a_draw(), ElementsAre(hw::packet::Sync{.textures = true}.header()));
    EXPECT_THAT(syncs_of_a_draw(), IsEmpty());
    gl::CopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1);
    EXPECT_THAT(syncs_of_a_draw(), ElementsAre(hw::packet::Sync{.textures = true}.header()));

    const std::array<GLubyte, 4> entry{};
    load_texture(GL_COLOR_INDEX8_EXT, GL_COLOR_INDEX);
    gl::ColorTableEXT(GL_TEXTURE_2D, GL_RGBA, 1, GL_RGBA, GL_UNSIGNED_BYTE, entry.data());
    EXPECT_THAT(syncs_of_a_draw(), ElementsAre(hw::packet::Sync{true, true}.header()));
    EXPECT_THAT(chip.written(), testing::Contains(hw::reg::kPaletteChanged));
    gl::ColorSubTableEXT(GL_TEXTURE_2D, 0, 1, GL_RGBA, GL_UNSIGNED_BYTE, entry.data());
    EXPECT_THAT(syncs_of_a_draw(), ElementsAre(hw::packet::Sync{.palettes = true}.header()));
}

TEST_F(Packets, NothingIsCopiedOrDownloadedFromTheCaches) {
    std::array<GLubyte, 4> pixel{};
    sent_by([&] {
        gl::CopyPixels(0, 0, 2, 2, GL_COLOR);
        gl::ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
        gl::Clear(GL_COLOR_BUFFER_BIT);
        gl::CopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 2, 2, 0);
        gl::GetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
        point();
        gl::PixelTransferf(GL_RED_SCALE, 2);
        gl::ReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
    });
    bool synced = false;
    int reads = 0;
    for (const test::Packet& packet : chip.packets) {
        const bool reads_memory = packet.opcode() == Opcode::kCopyPixels || packet.opcode() == Opcode::kDownload;
        reads += reads_memory;
        EXPECT_TRUE(synced || !reads_memory) << "read " << reads;
        if (packet.opcode() == Opcode::kSync) synced = true;
        if (packet.opcode() == Opcode::kCopyPixels || packet.opcode() == Opcode::kEnd) synced = false;
    }
    EXPECT_EQ(reads, 6);
}

TEST_F(Packets, TheChipIsAskedOnlyWhenItsValuesMayHaveChanged) {
    std::array<float, 4> color{};
    const auto ask = [&] { gl::GetFloatv(GL_CURRENT_COLOR, color.data()); };
    EXPECT_THAT(sent_by(ask).written(), IsEmpty());
    gl::Color3f(0, 0, 0);
    EXPECT_THAT(sent_by(ask).written(), ElementsAre(hw::reg::kStoreState));
    point();
    EXPECT_THAT(sent_by(ask).written(), IsEmpty());
}

TEST_F(Packets, FullMemoryIsAGlErrorThatChangesNothing) {
    load_texture(GL_RGBA, GL_RGBA);
    gl::TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2048, 2048, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    EXPECT_EQ(gl::GetError(), GL_OUT_OF_MEMORY);
    GLint width = 0;
    gl::GetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    EXPECT_EQ(width, 1);

    gl::NewList(1, GL_COMPILE);
    for (int i = 0; i < 300'000; ++i) gl::Vertex3f(0, 0, 0);
    gl::EndList();
    EXPECT_EQ(gl::GetError(), GL_OUT_OF_MEMORY);
    EXPECT_FALSE(gl::IsList(1));
    EXPECT_THAT(driver.errors(), ElementsAre(testing::Pair("glEndList: GL_OUT_OF_MEMORY", 1),
                                             testing::Pair("glTexImage2D: GL_OUT_OF_MEMORY", 1)));
}

TEST_F(Packets, DrawablesBeyondTheLimitsAreRefused) {
    EXPECT_THROW(driver.create_drawable({}, 4097, 1), std::length_error);
    EXPECT_THROW(driver.create_drawable({}, 4096, 4096), std::length_error);
    EXPECT_NE(driver.create_drawable({}, 1024, 1024), nullptr);
}

TEST_F(Packets, CallsWithoutAContextDoNothing) {
    driver.make_current(nullptr, nullptr, nullptr);
    EXPECT_THAT(sent_by(point).with(Opcode::kBegin), IsEmpty());
    EXPECT_EQ(gl::GetString(GL_VERSION), nullptr);
}

}  // namespace
}  // namespace ochre::driver
