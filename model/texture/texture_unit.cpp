#include "model/texture/texture_unit.hpp"

#include <optional>

#include "model/texture/cube_map.hpp"
#include "model/texture/depth_texels.hpp"
#include "model/texture/general_combiner.hpp"
#include "model/texture/s3tc.hpp"

namespace ochre::model {

using Ends = Gather::Ends;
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

void TextureUnit::pass_without_texels() {
    work_->gathers.push({});
    if (quad_kind_ == Kind::kPaletted) {
        work_->lookups.push({});
        if (work_->on_lookup) {
            work_->on_lookup({}, {}, 0);
        }
    }
}

void TextureUnit::record(Kind kind, std::uint32_t jobs, std::uint32_t count) {
    WorkQueue<TextureToken>& tokens = work_->tokens;
    if (!tokens.empty() && tokens.back().kind == kind && tokens.back().count < 1U << 30) {
        tokens.back().count += count;
    } else {
        tokens.push({.kind = kind, .jobs = static_cast<std::uint8_t>(jobs), .count = count});
    }
}

void TextureUnit::control(Control token) {
    const bool own = hw::owner(token.address) == hw::Block::kTexture;
    if (work_ != nullptr && token.address == hw::reg::kEventSync) {
        work_->tokens.push(
            {.kind = Kind::kSync, .sync = hw::packet::Sync::unpack(token.value), .changed = palette_changed_});
    } else if (work_ != nullptr) {
        record(own ? Kind::kOwnRegister : Kind::kPlain, 0, 1);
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
    } else if (const std::uint32_t unit = (token.address - hw::reg::kTextureControl) / kUnitStride;
               unit < hw::kTextureUnits) {
        samplers_[unit].write(token.address - unit * kUnitStride, token.value);
    }
    quad_kind_ = Kind::kPlain;
    units_on_ = 0;
    combines_late_ = false;
    for (std::uint32_t unit = hw::kTextureUnits; unit-- != 0;) {
        if (const Sampler& sampler = samplers_[unit]; sampler.control.enable) {
            quad_kind_ = std::max(quad_kind_, is_index(sampler.control.format) ? Kind::kPaletted : Kind::kSampled);
            combines_late_ |= units_on_ != 0 && (units_named(sampler) & units_on_) != 0;
            units_on_ |= 1U << unit;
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
        gather.ends = Ends::kSample;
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
        gather.ends = needed == 0 ? Ends::kSample : Ends::kNothing;
        gather.cycles = needed == 0 ? cycles_left : 1;
        cycles_left = std::max(cycles_left - 1, 1U);
        work_->gathers.push(gather);
    } while (needed != 0);
}

Words TextureUnit::filter_sample(const Sampler& sampler, const Sample& sample, bool linear, Ints r,
                                 std::uint32_t mask) {
    const hw::Format format = sampler.control.format;
    const std::size_t corners = linear ? 4 : 1;
    Footprint texels{};
    std::uint32_t needed = 0;
    for (std::size_t c = 0; c < corners; ++c) {
        texels[c] = hw::is_compressed(format)
                        ? decode_s3tc(memory_, format, sample.address[c], sample.in_block[c])
                        : unpack_pixels(format, memory_.gather(sample.address[c]) & pixel_bits(hw::bytes_log2(format)));
        needed |= (mask & ~mask_of(sample.outside[c])) << (4 * c);
    }
    if (work_ != nullptr) {
        plan(sampler, sample.address, texels, needed, mask);
    }
    if (is_index(format)) {
        look_up(memory_, sampler.palette, texels);
    }
    for (std::size_t c = 0; c < corners; ++c) {
        texels[c] = hw::is_depth(format) ? depth_texels(sampler, texels[c], sample.outside[c], r)
                                         : merge(sample.outside[c], splat(sampler.border_color), texels[c]);
    }
    return linear ? bilinear(texels, sample.weight_s, sample.weight_t, sampler.mode.unbiased) : texels[0];
}

/// One sample, or one in each of two slices of a volume.
Words TextureUnit::filter_level(const Sampler& sampler, std::uint32_t level, bool linear, const Coordinates& at,
                                std::uint32_t mask) {
    const Sample sample = locate(sampler, level, linear, at[0], at[1]);
    if (!sampler.is_volume() && !sampler.is_cube()) {
        // Two calls, so that the usual case has a copy of the code for each.
        return linear ? filter_sample(sampler, sample, true, at[2], mask)
                      : filter_sample(sampler, sample, false, at[2], mask);
    }
    const AxisSample z = sampler.is_cube() ? AxisSample{.texel = {Words(at[2])}}
                                           : sample_axis(at[2], hw::level_size(sampler.texels[2], level),
                                                         sampler.mode.wrap_r, linear, sampler.control.border);
    const std::size_t slices = linear && sampler.is_volume() ? 2 : 1;
    std::array<Words, 2> texels{};
    for (std::size_t i = 0; i < slices; ++i) {
        texels[i] =
            filter_sample(sampler, in_slices(sample, sampler, level, z.texel[i], z.outside[i]), linear, at[2], mask);
    }
    return slices == 1 ? texels[0] : lerp(Channels::of(texels[0]), Channels::of(texels[1]), z.weight).rgba();
}

Words TextureUnit::filter_probe(const Sampler& sampler, const LevelChoice& choice, const Coordinates& at,
                                std::uint32_t mask) {
    Words finer{};
    for (std::uint32_t level = choice.level;; ++level) {
        const Words texel = filter_level(sampler, level, choice.linear, at, mask);
        if (level != choice.level) {
            return lerp(Channels::of(finer), Channels::of(texel), splat(choice.blend)).rgba();
        }
        if (choice.blend == 0) {
            return texel;
        }
        if (work_ != nullptr && config_.texture.samplers == 8) {
            work_->gathers.back().cycles = 0;
        }
        finer = texel;
    }
}

/// The mean of a quad's probes, rounded to nearest.
Words TextureUnit::filter(const Sampler& sampler, Coordinates at, std::uint32_t mask) {
    const Steps steps = sampler.is_cube() ? project_on_cube(at) : steps_of(at);
    const LevelChoice choice = choose_levels(sampler, steps);
    const std::uint32_t probes = 1U << choice.probes_log2;
    Channels sum = Channels::each(splat(probes / 2));
    for (std::uint32_t probe = 0; probe < probes; ++probe) {
        const Coordinates place =
            probes == 1 ? at : probe_place(at, choice.longer_in_y ? steps.y : steps.x, choice.probes_log2, probe);
        const Words texel = filter_probe(sampler, choice, place, mask);
        if (probes == 1) {
            return texel;
        }
        sum = {sum.red_blue + Channels::of(texel).red_blue, sum.green_alpha + Channels::of(texel).green_alpha};
    }
    return Channels{sum.red_blue >> choice.probes_log2, sum.green_alpha >> choice.probes_log2}.rgba();
}

template <std::size_t kUnits>
void TextureUnit::shade_with(const std::array<Sampler, kUnits>& samplers, QuadBatch& batch) {
    const hw::FragmentControl fragment = fragment_;
    const std::uint32_t units_on = kUnits == 1 ? 1 : units_on_;
    for (std::uint32_t quad = 0, count = batch.count; quad < count; ++quad) {
        const QuadHeader header = batch.header[quad];
        auto color = load<Words>(&batch.color[4 * quad]);
        CombineInputs inputs{color, color, {}};
        for (std::uint32_t left = units_on; left != 0; left &= left - 1) {
            const int unit = std::countr_zero(left);
            const auto axis = [&](std::size_t i) { return load<Ints>(&batch.texcoord[unit][i][4 * quad]); };
            inputs.texels[unit] = with_base_format(samplers[unit].control.base_format,
                                                   filter(samplers[unit], {axis(0), axis(1), axis(2)}, header.mask));
            if (work_ != nullptr) {
                work_->gathers.back().ends = Ends::kJob;
            }
        }
        for (std::uint32_t left = units_on; left != 0; left &= left - 1) {
            const int unit = std::countr_zero(left);
            const Sampler& sampler = samplers[unit];
            inputs.previous = color;
            color = sampler.control.env_mode == hw::EnvMode::kCombine
                        ? apply_combine(sampler, unit, inputs)
                        : apply_environment(sampler.control.env_mode, sampler.control.base_format, color,
                                            inputs.texels[unit], splat(sampler.env_color));
            if (kUnits > 1 && combines_late_ && work_ != nullptr) {
                pass_without_texels();
            }
        }
        if (work_ != nullptr && quad_kind_ != Kind::kPlain) {
            work_->gathers.back().ends = Ends::kQuad;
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
    const hw::TextureMode& mode = samplers_[0].mode;
    const auto shade_usual = [&](hw::Format format) {
        std::array<Sampler, 1> usual{samplers_[0]};
        usual[0].control.border = usual[0].control.one_dimensional = false;
        usual[0].control.format = format;
        usual[0].mode = {.lod_bias = mode.lod_bias};
        shade_with(usual, batch);
    };
    const bool plain = units_on_ == 1 && !control.border && !control.one_dimensional &&
                       mode.target == hw::TextureTarget::kPlanar && mode.anisotropy_log2 == 0 && !mode.unbiased;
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
        record(quad_kind_, lane_count(units_on_) * (combines_late_ ? 2 : 1), batch.count);
    }
    if (quad_kind_ != Kind::kPlain || fragment_.color_sum || fragment_.fog != hw::FogMode::kOff ||
        batch.has_smooth_quads()) {
        shade(batch);
    }
    next_.quads(batch);
}

}  // namespace ochre::model
