// From a quad's directions to the faces of a cube map, and to the places on them.
#pragma once

#include "model/arithmetic/fixed_point.hpp"
#include "model/tokens/tokens.hpp"

namespace ochre::model {

/// A quad's s, t and r, with kTexcoordFractionBits.
using Coordinates = std::array<Ints, kTextureAxes>;

/// A change of s and t from lane 0 to a neighbor.
using Step = std::array<std::int32_t, 2>;

struct Steps {
    Step x;  ///< To lane 1.
    Step y;  ///< To lane 2.
};

/// The cube reaches from -kCubeReach to kCubeReach, so a face is one repeat wide.
inline constexpr std::int32_t kCubeReach = 1 << (kTexcoordFractionBits - 1);

/// x, y and z; or along a face's s, its t and its outward normal.
using CubeVector = std::array<std::int32_t, 3>;

struct CubePoint {
    CubeVector place;
    std::uint32_t face;  ///< Twice the major axis, and 1 more on its negative side.
};

/// Where a direction meets the cube. The quotients are products of 22-bit numbers.
inline CubePoint meet_cube(const CubeVector& direction) {
    // Ones' complement keeps a magnitude within 31 bits.
    const auto magnitude = [&](std::size_t axis) { return direction[axis] ^ (direction[axis] >> 31); };
    const std::uint32_t major = magnitude(0) >= std::max(magnitude(1), magnitude(2)) ? 0
                                : magnitude(1) >= magnitude(2)                       ? 1
                                                                                     : 2;
    const Divisor divisor(std::max(magnitude(major), 1));
    CubePoint point{{}, 2 * major + (direction[major] < 0 ? 1 : 0)};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::int64_t normalized = direction[axis] << (30 - divisor.top) >> 10;
        point.place[axis] = static_cast<std::int32_t>(normalized * (divisor.inverse >> 9) >> 22);
    }
    point.place[major] = direction[major] < 0 ? -kCubeReach : kCubeReach;
    return point;
}

inline CubeVector in_axes_of(std::uint32_t face, const CubeVector& place) {
    const auto [x, y, z] = place;
    const std::array<CubeVector, hw::kCubeFaces> faces{
        {{-z, -y, x}, {z, -y, -x}, {x, z, y}, {x, -z, -y}, {x, -y, z}, {-x, -y, -z}}};
    return faces[face];
}

/// A point on another face is first folded out, about the edge between them, into the plane of the first.
inline Step step_on_cube(const CubePoint& from, const CubePoint& to) {
    const CubeVector start = in_axes_of(from.face, from.place);
    CubeVector end = in_axes_of(from.face, to.place);
    const std::uint32_t axis_of_t = from.face / 2 == 1 ? 2 : 1;
    std::int32_t& crossing = end[to.face / 2 == axis_of_t ? 1 : 0];
    const std::int32_t beyond_edge = kCubeReach - end[2];
    crossing += crossing < 0 ? -beyond_edge : beyond_edge;
    return {end[0] - start[0], end[1] - start[1]};
}

/// Turns directions into s, t and the face of each lane.
inline Steps project_on_cube(Coordinates& at) {
    std::array<CubePoint, 4> points;
    for (int lane = 0; lane < 4; ++lane) {
        points[lane] = meet_cube({at[0][lane], at[1][lane], at[2][lane]});
        const CubeVector on_face = in_axes_of(points[lane].face, points[lane].place);
        at[0][lane] = on_face[0] + kCubeReach;
        at[1][lane] = on_face[1] + kCubeReach;
        at[2][lane] = static_cast<std::int32_t>(points[lane].face);
    }
    return {step_on_cube(points[0], points[1]), step_on_cube(points[0], points[2])};
}

}  // namespace ochre::model
