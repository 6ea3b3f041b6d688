// Textures that leave a full device memory and come back.
#include <numeric>

#include "tests/gl/textures.hpp"

namespace ochre::test {
namespace {

constexpr std::uint64_t kTextureBytes = 256 * 256 * 4;

/// Its 1 MiB holds the drawable and three textures.
class SmallMemory : public Gl {
protected:
    SmallMemory() : Gl({}, 1) {}

    /// Every texel is `name` in red, and 0 in the rest.
    static void make(GLuint name) {
        glBindTexture(GL_TEXTURE_2D, name);
        use_nearest();
        load_solid(0, 256, name);
    }

    static int drawn_with(GLuint name) {
        glBindTexture(GL_TEXTURE_2D, name);
        return drawn_at(0.5, 0.5)[0];
    }

    /// Of textures 1 to 4.
    static std::array<GLboolean, 4> residences() {
        std::array<GLboolean, 4> resident{};
        EXPECT_FALSE(glAreTexturesResident(4, std::array<GLuint, 4>{1, 2, 3, 4}.data(), resident.data()));
        return resident;
    }

    static void flood() {
        for (const GLuint name : {11, 12, 13, 14}) make(name);
    }
};

using testing::ElementsAre;

TEST_F(SmallMemory, TheTextureThatWasUnusedForLongestLeaves) {
    for (const GLuint name : {1, 2, 3}) make(name);
    EXPECT_EQ(drawn_with(1), 1);
    EXPECT_EQ(driver().texture_paging().at("evictions"), 0);
    make(4);
    EXPECT_THAT(residences(), ElementsAre(true, false, true, true));
    glBindTexture(GL_TEXTURE_2D, 2);
    EXPECT_EQ(parameter(GL_TEXTURE_2D, GL_TEXTURE_RESIDENT), 0);
    EXPECT_EQ(drawn_with(2), 2);
    EXPECT_THAT(residences(), ElementsAre(true, true, false, true));
    EXPECT_EQ(driver().texture_paging(),
              (driver::PagingCounts{
                  {"evictions", 2}, {"evicted_bytes", 2 * kTextureBytes}, {"reloaded_bytes", kTextureBytes}}));
}

TEST_F(SmallMemory, LowPrioritiesLeaveFirst) {
    for (const GLuint name : {1, 2, 3}) make(name);
    glPrioritizeTextures(2, std::array<GLuint, 2>{2, 3}.data(), Floats{0.5, 0.25}.data());
    make(4);
    EXPECT_THAT(residences(), ElementsAre(true, true, false, true));
    EXPECT_EQ(drawn_with(3), 3);
    EXPECT_THAT(residences(), ElementsAre(true, false, true, true));
}

TEST_F(SmallMemory, WhatTheChipWroteSurvivesEachEviction) {
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    Texels texels(300 * 230);  // More words than one table holds.
    std::iota(texels.begin(), texels.end(), 0x80402010);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 300, 230, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    for (int round = 0; round < 2; ++round) {
        const Texels generated = read_level(GL_TEXTURE_2D, 4);
        flood();
        glBindTexture(GL_TEXTURE_2D, 1);
        ASSERT_EQ(parameter(GL_TEXTURE_2D, GL_TEXTURE_RESIDENT), 0);
        EXPECT_EQ(read_level(GL_TEXTURE_2D, 4), generated);
        EXPECT_TRUE(read_level(GL_TEXTURE_2D, 0) == texels);
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, round, 0, 0, 0, 1, 1);
        texels[round] = 0;
    }
}

TEST_F(SmallMemory, ACubeIsCompletedAfterItsFirstFacesLeft) {
    use_nearest(GL_TEXTURE_CUBE_MAP);
    for (GLenum face = 0; face < 6; ++face) {
        if (face == 3) flood();
        load_solid(0, 16, 100 + face, GL_RGBA, GL_TEXTURE_CUBE_MAP_POSITIVE_X + face);
    }
    EXPECT_GT(driver().texture_paging().at("reloaded_bytes"), 0);
    EXPECT_EQ(drawn_at(-1, 0, 0)[0], 101);
    EXPECT_EQ(drawn_at(0, 0, -1)[0], 105);
}

TEST_F(SmallMemory, ADrawablePushesTexturesOut) {
    for (const GLuint name : {1, 2, 3}) make(name);
    EXPECT_EQ(drawn_with(2), 2);
    driver::Drawable* large =
        driver().create_drawable({.depth = driver::DepthBuffer::kNone, .double_buffered = false}, 480, 480);
    EXPECT_EQ(driver().texture_paging().at("evictions"), 3);
    driver().destroy_drawable(large);
    EXPECT_EQ(drawn_with(2), 2);
}

TEST_F(SmallMemory, ADrawFailsOnlyIfItsOwnTexturesDoNotFit) {
    for (GLuint unit = 0; unit < 4; ++unit) {
        glActiveTexture(GL_TEXTURE0 + unit);
        make(1 << unit);
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, unit == 0 ? GL_REPLACE : GL_ADD);
    }
    EXPECT_GL_ERROR(GL_OUT_OF_MEMORY, glRecti(0, 0, 4, 4));
    glDisable(GL_TEXTURE_2D);
    EXPECT_EQ(drawn_at(0, 0)[0], 7);
}

TEST_F(SmallMemory, ResidentTexturesAreMovedToMakeOneHole) {
    glBindTexture(GL_TEXTURE_2D, 1);
    use_nearest();
    load_solid(0, 416, 1);  // 676 KiB
    glActiveTexture(GL_TEXTURE1);
    make(2);
    make(3);  // Takes the place of 1,
    make(4);  // and this lies in the middle.
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, 4);
    glActiveTexture(GL_TEXTURE1);
    EXPECT_EQ(drawn_with(1), 5);
}

}  // namespace
}  // namespace ochre::test
