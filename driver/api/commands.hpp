// What the GL commands do, one function for all typed forms of each. generator/entry_points.py maps the forms here.
#pragma once

#include <vector>

#include "driver/pixels/compressed.hpp"
#include "driver/pixels/unpack.hpp"
#include "driver/state/context.hpp"
#include "driver/state/values.hpp"

namespace ochre::driver::api {

// primitives.cpp
void begin(Context& context, GLenum mode);
void end(Context& context);
void rect(Context& context, float x1, float y1, float x2, float y2);
void raster_pos(Context& context, const Vec4& position);
void window_pos(Context& context, const Vec4& position);

/// For commands that make primitives of their own. These go to the chip even while a list is being compiled.
void begin_on_chip(Context& context, hw::Topology topology, bool keep_current = false);
void end_on_chip(Context& context);

// arrays.cpp
void vertex_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const void* pointer);
void normal_pointer(Context& context, GLenum type, GLsizei stride, const void* pointer);
void color_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const void* pointer);
void secondary_color_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const void* pointer);
void index_pointer(Context& context, GLenum type, GLsizei stride, const void* pointer);
void fog_coord_pointer(Context& context, GLenum type, GLsizei stride, const void* pointer);
void tex_coord_pointer(Context& context, GLint size, GLenum type, GLsizei stride, const void* pointer);
void edge_flag_pointer(Context& context, GLsizei stride, const void* pointer);
void vertex_pointer_with_count(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                               const void* pointer);
void normal_pointer_with_count(Context& context, GLenum type, GLsizei stride, GLsizei count, const void* pointer);
void color_pointer_with_count(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                              const void* pointer);
void index_pointer_with_count(Context& context, GLenum type, GLsizei stride, GLsizei count, const void* pointer);
void tex_coord_pointer_with_count(Context& context, GLint size, GLenum type, GLsizei stride, GLsizei count,
                                  const void* pointer);
void edge_flag_pointer_with_count(Context& context, GLsizei stride, GLsizei count, const void* pointer);
void lock_arrays(Context& context, GLint first, GLsizei count);
void unlock_arrays(Context& context);
void interleaved_arrays(Context& context, GLenum format, GLsizei stride, const void* pointer);
void client_active_texture(Context& context, GLenum texture);
void enable_client_state(Context& context, GLenum array);
void disable_client_state(Context& context, GLenum array);
void get_pointer(Context& context, GLenum pname, void** pointer);

/// Fails with GL_INVALID_ENUM if `name` is no array.
VertexArray& array_named(Context& context, GLenum name);

/// Answers a query of the arrays or of a buffer binding. Returns false if `pname` is none.
bool get_array_state(Context& context, GLenum pname, Reply& reply);

// array_draws.cpp
void array_element(Context& context, GLint i);
void draw_arrays(Context& context, GLenum mode, GLint first, GLsizei count);
void draw_elements(Context& context, GLenum mode, GLsizei count, GLenum type, const void* indices);
void draw_range_elements(Context& context, GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                         const void* indices);
void multi_draw_arrays(Context& context, GLenum mode, const GLint* firsts, const GLsizei* counts, GLsizei draws);
void multi_draw_elements(Context& context, GLenum mode, const GLsizei* counts, GLenum type, const void* const* indices,
                         GLsizei draws);

// buffer_objects.cpp
void gen_buffers(Context& context, GLsizei count, GLuint* names);
void delete_buffers(Context& context, GLsizei count, const GLuint* names);
GLboolean is_buffer(Context& context, GLuint name);
void bind_buffer(Context& context, GLenum target, GLuint name);
void buffer_data(Context& context, GLenum target, GLsizeiptr size, const void* data, GLenum usage);
void buffer_sub_data(Context& context, GLenum target, GLintptr offset, GLsizeiptr size, const void* data);
void get_buffer_sub_data(Context& context, GLenum target, GLintptr offset, GLsizeiptr size, void* data);
void* map_buffer(Context& context, GLenum target, GLenum access);
GLboolean unmap_buffer(Context& context, GLenum target);
void get_buffer_parameter(Context& context, GLenum target, GLenum pname, Reply reply);
void get_buffer_pointer(Context& context, GLenum target, GLenum pname, void** pointer);

/// Fails with GL_INVALID_ENUM if `target` is none.
std::shared_ptr<Buffer>& buffer_binding(Context& context, GLenum target);

// transform.cpp
void matrix_mode(Context& context, GLenum mode);
void push_matrix(Context& context);
void pop_matrix(Context& context);
void load_identity(Context& context);
void load_matrix(Context& context, const Matrix& matrix);
void mult_matrix(Context& context, const Matrix& matrix);
void translate(Context& context, float x, float y, float z);
void scale(Context& context, float x, float y, float z);
void rotate(Context& context, float degrees, float x, float y, float z);
void frustum(Context& context, double left, double right, double bottom, double top, double near, double far);
void ortho(Context& context, double left, double right, double bottom, double top, double near, double far);
void viewport(Context& context, GLint x, GLint y, GLsizei width, GLsizei height);
void depth_range(Context& context, double near, double far);
void clip_plane(Context& context, GLenum plane, const Vec4& equation);
void get_clip_plane(Context& context, GLenum plane, Reply reply);

// lighting.cpp
void shade_model(Context& context, GLenum mode);
void light(Context& context, GLenum name, GLenum pname, const Params& params);
void light_model(Context& context, GLenum pname, const Params& params);
void material(Context& context, GLenum face, GLenum pname, const Params& params);
void color_material(Context& context, GLenum face, GLenum mode);
void get_light(Context& context, GLenum name, GLenum pname, Reply reply);
void get_material(Context& context, GLenum face, GLenum pname, Reply reply);

// points.cpp
void point_size(Context& context, float size);
void point_parameter(Context& context, GLenum pname, const Params& params);

/// glTexEnv and its query, for the target GL_POINT_SPRITE.
void point_sprite_env(Context& context, GLenum pname, const Params& params);
void get_point_sprite_env(Context& context, GLenum pname, Reply reply);

// raster_state.cpp
void line_width(Context& context, float width);
void line_stipple(Context& context, GLint factor, GLushort pattern);
void cull_face(Context& context, GLenum mode);
void front_face(Context& context, GLenum mode);
void polygon_mode(Context& context, GLenum face, GLenum mode);
void polygon_offset(Context& context, float factor, float units);
void polygon_stipple(Context& context, const ClientImage& pattern);
void get_polygon_stipple(Context& context, GLubyte* pattern);
void sample_coverage(Context& context, float value, GLboolean invert);
void fog(Context& context, GLenum pname, const Params& params);
void hint(Context& context, GLenum target, GLenum mode);

// fragment_state.cpp
void scissor(Context& context, GLint x, GLint y, GLsizei width, GLsizei height);
void alpha_func(Context& context, GLenum func, float reference);
void stencil_func(Context& context, GLenum func, GLint reference, GLuint mask);
void stencil_op(Context& context, GLenum fail, GLenum depth_fail, GLenum pass);
void stencil_mask(Context& context, GLuint mask);
void depth_func(Context& context, GLenum func);
void depth_mask(Context& context, GLboolean flag);
void blend_func(Context& context, GLenum source, GLenum destination);
void blend_func_separate(Context& context, GLenum source_rgb, GLenum destination_rgb, GLenum source_alpha,
                         GLenum destination_alpha);
void blend_equation(Context& context, GLenum mode);
void blend_equation_separate(Context& context, GLenum mode_rgb, GLenum mode_alpha);
void blend_color(Context& context, float red, float green, float blue, float alpha);
void logic_op(Context& context, GLenum opcode);
void color_mask(Context& context, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha);
void index_mask(Context& context, GLuint mask);
void draw_buffer(Context& context, GLenum buffer);
void read_buffer(Context& context, GLenum buffer);

// occlusion_queries.cpp
void gen_queries(Context& context, GLsizei count, GLuint* names);
void delete_queries(Context& context, GLsizei count, const GLuint* names);
GLboolean is_query(Context& context, GLuint name);
void begin_query(Context& context, GLenum target, GLuint name);
void end_query(Context& context, GLenum target);
void get_query(Context& context, GLenum target, GLenum pname, Reply reply);
void get_query_object(Context& context, GLuint name, GLenum pname, Reply reply);

// framebuffer.cpp
void clear_color(Context& context, float red, float green, float blue, float alpha);
void clear_index(Context& context, float index);
void clear_depth(Context& context, double depth);
void clear_stencil(Context& context, GLint value);
void clear_accum(Context& context, float red, float green, float blue, float alpha);
void clear(Context& context, GLbitfield mask);
void accum(Context& context, GLenum op, float value);
void flush(Context& context);
void finish(Context& context);

// pixel_state.cpp
void pixel_store(Context& context, GLenum pname, const Params& params);
void pixel_transfer(Context& context, GLenum pname, const Params& params);
void pixel_map(Context& context, GLenum map, const std::vector<float>& values);
void pixel_zoom(Context& context, float x, float y);
void get_pixel_map(Context& context, GLenum map, Reply reply);

/// Answers a query of what those commands set. Returns false if `pname` is something else.
bool get_pixel_state(Context& context, GLenum pname, Reply& reply);

// pixel_rectangles.cpp
void draw_pixels(Context& context, const ClientImage& image);
void copy_pixels(Context& context, GLint x, GLint y, GLsizei width, GLsizei height, GLenum type);
void bitmap(Context& context, const ClientImage& image, float x_origin, float y_origin, float x_move, float y_move);
void read_pixels(Context& context, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                 void* pixels);

// texture_objects.cpp
void gen_textures(Context& context, GLsizei count, GLuint* names);
void delete_textures(Context& context, GLsizei count, const GLuint* names);
void bind_texture(Context& context, GLenum target, GLuint name);
GLboolean is_texture(Context& context, GLuint name);
GLboolean are_textures_resident(Context& context, GLsizei count, const GLuint* names, GLboolean* residences);
void prioritize_textures(Context& context, GLsizei count, const std::vector<GLuint>& names,
                         const std::vector<float>& priorities);
void tex_parameter(Context& context, GLenum target, GLenum pname, const Params& params);
void get_tex_parameter(Context& context, GLenum target, GLenum pname, Reply reply);

bool is_proxy(GLenum target);

/// These fail with GL_INVALID_ENUM for any other target.
Texture& bound_texture(Context& context, GLenum target);
Texture& bound_or_proxy_texture(Context& context, GLenum target);

// texture_units.cpp
void active_texture(Context& context, GLenum texture);
void tex_env(Context& context, GLenum target, GLenum pname, const Params& params);
void tex_gen(Context& context, GLenum coordinate, GLenum pname, const Params& params);
void get_tex_env(Context& context, GLenum target, GLenum pname, Reply reply);
void get_tex_gen(Context& context, GLenum coordinate, GLenum pname, Reply reply);

// texture_images.cpp
void tex_image(Context& context, int dimensions, GLenum target, GLint level, GLenum internal_format, GLint border,
               const ClientImage& image);
void tex_sub_image(Context& context, int dimensions, GLenum target, GLint level, GLint x, GLint y, GLint z,
                   const ClientImage& image);
void copy_tex_image(Context& context, int dimensions, GLenum target, GLint level, GLenum internal_format,
                    const Rect& from, GLint border);
void copy_tex_sub_image(Context& context, int dimensions, GLenum target, GLint level, GLint x, GLint y, GLint z,
                        const Rect& from);
void compressed_tex_image(Context& context, int dimensions, GLenum target, GLint level, GLint border,
                          const CompressedImage& image);
void compressed_tex_sub_image(Context& context, int dimensions, GLenum target, GLint level, GLint x, GLint y, GLint z,
                              const CompressedImage& image);

// texture_queries.cpp
void get_compressed_tex_image(Context& context, GLenum target, GLint level, void* blocks);
void get_tex_image(Context& context, GLenum target, GLint level, GLenum format, GLenum type, void* pixels);
void get_tex_level_parameter(Context& context, GLenum target, GLint level, GLenum pname, Reply reply);

/// Answers a query of a binding or a limit. Returns false if `pname` is something else.
bool get_texture_state(Context& context, GLenum pname, Reply& reply);

// palettes.cpp
void color_table(Context& context, GLenum target, GLenum internal_format, const ClientImage& image);
void color_sub_table(Context& context, GLenum target, GLsizei start, const ClientImage& image);
void get_color_table(Context& context, GLenum target, GLenum format, GLenum type, void* pixels);
void get_color_table_parameter(Context& context, GLenum target, GLenum pname, Reply reply);

/// The entries as queries return them: luminance and intensity in red, a missing color 0, a missing alpha 1.
std::vector<std::array<double, 4>> read_palette(Device& device, const Palette& palette);

// lists.cpp
void new_list(Context& context, GLuint name, GLenum mode);
void end_list(Context& context);
void call_list(Context& context, GLuint name);
void call_lists(Context& context, GLsizei count, GLenum type, const std::vector<GLuint>& offsets);
void list_base(Context& context, GLuint base);
GLuint gen_lists(Context& context, GLsizei range);
void delete_lists(Context& context, GLuint first, GLsizei range);
GLboolean is_list(Context& context, GLuint name);

// evaluators.cpp
void map(Context& context, int dimensions, GLenum target, const EvaluatorMap& points);
void map_grid1(Context& context, GLint steps, float u1, float u2);
void map_grid2(Context& context, GLint u_steps, float u1, float u2, GLint v_steps, float v1, float v2);
void eval_coord1(Context& context, float u);
void eval_coord2(Context& context, float u, float v);
void eval_point1(Context& context, GLint i);
void eval_point2(Context& context, GLint i, GLint j);
void eval_mesh1(Context& context, GLenum mode, GLint i1, GLint i2);
void eval_mesh2(Context& context, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2);
void get_map(Context& context, GLenum target, GLenum query, Reply reply);

// render_modes.cpp
GLint render_mode(Context& context, GLenum mode);
void select_buffer(Context& context, GLsizei size, GLuint* buffer);
void init_names(Context& context);
void push_name(Context& context, GLuint name);
void pop_name(Context& context);
void load_name(Context& context, GLuint name);
void feedback_buffer(Context& context, GLsizei size, GLenum type, GLfloat* buffer);
void pass_through(Context& context, float token);

// attribute_stacks.cpp
void push_attrib(Context& context, GLbitfield mask);
void pop_attrib(Context& context);
void push_client_attrib(Context& context, GLbitfield mask);
void pop_client_attrib(Context& context);
SavedAttributes save_attributes(Context& context, GLbitfield mask);
void restore_attributes(Context& context, const SavedAttributes& saved);

// enables.cpp
void enable(Context& context, GLenum name);
void disable(Context& context, GLenum name);
GLboolean is_enabled(Context& context, GLenum name);

// queries.cpp
void get(Context& context, GLenum pname, Reply reply);
GLenum get_error(Context& context);
const GLubyte* get_string(Context& context, GLenum name);

}  // namespace ochre::driver::api
