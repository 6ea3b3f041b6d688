#include "model/texture/group_sampler.hpp"

#include "model/texture/cube_map.hpp"
#include "model/texture/depth_texels.hpp"
#include "model/texture/level_of_detail.hpp"
#include "model/texture/s3tc.hpp"

namespace ochre::model {
namespace {

/// Of a sample: by corner, then by pixel.
using GroupTexels = std::array<GroupPixels, 4>;

GroupWords mix(GroupWords a, GroupWords b, GroupWords weight) {
    return lerp(GroupChannels::of(a), GroupChannels::of(b), weight).rgba();
}

/// In each cycle, each bank serves the line of its first waiting texel, to every texel that waits for that line.
/// Texels that wait for nothing have all ones.
void plan_accesses(GroupTexels& waiting, QuadSet quads, bool starts_coarser_level, WorkQueue<GroupAccess>& accesses) {
    constexpr std::uint32_t kBankOrNone = 0x80000000 | (kTextureBanks - 1);
    for (std::uint32_t repeats = 0; quads != 0; ++repeats) {
        GroupPixels served{~GroupWords{}, ~GroupWords{}, ~GroupWords{}, ~GroupWords{}};
#pragma GCC unroll 16
        for (std::size_t texel = 16; texel-- != 0;) {
            const GroupWords line = waiting[texel / 4][texel % 4];
            for (std::uint32_t bank = 0; bank < kTextureBanks; ++bank) {
                served[bank] = (line & kBankOrNone) == bank ? line : served[bank];
            }
        }
        GroupWords finished = ~GroupWords{};
        for (GroupPixels& corner : waiting) {
            for (GroupWords& line : corner) {
                line |=
                    GroupWords((line == served[0]) | (line == served[1]) | (line == served[2]) | (line == served[3]));
                finished &= line;
            }
        }
        const QuadSet unfinished = mask_of(~finished);
        GroupAccess& access = accesses.push();
        access.lines = by_quad(served);
        access.quads = std::exchange(quads, unfinished);
        access.unfinished = unfinished;
        access.repeats = repeats;
        access.starts_coarser_level = starts_coarser_level && repeats == 0;
    }
}

}  // namespace

/// The work of one `run`. Vectors named for a condition are masks. For a sampler that is kUsual, the compiler leaves
/// out the code for all others.
template <bool kUsual>
class GroupSampler::Pass {
public:
    Pass(GroupSampler& results, const Sampler& sampler, DeviceMemory memory, Records records)
        : results_(results), sampler_(sampler), memory_(memory), records_(records) {}

    /// Takes the quads' coordinates, and chooses their levels.
    void start(const QuadBatch& batch, std::uint32_t unit, std::uint32_t first) {
        constexpr GroupWords kQuads{0, 1, 2, 3, 4, 5, 6, 7};
        static_assert(sizeof(QuadHeader) == 8 && offsetof(QuadHeader, mask) == 4);
        const GroupWords masks =
            __builtin_shufflevector(load<GroupWords>(&batch.header[first]), load<GroupWords>(&batch.header[first + 4]),
                                    1, 3, 5, 7, 9, 11, 13, 15);
        present_ = GroupWords(kQuads < for_all_quads(batch.count - first));
        for (std::size_t pixel = 0; pixel < 4; ++pixel) {
            covered_[pixel] = GroupWords((masks & 1U << pixel) != 0);
        }
        GroupSteps steps;
        steps.x[2] = steps.y[2] = GroupInts{};
        for (std::size_t axis = 0; axis < (!kUsual && sampler_.needs_r() ? 3 : 2); ++axis) {
            at_[axis] = by_pixel(&batch.texcoord[unit][axis][4 * first]);
            steps.x[axis] = GroupInts(at_[axis][1] - at_[axis][0]);
            steps.y[axis] = GroupInts(at_[axis][2] - at_[axis][0]);
        }
        if (is_cube()) {
            steps = project_on_cubes();
        }
        choice_ = choose_levels(sampler_, steps);
    }

    /// The mean of each quad's probes, rounded to nearest.
    GroupPixels filter() {
        const GroupWords probes = (GroupWords{} + 1) << choice_.probes_log2;
        std::array<GroupChannels, 4> sums;
        sums.fill(GroupChannels::each(probes / 2));
        GroupWords takes_part = present_;
        for (std::uint32_t probe = 0; mask_of(takes_part) != 0;
             takes_part &= GroupWords(for_all_quads(++probe) < probes)) {
            const GroupPixels texels = filter_probe(takes_part, kUsual ? Offsets{} : probe_offsets(probe, probes));
            if (kUsual || sampler_.mode.anisotropy_log2 == 0) {
                return texels;
            }
            for (std::size_t pixel = 0; pixel < 4; ++pixel) {
                const GroupChannels texel = GroupChannels::of(texels[pixel] & takes_part);
                sums[pixel] = {sums[pixel].red_blue + texel.red_blue, sums[pixel].green_alpha + texel.green_alpha};
            }
        }
        GroupPixels means;
        for (std::size_t pixel = 0; pixel < 4; ++pixel) {
            const auto mean = [&](auto sum) { return GroupWords(sum) >> choice_.probes_log2 & 0x00FF00FF; };
            means[pixel] = mean(sums[pixel].red_blue) | mean(sums[pixel].green_alpha) << 8;
        }
        return means;
    }

private:
    using Offsets = std::array<GroupWords, 2>;

    bool is_cube() const { return !kUsual && sampler_.is_cube(); }
    bool is_volume() const { return !kUsual && sampler_.is_volume(); }

    /// The sampler's control, as far as addresses depend on it.
    hw::TextureControl layout() const {
        hw::TextureControl control = sampler_.control;
        if (kUsual) {
            control.format = hw::Format::kRgba8888;
            control.border = control.one_dimensional = false;
        }
        return control;
    }

    /// Turns directions into s, t and, for r, the number of the face.
    GroupSteps project_on_cubes() {
        std::array places{by_quad(at_[0]), by_quad(at_[1]), by_quad(at_[2])};
        GroupSteps steps{};
        for (std::uint32_t quad = 0; quad < kGroupQuads && present_[quad] != 0; ++quad) {
            Coordinates at{Ints(places[0][quad]), Ints(places[1][quad]), Ints(places[2][quad])};
            const Steps on_face = project_on_cube(at);
            for (std::size_t axis = 0; axis < kTextureAxes; ++axis) {
                places[axis][quad] = Words(at[axis]);
            }
            for (std::size_t axis = 0; axis < on_face.x.size(); ++axis) {
                steps.x[axis][quad] = on_face.x[axis];
                steps.y[axis][quad] = on_face.y[axis];
            }
        }
        at_ = {by_pixel(places[0].data()), by_pixel(places[1].data()), by_pixel(places[2].data())};
        return steps;
    }

    /// The probes lie at the middles of equal parts of the longer step, which is centered on the pixel.
    Offsets probe_offsets(std::uint32_t probe, GroupWords probes) const {
        const GroupWords half_parts = for_all_quads(2 * probe + 1) - probes;
        const auto along = [&](GroupInts step) {
            return half_parts * GroupWords(step >> GroupInts(choice_.probes_log2 + 1));
        };
        return {along(choice_.longer_step[0]), along(choice_.longer_step[1])};
    }

    GroupPixels filter_probe(GroupWords takes_part, const Offsets& offsets) {
        GroupPixels mixed;
        for (bool coarser = false;; coarser = true) {
            const GroupPixels texels = filter_level(takes_part, coarser, offsets);
            for (std::size_t pixel = 0; pixel < 4; ++pixel) {
                mixed[pixel] = coarser ? mix(mixed[pixel], texels[pixel], choice_.blend) : texels[pixel];
            }
            takes_part &= GroupWords(choice_.blend != 0);
            if (coarser || mask_of(takes_part) == 0) {
                return mixed;
            }
        }
    }

    /// One sample, or one in each of two slices of a volume.
    GroupPixels filter_level(GroupWords takes_part, bool coarser, const Offsets& offsets) {
        const GroupWords number = coarser ? choice_.level + (takes_part & 1) : choice_.level;
        const LevelLayout<GroupTable>& levels = results_.levels_;
        const LevelLayout<GroupWords> level{
            {pick(levels.texels[0], number), pick(levels.texels[1], number), pick(levels.texels[2], number)},
            pick(levels.base, number),
            pick(levels.pitch, number),
            pick(levels.slice_bytes, number)};
        GroupPixels mixed;
        for (std::size_t slice = 0;; ++slice) {
            GroupPixels weight_r{};
            for (std::size_t pixel = 0; pixel < 4; ++pixel) {
                locate(layout(), level, choice_.linear, at_[0][pixel] + offsets[0], at_[1][pixel] + offsets[1],
                       samples_[pixel]);
                if (is_volume() || is_cube()) {
                    weight_r[pixel] = move_to_slice(level, slice, at_[2][pixel], samples_[pixel]);
                }
            }
            const GroupPixels texels = filter_sample(takes_part, coarser && slice == 0);
            for (std::size_t pixel = 0; pixel < 4; ++pixel) {
                mixed[pixel] = slice == 1 ? mix(mixed[pixel], texels[pixel], weight_r[pixel]) : texels[pixel];
            }
            takes_part &= choice_.linear;
            if (!is_volume() || slice == 1 || mask_of(takes_part) == 0) {
                return mixed;
            }
        }
    }

    /// To the face that r names, or to one of the two slices that it falls between. Returns the second one's weight.
    GroupWords move_to_slice(const LevelLayout<GroupWords>& level, std::size_t slice, GroupWords r,
                             Sample& sample) const {
        const AxisSample z =
            is_cube() ? AxisSample{.texel = {r}}
                      : sample_axis(r, level.texels[2], sampler_.mode.wrap_r, choice_.linear, sampler_.control.border);
        for (std::size_t corner = 0; corner < 4; ++corner) {
            sample.address[corner] += z.texel[slice] * level.slice_bytes;
            sample.outside[corner] |= z.outside[slice];
        }
        return z.weight;
    }

    GroupPixels filter_sample(GroupWords takes_part, bool starts_coarser_level) {
        const std::size_t corners = mask_of(takes_part & choice_.linear) != 0 ? 4 : 1;
        GroupTexels texels;
        read_texels(corners, texels);
        if (records_.accesses) {
            record(takes_part, starts_coarser_level, texels);
        }
        const hw::Format format = layout().format;
        const GroupWords border_color = for_all_quads(sampler_.border_color);
        GroupPixels results;
        for (std::size_t pixel = 0; pixel < 4; ++pixel) {
            const Sample& sample = samples_[pixel];
            Corners colors;
            for (std::size_t corner = 0; corner < 4; ++corner) {
                colors[corner] = merge(sample.outside[corner], border_color, texels[corner][pixel]);
            }
            for (std::size_t corner = 0; corner < corners && (is_index(format) || hw::is_depth(format)); ++corner) {
                colors[corner] = to_color(texels[corner][pixel], sample.outside[corner], at_[2][pixel]);
            }
            results[pixel] =
                corners == 1 ? colors[0]
                             : bilinear(colors, sample.weight_s, sample.weight_t, !kUsual && sampler_.mode.unbiased);
        }
        return results;
    }

    /// As RGBA8888, unless they are indices or depths. The other corners read 0.
    void read_texels(std::size_t corners, GroupTexels& texels) const {
        const hw::Format format = sampler_.control.format;
        const auto each_texel = [&](auto value) {
            for (std::size_t corner = 0; corner < corners; ++corner) {
                for (std::size_t pixel = 0; pixel < 4; ++pixel) {
                    texels[corner][pixel] = value(corner, pixel);
                }
            }
        };
        if (corners == 1) {
#pragma GCC unroll 12
            for (std::size_t texel = 4; texel < 16; ++texel) {
                texels[texel / 4][texel % 4] = GroupWords{};
            }
        }
        if (hw::is_compressed(layout().format)) {
            const auto decode = [&](Words cell, Words index) { return decode_s3tc(memory_, format, cell, index); };
            return each_texel([&](std::size_t corner, std::size_t pixel) {
                return by_halves(decode, samples_[pixel].address[corner], samples_[pixel].in_cell[corner]);
            });
        }
        each_texel([&](std::size_t corner, std::size_t pixel) { return samples_[pixel].address[corner]; });
        for (std::size_t corner = 0; corner < corners; ++corner) {
            memory_.gather(texels[corner]);
        }
        const auto unpack = [&](hw::Format from) {
            const GroupWords bits = for_all_quads(pixel_bits(hw::bytes_log2(from)));
            each_texel([&](std::size_t corner, std::size_t pixel) {
                return unpack_pixels(from, texels[corner][pixel] & bits);
            });
        };
        if (format != hw::Format::kRgba8888) {
            unpack(kUsual ? hw::Format::kRgbx8888 : format);
        }
    }

    /// Of an index or a depth.
    GroupWords to_color(GroupWords stored, GroupWords outside, GroupWords r) const {
        const auto convert = [&](Words texel, Words is_outside, Words reference) {
            return hw::is_depth(sampler_.control.format)
                       ? depth_texels(sampler_, texel, is_outside, Ints(reference))
                       : merge(is_outside, splat(sampler_.border_color), look_up(memory_, sampler_.palette, texel));
        };
        return by_halves(convert, stored, outside, r);
    }

    void record(GroupWords takes_part, bool starts_coarser_level, const GroupTexels& texels) {
        GroupTexels lines;
        for (std::size_t corner = 0; corner < 4; ++corner) {
            const GroupWords used = corner == 0 ? takes_part : takes_part & choice_.linear;
            for (std::size_t pixel = 0; pixel < 4; ++pixel) {
                const Sample& sample = samples_[pixel];
                const GroupWords unneeded = ~(used & covered_[pixel]) | sample.outside[corner];
                lines[corner][pixel] = sample.address[corner] / hw::kLineBytes | unneeded;
            }
        }
        if (records_.lookups) {
            record_lookup(mask_of(takes_part), texels, lines);
        }
        plan_accesses(lines, mask_of(takes_part), starts_coarser_level, results_.accesses);
    }

    void record_lookup(QuadSet quads, const GroupTexels& texels, const GroupTexels& lines) {
        GroupLookup& lookup = results_.lookups.push();
        lookup.quads = quads;
        lookup.needed = {};
        for (std::size_t corner = 0; corner < 4; ++corner) {
            const GroupQuads indices = by_quad(texels[corner]);
            const GroupQuads unneeded = by_quad(lines[corner]);
            for (std::uint32_t quad = 0; quad < kGroupQuads; ++quad) {
                lookup.indices[quad][corner] = corner == 0 || choice_.linear[quad] != 0 ? indices[quad] : Words{};
                lookup.needed[quad] |= is_index(sampler_.control.format) ? mask_of(~unneeded[quad]) << (4 * corner) : 0;
            }
        }
    }

    GroupSampler& results_;
    const Sampler& sampler_;
    const DeviceMemory memory_;
    const Records records_;

    GroupWords present_{};
    GroupPixels covered_;
    std::array<GroupPixels, kTextureAxes> at_;  ///< With kTexcoordFractionBits; r only if the sampler needs it.
    LevelChoice choice_;
    std::array<Sample, 4> samples_;  ///< Of each pixel.
};

void GroupSampler::prepare(const Sampler& sampler) {
    const hw::TextureControl& control = sampler.control;
    is_usual_ = (control.format == hw::Format::kRgba8888 || control.format == hw::Format::kRgbx8888) &&
                !control.border && !control.one_dimensional && sampler.mode.target == hw::TextureTarget::kPlanar &&
                sampler.mode.anisotropy_log2 == 0 && !sampler.mode.unbiased;
    const std::uint32_t pixel_log2 = hw::bytes_log2(control.format);
    for (std::uint32_t level = 0; level <= sampler.size.last_level; ++level) {
        const LevelShape shape = sampler.shape(level);
        for (std::size_t axis = 0; axis < kTextureAxes; ++axis) {
            levels_.texels[axis][level] = shape.texels[axis];
        }
        levels_.base[level] = sampler.level_base[level];
        levels_.pitch[level] = hw::pitch_for(shape.stored_width, pixel_log2);
        levels_.slice_bytes[level] = hw::surface_bytes(shape.stored_width, shape.stored_height, pixel_log2);
    }
}

OCHRE_KERNEL void GroupSampler::run(const Sampler& sampler, DeviceMemory memory, const QuadBatch& batch,
                                    std::uint32_t unit, std::uint32_t first, Records records) {
    accesses.clear();
    lookups.clear();
    const auto sample = [&](auto&& pass) {
        pass.start(batch, unit, first);
        filtered = by_quad(pass.filter());
    };
    if (is_usual_) {
        sample(Pass<true>(*this, sampler, memory, records));
    } else {
        sample(Pass<false>(*this, sampler, memory, records));
    }
}

}  // namespace ochre::model
