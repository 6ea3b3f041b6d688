// Matrix stacks, viewport and clip planes.
#include "driver/api/commands.hpp"

namespace ochre::driver::api {
namespace {

/// The stack that matrix commands act on, which the caller is about to change.
MatrixStack& changing_stack(Context& context) {
    const GLenum mode = context.state.transform.matrix_mode;
    if (mode == GL_MODELVIEW) {
        context.device.dirty |= group::kModelview;
        return context.modelview;
    }
    context.device.dirty |= group::kProjection | group::kTextureMatrix;
    return mode == GL_PROJECTION ? context.projection : context.texture_matrices[context.state.texture.active];
}

void multiply_by(Context& context, const std::array<double, 16>& elements) {
    mult_matrix(context, matrix_from(elements.data()));
}

Vec4& plane_named(Context& context, GLenum plane) {
    return context.state.transform.clip_planes[place_from(plane, GL_CLIP_PLANE0, hw::kClipPlanes)];
}

}  // namespace

void matrix_mode(Context& context, GLenum mode) {
    context.state.transform.matrix_mode = one_of(mode, {GL_MODELVIEW, GL_PROJECTION, GL_TEXTURE});
}

void push_matrix(Context& context) {
    MatrixStack& stack = changing_stack(context);
    require(stack.depth < kMaxMatrixStackDepth, GL_STACK_OVERFLOW);
    stack.entries[stack.depth] = stack.top();
    ++stack.depth;
}

void pop_matrix(Context& context) {
    MatrixStack& stack = changing_stack(context);
    require(stack.depth > 1, GL_STACK_UNDERFLOW);
    --stack.depth;
}

void load_identity(Context& context) { load_matrix(context, kIdentity); }

void load_matrix(Context& context, const Matrix& matrix) { changing_stack(context).top() = matrix; }

void mult_matrix(Context& context, const Matrix& matrix) {
    Matrix& top = changing_stack(context).top();
    top = multiply(top, matrix);
}

void translate(Context& context, float x, float y, float z) {
    Matrix& top = changing_stack(context).top();
    const Vec4 origin = transform(top, {x, y, z, 1});
    std::copy(origin.begin(), origin.end(), &top[12]);
}

void scale(Context& context, float x, float y, float z) {
    Matrix& top = changing_stack(context).top();
    for (int row = 0; row < 4; ++row) {
        top[row] *= x;
        top[4 + row] *= y;
        top[8 + row] *= z;
    }
}

void rotate(Context& context, float degrees, float x, float y, float z) {
    mult_matrix(context, rotation(degrees, x, y, z));
}

void frustum(Context& context, double left, double right, double bottom, double top, double near, double far) {
    require(near > 0 && far > 0 && left != right && bottom != top && near != far, GL_INVALID_VALUE);
    const double width = right - left;
    const double height = top - bottom;
    const double depth = far - near;
    multiply_by(context, {2 * near / width, 0, 0, 0,                                                   //
                          0, 2 * near / height, 0, 0,                                                  //
                          (right + left) / width, (top + bottom) / height, -(far + near) / depth, -1,  //
                          0, 0, -2 * far * near / depth, 0});
}

void ortho(Context& context, double left, double right, double bottom, double top, double near, double far) {
    require(left != right && bottom != top && near != far, GL_INVALID_VALUE);
    const double width = right - left;
    const double height = top - bottom;
    const double depth = far - near;
    multiply_by(context, {2 / width, 0, 0, 0,   //
                          0, 2 / height, 0, 0,  //
                          0, 0, -2 / depth, 0,  //
                          -(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1});
}

void viewport(Context& context, GLint x, GLint y, GLsizei width, GLsizei height) {
    constexpr GLsizei kMax = hw::kMaxSurfaceSize;
    require(width >= 0 && height >= 0, GL_INVALID_VALUE);
    context.state.viewport.box = {x, y, std::min(width, kMax), std::min(height, kMax)};
    context.device.dirty |= group::kViewport;
}

void depth_range(Context& context, double near, double far) {
    context.state.viewport.near = clamp01(near);
    context.state.viewport.far = clamp01(far);
    context.device.dirty |= group::kViewport;
}

void clip_plane(Context& context, GLenum plane, const Vec4& equation) {
    plane_named(context, plane) = transform_plane(context.modelview.top(), equation);
    context.device.dirty |= group::kVertex;
}

void get_clip_plane(Context& context, GLenum plane, Reply reply) { reply.put_all(plane_named(context, plane)); }

}  // namespace ochre::driver::api
