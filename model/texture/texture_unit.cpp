#include "model/texture/texture_unit.hpp"

#include <optional>

#include "model/texture/combine.hpp"

namespace ochre::model {

using Kind = TextureToken::Kind;

namespace {

constexpr std::uint32_t kNoLine = 0xFFFFFFFF;

/// The line that each bank has to serve, or kNoLine; nothing if some bank has two.
std::optional<Words> line_of_each_bank(const Footprint& lines, std::uint32_t needed) {
    Footprint wanted;
    Footprint in_bank{~Words{}, ~Words{}, ~Words{}, ~Words{}};
    for (std::size_t c = 0; c < 4; ++c) {
        wanted[c] = lanes_of(needed >> (4 * c));
        const Words banks = lines[c] % kTextureBanks | ~wanted[c];
        for (std::uint32_t bank = 0; bank < kTextureBanks; ++bank) {
            in_bank[bank] = banks == bank ? lane_min(in_bank[bank], lines[c]) : in_bank[bank];
        }
    }
    const auto pairs = [](Words a, Words b) {
        return lane_min(__builtin_shufflevector(a, b, 0, 2, 4, 6), __builtin_shufflevector(a, b, 1, 3, 5, 7));
    };
    const Words least = pairs(pairs(in_bank[0], in_bank[1]), pairs(in_bank[2], in_bank[3]));
    Words others{};
    for (std::size_t c = 0; c < 4; ++c) {
        others |= wanted[c] & Words(pick(least, lines[c]) != lines[c]);
    }
    return mask_of(others) == 0 ? std::optional(least) : std::nullopt;
}

}  // namespace

void TextureUnit::control(Control token) {
    const bool own = hw::owner(token.address) == hw::Block::kTexture;
    if (work_ != nullptr && token.address == hw::reg::kEventSync) {
        work_->tokens.push({Kind::kSync, token.value, palette_changed_});
    } else if (work_ != nullptr) {
        work_->tokens.push({own ? Kind::kOwnRegister : quad_kind_});
        if (!own && quad_kind_ != Kind::kPlain) {
            // A control token keeps its place among sampled quads by passing as one that needs no texel.
            work_->gathers.push({});
            if (quad_kind_ == Kind::kPaletted) {
                work_->lookups.push({});
                if (work_->on_lookup) {
                    work_->on_lookup({}, {}, 0);
                }
            }
        }
    }
    return own ? write(token) : next_.control(token);
}

void TextureUnit::write(Control token) {
    if (token.address == hw::reg::kFragmentControl) {
        fragment_ = hw::FragmentControl::unpack(token.value);
    } else if (token.address == hw::reg::kFogColor) {
        fog_color_ = token.value;
    } else if (token.address == hw::reg::kPaletteChanged) {
        palette_changed_ = hw::PaletteChanged::unpack(token.value);
    }
    quad_kind_ = Kind::kPlain;
    for (std::uint32_t unit = 0; unit < hw::kTextureUnits; ++unit) {
        Sampler& sampler = samplers_[unit];
        if (token.address == hw::reg::texture_control(unit)) {
            sampler.control = hw::TextureControl::unpack(token.value);
        } else if (token.address == hw::reg::texture_size(unit)) {
            const auto size = hw::TextureSize::unpack(token.value);
            const auto limit = [](std::uint32_t value) { return std::min(value, hw::kMaxTextureSizeLog2); };
            sampler.size = {limit(size.width_log2), limit(size.height_log2), limit(size.last_level)};
        } else if (token.address == hw::reg::texture_lod(unit)) {
            sampler.lod = hw::TextureLod::unpack(token.value);
        } else if (token.address == hw::reg::texture_border_color(unit)) {
            sampler.border_color = token.value;
        } else if (token.address == hw::reg::texture_env_color(unit)) {
            sampler.env_color = token.value;
        } else if (token.address == hw::reg::texture_palette(unit)) {
            sampler.palette = hw::TexturePalette::unpack(token.value);
        } else if (const std::uint32_t level = token.address - hw::reg::texture_level_base(unit);
                   level < sampler.level_base.size()) {
            sampler.level_base[level] = block_address(token.value);
        }
        if (sampler.control.enable) {
            quad_kind_ = std::max(quad_kind_, is_index(sampler.control.format) ? Kind::kPaletted : Kind::kSampled);
        }
    }
}

/// In each cycle, each bank serves the line of its first waiting texel, to every texel that waits for that line.
void TextureUnit::plan(const Sampler& sampler, const Footprint& address, const Footprint& texels, std::uint32_t needed,
                       std::uint32_t mask) {
    if (quad_kind_ == Kind::kPaletted) {
        const std::uint32_t indices = is_index(sampler.control.format) ? needed : 0;
        plan_lookups(config_.palette_ram, sampler.palette, texels, indices, work_->lookups);
        if (work_->on_lookup) [[unlikely]] {
            work_->on_lookup(sampler.palette, texels, indices);
        }
    }
    Footprint lines;
    for (std::size_t c = 0; c < 4; ++c) {
        lines[c] = address[c] / hw::kLineBytes;
    }
    std::uint32_t cycles_left = quad_cycles(mask, config_.texture.samplers);
    if (const std::optional<Words> one_each = line_of_each_bank(lines, needed)) [[likely]] {
        Gather& gather = work_->gathers.push();
        store(gather.line.data(), *one_each);
        gather.banks = mask_of(Words(*one_each != kNoLine));
        gather.cycles = cycles_left;
        gather.ends_sample = true;
        gather.ends_quad = false;
        return;
    }
    const auto flat = std::bit_cast<std::array<std::uint32_t, 16>>(lines);
    do {
        Gather gather;
        for (std::uint32_t waiting = needed; waiting != 0;) {
            const std::uint32_t line = flat[std::countr_zero(waiting)];
            const std::uint32_t same = texels_equal(lines, line);
            const std::uint32_t bank = line % kTextureBanks;
            waiting &= ~same;
            if ((gather.banks >> bank & 1) == 0) {
                gather.banks |= 1U << bank;
                gather.line[bank] = line;
                needed &= ~same;
            }
        }
        gather.ends_sample = needed == 0;
        gather.ends_quad = false;
        gather.cycles = needed == 0 ? cycles_left : 1;
        cycles_left = std::max(cycles_left - 1, 1U);
        work_->gathers.push(gather);
    } while (needed != 0);
}

Words TextureUnit::filter_level(const Sampler& sampler, std::uint32_t level, bool linear, Ints s, Ints t,
                                std::uint32_t mask) {
    const hw::Format format = sampler.control.format;
    const Sample sample = locate(sampler, level, linear, s, t);
    const std::size_t corners = linear ? 4 : 1;
    Footprint texels{};
    std::uint32_t needed = 0;
    for (std::size_t c = 0; c < corners; ++c) {
        texels[c] = unpack_pixels(format, memory_.gather(sample.address[c]) & pixel_bits(hw::bytes_log2(format)));
        needed |= (mask & ~mask_of(sample.outside[c])) << (4 * c);
    }
    if (work_ != nullptr) {
        plan(sampler, sample.address, texels, needed, mask);
    }
    if (is_index(format)) {
        look_up(memory_, sampler.palette, texels);
    }
    if (!linear) {
        return texels[0];
    }
    for (std::size_t c = 0; c < 4; ++c) {
        texels[c] = merge(sample.outside[c], splat(sampler.border_color), texels[c]);
    }
    return bilinear(texels, sample.weight_s, sample.weight_t);
}

template <std::size_t kUnits>
void TextureUnit::shade_with(const std::array<Sampler, kUnits>& samplers, QuadBatch& batch) {
    const hw::FragmentControl fragment = fragment_;
    for (std::uint32_t quad = 0, count = batch.count; quad < count; ++quad) {
        const QuadHeader header = batch.header[quad];
        auto color = load<Words>(&batch.color[4 * quad]);
        for (std::uint32_t unit = 0; unit < kUnits; ++unit) {
            const Sampler& sampler = samplers[unit];
            if (!sampler.control.enable) {
                continue;
            }
            const auto s = load<Ints>(&batch.s[unit][4 * quad]);
            const auto t = load<Ints>(&batch.t[unit][4 * quad]);
            const LevelChoice choice = choose_levels(sampler, s, t);
            const auto filter = [&](std::uint32_t level) {
                // Two calls, so that the usual case has a copy of the code for each.
                return kUnits == 1 && choice.linear ? filter_level(sampler, level, true, s, t, header.mask)
                                                    : filter_level(sampler, level, choice.linear, s, t, header.mask);
            };
            Words texel = filter(choice.level);
            if (choice.blend != 0) {
                if (work_ != nullptr && config_.texture.samplers == 8) {
                    work_->gathers.back().cycles = 0;
                }
                const Words coarser = filter(choice.level + 1);
                texel = lerp(Channels::of(texel), Channels::of(coarser), splat(choice.blend)).rgba();
            }
            color = apply_environment(sampler.control.env_mode, sampler.control.base_format, color, texel,
                                      splat(sampler.env_color));
        }
        if (work_ != nullptr && quad_kind_ != Kind::kPlain) {
            work_->gathers.back().ends_quad = true;
        }
        const auto secondary = load<Words>(&batch.secondary[4 * quad]);
        if (fragment.color_sum) {
            color = saturating_add(color, secondary & kRgbBits);
        }
        if (fragment.fog != hw::FogMode::kOff) {
            color = apply_fog(fragment.index_mode, color, fog_color_,
                              fog_factor(fragment.fog, load<Ints>(&batch.fog[4 * quad])));
        }
        if (header.smooth) {
            color = apply_coverage(fragment.index_mode, color, secondary >> 24);
        }
        store(&batch.color[4 * quad], color);
    }
}

/// The compiler makes copies of shade_with for the usual samplers, in which all that is set here folds away.
OCHRE_KERNEL void TextureUnit::shade(QuadBatch& batch) {
    const hw::TextureControl& control = samplers_[0].control;
    const auto shade_usual = [&](hw::Format format) {
        std::array<Sampler, 1> usual{samplers_[0]};
        usual[0].control.enable = true;
        usual[0].control.border = usual[0].control.one_dimensional = false;
        usual[0].control.format = format;
        shade_with(usual, batch);
    };
    const bool plain = control.enable && !control.border && !control.one_dimensional && !samplers_[1].control.enable;
    if (plain && control.format == hw::Format::kRgba8888) {
        shade_usual(hw::Format::kRgba8888);
    } else if (plain && control.format == hw::Format::kRgbx8888) {
        shade_usual(hw::Format::kRgbx8888);
    } else {
        shade_with(samplers_, batch);
    }
}

void TextureUnit::quads(QuadBatch& batch) {
    if (work_ != nullptr) {
        WorkQueue<TextureToken>& tokens = work_->tokens;
        if (!tokens.empty() && tokens.back().kind == quad_kind_ && tokens.back().count < 1U << 30) {
            tokens.back().count += batch.count;
        } else {
            tokens.push({quad_kind_, batch.count});
        }
    }
    if (quad_kind_ != Kind::kPlain || fragment_.color_sum || fragment_.fog != hw::FogMode::kOff ||
        batch.has_smooth_quads()) {
        shade(batch);
    }
    next_.quads(batch);
}

}  // namespace ochre::model
