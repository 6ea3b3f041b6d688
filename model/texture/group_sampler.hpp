// One texture unit's sampling, for a group of quads at a time.
//
// A quad takes a sample for each of its probes, in each of up to two levels and two slices. The group goes through
// those together, and a quad that has no use for one of them sits it out.
#pragma once

#include "model/palette_ram/lookup.hpp"
#include "model/texture/sampling.hpp"

namespace ochre::model {

inline constexpr std::uint32_t kTextureBanks = 4;

/// A bit for each quad of a group.
using QuadSet = std::uint32_t;

/// An access to the texture cache by each of some quads. A sample takes more than one if it has two lines in a bank.
struct GroupAccess {
    GroupQuads lines;  ///< Of each bank; all ones if it has none.
    QuadSet quads;
    QuadSet unfinished;     ///< The sample goes on in the next access.
    std::uint32_t repeats;  ///< The sample's accesses before this one.
    bool starts_coarser_level;
};

/// The indices of a sample, on their way to the palette RAM.
struct GroupLookup {
    std::array<Footprint, kGroupQuads> indices;
    std::array<std::uint32_t, kGroupQuads> needed;  ///< A bit for each texel.
    QuadSet quads;
};

class GroupSampler {
public:
    /// Which records to leave.
    struct Records {
        bool accesses = false;
        bool lookups = false;
    };

    /// Whenever the sampler's registers have changed.
    void prepare(const Sampler& sampler);

    /// For the quads from `first` on. It replaces the results below.
    void run(const Sampler& sampler, DeviceMemory memory, const QuadBatch& batch, std::uint32_t unit,
             std::uint32_t first, Records records);

    GroupQuads filtered{};
    WorkQueue<GroupAccess> accesses;
    WorkQueue<GroupLookup> lookups;

private:
    template <bool kUsual>
    class Pass;

    bool is_usual_ = false;
    LevelLayout<GroupTable> levels_{};
};

}  // namespace ochre::model
