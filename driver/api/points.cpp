// The size, attenuation and sprite coordinates of points.
#include "driver/api/commands.hpp"

namespace ochre::driver::api {

void point_size(Context& context, float size) {
    require(size > 0, GL_INVALID_VALUE);
    context.state.point.size = size;
    context.device.dirty |= group::kPrimitive;
}

void point_parameter(Context& context, GLenum pname, const Params& params) {
    auto& point = context.state.point;
    if (pname == GL_POINT_DISTANCE_ATTENUATION) {
        std::copy_n(params.vector().begin(), point.attenuation.size(), point.attenuation.begin());
    } else {
        const std::array sizes{&point.least_size, &point.greatest_size, &point.fade_threshold};
        float* const size = sizes[place_from(pname, GL_POINT_SIZE_MIN, sizes.size())];
        require(params.number() >= 0, GL_INVALID_VALUE);
        *size = params.number();
    }
    context.device.dirty |= group::kPrimitive;
}

void point_sprite_env(Context& context, GLenum pname, const Params& params) {
    one_of(pname, {GL_COORD_REPLACE});
    require(is_one_of(params.symbol(), {GL_FALSE, GL_TRUE}), GL_INVALID_VALUE);
    std::uint32_t& units = context.state.point.replace_coords;
    const std::uint32_t unit = 1U << context.state.texture.active;
    units = params.symbol() == GL_TRUE ? units | unit : units & ~unit;
    context.device.dirty |= group::kPrimitive;
}

void get_point_sprite_env(Context& context, GLenum pname, Reply reply) {
    one_of(pname, {GL_COORD_REPLACE});
    reply.put(context.state.point.replace_coords >> context.state.texture.active & 1);
}

}  // namespace ochre::driver::api
