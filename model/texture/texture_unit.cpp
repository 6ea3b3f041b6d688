#include "model/texture/texture_unit.hpp"

#include "model/texture/general_combiner.hpp"

namespace ochre::model {

using Ends = Gather::Ends;
using Kind = TextureToken::Kind;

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
        unprepared_ |= 1U << unit;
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

/// What a unit did for one quad of the group.
void TextureUnit::record_samples(std::uint32_t unit, std::uint32_t quad, std::uint32_t mask) {
    const GroupSampler& group = groups_[unit];
    const std::uint32_t cycles = quad_cycles(mask, config_.texture.samplers);
    WorkQueue<Gather>& gathers = work_->gathers;
    for (std::size_t i = 0, count = group.accesses.size(); i < count; ++i) {
        const GroupAccess& access = group.accesses[i];
        if ((access.quads >> quad & 1) == 0) {
            continue;
        }
        if (config_.texture.samplers == 8 && access.starts_coarser_level) {
            gathers.back().cycles = 0;
        }
        const bool ends = (access.unfinished >> quad & 1) == 0;
        Gather& gather = gathers.push();
        store(gather.line.data(), access.lines[quad]);
        gather.banks = mask_of(~access.lines[quad]);
        gather.cycles = ends && cycles > access.repeats ? cycles - access.repeats : 1;
        gather.ends = ends ? Ends::kSample : Ends::kNothing;
    }
    gathers.back().ends = Ends::kJob;
    for (std::size_t i = 0; i < group.lookups.size(); ++i) {
        if (const GroupLookup& lookup = group.lookups[i]; (lookup.quads >> quad & 1) != 0) {
            const hw::TexturePalette palette = samplers_[unit].palette;
            plan_lookups(config_.palette_ram, palette, lookup.indices[quad], lookup.needed[quad], work_->lookups);
            if (work_->on_lookup) [[unlikely]] {
                work_->on_lookup(palette, lookup.indices[quad], lookup.needed[quad]);
            }
        }
    }
}

void TextureUnit::record_quad(std::uint32_t quad, std::uint32_t mask) {
    for (std::uint32_t left = units_on_; left != 0; left &= left - 1) {
        record_samples(std::countr_zero(left), quad, mask);
    }
    for (std::uint32_t left = combines_late_ ? units_on_ : 0; left != 0; left &= left - 1) {
        pass_without_texels();
    }
    work_->gathers.back().ends = Ends::kQuad;
}

/// Applies each unit's texels for one quad of the group.
Words TextureUnit::combine(Words color, std::uint32_t quad) const {
    CombineInputs inputs{color, color, {}};
    for (std::uint32_t left = units_on_; left != 0; left &= left - 1) {
        const int unit = std::countr_zero(left);
        inputs.texels[unit] = with_base_format(samplers_[unit].control.base_format, groups_[unit].filtered[quad]);
    }
    for (std::uint32_t left = units_on_; left != 0; left &= left - 1) {
        const int unit = std::countr_zero(left);
        const Sampler& sampler = samplers_[unit];
        inputs.previous = sampler.control.env_mode == hw::EnvMode::kCombine
                              ? apply_combine(sampler, unit, inputs)
                              : apply_environment(sampler.control.env_mode, sampler.control.base_format,
                                                  inputs.previous, inputs.texels[unit], splat(sampler.env_color));
    }
    return inputs.previous;
}

OCHRE_KERNEL void TextureUnit::shade(QuadBatch& batch) {
    for (std::uint32_t left = unprepared_ & units_on_; left != 0; left &= left - 1) {
        groups_[std::countr_zero(left)].prepare(samplers_[std::countr_zero(left)]);
    }
    unprepared_ &= ~units_on_;
    const hw::FragmentControl fragment = fragment_;
    const GroupSampler::Records records{work_ != nullptr && units_on_ != 0, quad_kind_ == Kind::kPaletted};
    for (std::uint32_t quad = 0, count = batch.count; quad < count; ++quad) {
        for (std::uint32_t left = quad % kGroupQuads == 0 ? units_on_ : 0; left != 0; left &= left - 1) {
            const int unit = std::countr_zero(left);
            groups_[unit].run(samplers_[unit], memory_, batch, unit, quad, records);
        }
        const QuadHeader header = batch.header[quad];
        if (records.accesses) {
            record_quad(quad % kGroupQuads, header.mask);
        }
        Words color = combine(load<Words>(&batch.color[4 * quad]), quad % kGroupQuads);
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
