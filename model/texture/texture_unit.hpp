// The texture block's function: samples, combines and fogs quads.
#pragma once

#include <functional>

#include "model/texture/group_sampler.hpp"

namespace ochre::model {

/// One cycle's access to the texture cache: at most one line from each bank.
struct Gather {
    /// Each includes those before it. A job is one unit's work for a quad.
    enum class Ends : std::uint8_t { kNothing, kSample, kJob, kQuad };

    std::array<std::uint32_t, kTextureBanks> line{};
    std::uint8_t banks = 0;
    std::uint8_t cycles = 1;  ///< More if the samplers are slower than the cache; 0 if it shares the next one's.
    Ends ends = Ends::kJob;
};

/// `count` tokens of one kind in a row.
struct TextureToken {
    enum class Kind : std::uint8_t {
        kPlain,     ///< Quads with no unit on, or control tokens of other blocks.
        kSampled,   ///< Quads, each with its gathers.
        kPaletted,  ///< The same, with a unit that uses the palette RAM.
        kOwnRegister,
        kSync,  ///< Always one.
    };

    Kind kind = Kind::kPlain;
    std::uint8_t jobs = 0;  ///< Of each.
    hw::packet::Sync sync{};
    std::uint32_t count = 1;
    hw::PaletteChanged changed{};
};

struct TextureWork {
    WorkQueue<TextureToken> tokens;
    WorkQueue<Gather> gathers;
    WorkQueue<PaletteWork> lookups;

    /// If set, hears of each sample that goes through the palette RAM: its indices, and which of them are looked up.
    std::function<void(hw::TexturePalette, const Footprint&, std::uint32_t)> on_lookup;
};

class TextureUnit final : public QuadSink {
public:
    TextureUnit(const Config& config, DeviceMemory memory, QuadSink& next)
        : config_(config), memory_(memory), next_(next) {}

    void record_to(TextureWork* work) { work_ = work; }

    void control(Control token) override;
    void quads(QuadBatch& batch) override;

    const Sampler& sampler(std::uint32_t unit) const { return samplers_[unit]; }

private:
    void write(Control token);
    void record(TextureToken::Kind kind, std::uint32_t jobs, std::uint32_t count);
    void pass_without_texels();
    void shade(QuadBatch& batch);
    void record_samples(std::uint32_t unit, std::uint32_t quad, std::uint32_t mask);
    void record_quad(std::uint32_t quad, std::uint32_t mask);
    Words combine(Words color, std::uint32_t quad) const;

    const Config& config_;
    DeviceMemory memory_;
    QuadSink& next_;
    TextureWork* work_ = nullptr;
    hw::FragmentControl fragment_;
    std::uint32_t fog_color_ = 0;
    hw::PaletteChanged palette_changed_;
    std::array<Sampler, hw::kTextureUnits> samplers_{};
    std::array<GroupSampler, hw::kTextureUnits> groups_;
    std::uint32_t units_on_ = 0;      ///< A bit for each.
    std::uint32_t unprepared_ = ~0U;  ///< Likewise: its registers were written since its group was prepared.
    bool combines_late_ = false;  ///< Some unit names a later one's texel, so all are sampled before any is applied.
    TextureToken::Kind quad_kind_ = TextureToken::Kind::kPlain;
};

}  // namespace ochre::model
