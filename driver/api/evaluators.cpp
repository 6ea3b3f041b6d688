// Evaluators, which the host computes and sends as ordinary vertices.
#include <cmath>

#include "driver/api/arguments.hpp"
#include "driver/api/attribute.hpp"
#include "driver/api/commands.hpp"

namespace ochre::driver {
namespace {

/// The maps of one dimension, from GL_MAP1_COLOR_4 or GL_MAP2_COLOR_4 on.
enum MapKind : std::uint8_t { kColor, kIndex, kNormal, kTexcoord1, kTexcoord4 = kTexcoord1 + 3, kVertex3, kVertex4 };

constexpr std::array<GLint, kEvaluatorMaps> kComponents{4, 1, 3, 1, 2, 3, 4, 3, 4};

std::span<const float> points_of(const EvaluatorMap& map, std::uint32_t kind) {
    static constexpr std::array<Vec4, 4> kInitial{{{1, 1, 1, 1}, {1}, {0, 0, 1}, {0, 0, 0, 1}}};
    if (!map.points.empty()) return map.points;
    return std::span(kInitial[std::min<std::uint32_t>(kind, kTexcoord1)]).first(kComponents[kind]);
}

/// The Bernstein polynomials of one order at a parameter, and their derivatives.
struct Basis {
    Basis(GLint order, float from, float to, float parameter) {
        const double t = (double{parameter} - from) / (double{to} - from);
        for (GLint degree = 1; degree < order; ++degree) {
            for (GLint i = degree; i >= 0; --i) {
                const double before = i > 0 ? value[i - 1] : 0;
                slope[i] = degree * (before - value[i]) / (double{to} - from);
                value[i] = t * before + (1 - t) * value[i];
            }
        }
    }

    std::array<double, kMaxEvaluatorOrder> value{1};
    std::array<double, kMaxEvaluatorOrder> slope{};
};

struct Sample {
    using Vector = std::array<double, 4>;

    Sample(const EvaluatorMap& map, std::uint32_t kind, float u, float v) {
        const Basis along_u(map.order[0], map.domain[0], map.domain[1], u);
        const Basis along_v(map.order[1], map.domain[2], map.domain[3], v);
        const float* point = points_of(map, kind).data();
        for (GLint i = 0; i < map.order[0]; ++i) {
            for (GLint j = 0; j < map.order[1]; ++j) {
                for (GLint c = 0; c < kComponents[kind]; ++c, ++point) {
                    value[c] += along_u.value[i] * along_v.value[j] * *point;
                    by_u[c] += along_u.slope[i] * along_v.value[j] * *point;
                    by_v[c] += along_u.value[i] * along_v.slope[j] * *point;
                }
            }
        }
        if (kComponents[kind] < 4) value[3] = 1;
    }

    /// The unit normal of the surface value / w.
    Vector normal() const {
        Vector a{};
        Vector b{};
        for (int c = 0; c < 3; ++c) {
            a[c] = by_u[c] * value[3] - by_u[3] * value[c];
            b[c] = by_v[c] * value[3] - by_v[3] * value[c];
        }
        Vector n{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
        if (const double length = std::hypot(n[0], n[1], n[2]); length > 0) {
            for (double& component : n) component /= length;
        }
        return n;
    }

    Vector value{};
    Vector by_u{};
    Vector by_v{};
};

/// Sends evaluated vertices. They pass through the chip's current values, which GL requires to be kept.
class Evaluator {
public:
    Evaluator(Context& context, int dimensions) : context_(context), surface_(dimensions == 2) {
        const auto add_first_on = [&](hw::Attribute slot, int highest, int lowest) {
            for (int kind = highest; kind >= lowest; --kind) {
                if (!on(kind)) continue;
                sources_[count_++] = {slot, static_cast<std::uint32_t>(kind)};
                return;
            }
        };
        if (!on(kVertex3) && !on(kVertex4)) return;
        auto_normal_ = surface_ && context.state.on(GL_AUTO_NORMAL);
        add_first_on(hw::Attribute::kColor, kColor, kColor);
        add_first_on(hw::Attribute::kIndex, kIndex, kIndex);
        if (!auto_normal_) add_first_on(hw::Attribute::kNormal, kNormal, kNormal);
        add_first_on(hw::Attribute::kTexcoord0, kTexcoord4, kTexcoord1);
        add_first_on(hw::Attribute::kPosition, kVertex4, kVertex3);
    }

    bool makes_vertices() const { return count_ != 0; }

    void vertex(float u, float v = 0) const {
        for (const auto& [slot, kind] : std::span(sources_).first(count_)) {
            const Sample sample(context_.maps[surface_][kind], kind, u, v);
            if (slot == hw::Attribute::kPosition && auto_normal_) send(hw::Attribute::kNormal, sample.normal());
            send(slot, sample.value);
        }
    }

    /// For a vertex in the caller's own primitive, where the chip does not keep the current values.
    void lone_vertex(float u, float v = 0) const {
        const std::shared_ptr<LiveCopy> saved = count_ > 1 || auto_normal_ ? context_.live() : nullptr;
        vertex(u, v);
        if (auto_normal_) send(hw::Attribute::kNormal, saved->current(hw::Attribute::kNormal));
        for (const Source& source : std::span(sources_).first(count_)) {
            if (source.slot != hw::Attribute::kPosition) send(source.slot, saved->current(source.slot));
        }
    }

private:
    struct Source {
        hw::Attribute slot;
        std::uint32_t kind;
    };

    bool on(int kind) const {
        return surface_ ? context_.state.on(GL_MAP2_COLOR_4, kind) : context_.state.on(GL_MAP1_COLOR_4, kind);
    }

    template <class T>
    void send(hw::Attribute slot, const std::array<T, 4>& value) const {
        context_.device.ring.write(api::attribute_packet<4>(slot, value.data()));
    }

    Context& context_;
    bool surface_;
    bool auto_normal_ = false;
    std::array<Source, 5> sources_{};
    std::size_t count_ = 0;
};

float grid_point(const GridAxis& axis, std::int64_t i) {
    if (i == axis.steps) return axis.to;
    return static_cast<float>(axis.from + i * (double{axis.to} - axis.from) / axis.steps);
}

}  // namespace

GLint evaluator_components(GLenum target) {
    const GLenum kind = target - (target >= GL_MAP2_COLOR_4 ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4);
    return kind < kEvaluatorMaps ? kComponents[kind] : 0;
}

namespace api {

void map(Context& context, int dimensions, GLenum target, const EvaluatorMap& points) {
    const std::uint32_t kind = place_from(target, dimensions == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4, kEvaluatorMaps);
    require(!points.points.empty(), GL_INVALID_VALUE);
    require(context.state.texture.active == 0, GL_INVALID_OPERATION);
    context.maps[dimensions - 1][kind] = points;
}

void get_map(Context& context, GLenum target, GLenum query, Reply reply) {
    const bool surface = target >= GL_MAP2_COLOR_4;
    const std::uint32_t kind = place_from(target, surface ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4, kEvaluatorMaps);
    const EvaluatorMap& stored = context.maps[surface][kind];
    if (query == GL_COEFF) return reply.put_all(points_of(stored, kind));
    if (query == GL_DOMAIN) return reply.put_all(std::span(stored.domain).first(surface ? 4 : 2));
    require(query == GL_ORDER, GL_INVALID_ENUM);
    reply.put(stored.order[0]);
    if (surface) reply.put(stored.order[1]);
}

void map_grid1(Context& context, GLint steps, float u1, float u2) {
    require(steps > 0, GL_INVALID_VALUE);
    context.state.grid.curve = {steps, u1, u2};
}

void map_grid2(Context& context, GLint u_steps, float u1, float u2, GLint v_steps, float v1, float v2) {
    require(u_steps > 0 && v_steps > 0, GL_INVALID_VALUE);
    context.state.grid.surface = {{{u_steps, u1, u2}, {v_steps, v1, v2}}};
}

void eval_coord1(Context& context, float u) { Evaluator(context, 1).lone_vertex(u); }

void eval_coord2(Context& context, float u, float v) { Evaluator(context, 2).lone_vertex(u, v); }

void eval_point1(Context& context, GLint i) { eval_coord1(context, grid_point(context.state.grid.curve, i)); }

void eval_point2(Context& context, GLint i, GLint j) {
    const auto& grid = context.state.grid.surface;
    eval_coord2(context, grid_point(grid[0], i), grid_point(grid[1], j));
}

void eval_mesh1(Context& context, GLenum mode, GLint i1, GLint i2) {
    one_of(mode, {GL_POINT, GL_LINE});
    const Evaluator evaluator(context, 1);
    if (!evaluator.makes_vertices()) return;
    begin_on_chip(context, mode == GL_POINT ? hw::Topology::kPoints : hw::Topology::kLineStrip, true);
    for (std::int64_t i = i1; i <= i2; ++i) evaluator.vertex(grid_point(context.state.grid.curve, i));
    end_on_chip(context);
}

void eval_mesh2(Context& context, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2) {
    one_of(mode, {GL_POINT, GL_LINE, GL_FILL});
    const Evaluator evaluator(context, 2);
    if (!evaluator.makes_vertices()) return;
    const auto& grid = context.state.grid.surface;
    const auto vertex = [&](std::int64_t i, std::int64_t j) {
        evaluator.vertex(grid_point(grid[0], i), grid_point(grid[1], j));
    };
    const bool fill = mode == GL_FILL;
    const hw::Topology rows = fill              ? hw::Topology::kQuadStrip
                              : mode == GL_LINE ? hw::Topology::kLineStrip
                                                : hw::Topology::kPoints;
    for (std::int64_t j = j1; j + fill <= j2; ++j) {
        begin_on_chip(context, rows, true);
        for (std::int64_t i = i1; i <= i2; ++i) {
            vertex(i, j);
            if (fill) vertex(i, j + 1);
        }
        end_on_chip(context);
    }
    for (std::int64_t i = i1; mode == GL_LINE && i <= i2; ++i) {
        begin_on_chip(context, hw::Topology::kLineStrip, true);
        for (std::int64_t j = j1; j <= j2; ++j) vertex(i, j);
        end_on_chip(context);
    }
}

}  // namespace api
}  // namespace ochre::driver
