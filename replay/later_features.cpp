#include "replay/later_features.hpp"

#include <algorithm>
#include <array>

#include "driver/state/error.hpp"

namespace ochre::replay {
namespace {

constexpr Function binding(std::string_view name, std::uint8_t arity, std::string_view parameters) {
    return {name, Function::Role::kUnsupported, arity, nullptr, parameters};
}

/// Each stands for its forms with a vendor's suffix too.
constexpr std::array kBindingFunctions{
    binding("glBindBufferBase", 3, "target, index, buffer"),
    binding("glBindFragmentShader", 1, "id"),
    binding("glBindFramebuffer", 2, "target, framebuffer"),
    binding("glBindProgram", 2, "target, program"),
    binding("glBindProgramPipeline", 1, "pipeline"),
    binding("glBindRenderbuffer", 2, "target, renderbuffer"),
    binding("glBindSampler", 2, "unit, sampler"),
    binding("glBindTransformFeedback", 2, "target, id"),
    binding("glBindVertexArray", 1, "vertexArray"),
    binding("glUseProgram", 1, "program"),
    binding("glUseProgramObject", 1, "programObj"),
};

std::string_view without_suffix(std::string_view name) {
    return name.substr(0, name.find_last_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") + 1);
}

}  // namespace

bool never_draws(std::string_view name) {
    constexpr auto kStarts = std::to_array<std::string_view>(
        {"glGet", "glIs", "glAre", "glCheck", "glGen", "glDelete", "glDisableVertexAttribArray",
         // Annotations, which apitrace offers to every program that it records.
         "glStringMarker", "glInsertEventMarker", "glPushGroupMarker", "glPopGroupMarker", "glPushDebugGroup",
         "glPopDebugGroup", "glDebugMessage", "glObjectLabel", "glObjectPtrLabel", "glLabelObject"});
    return !name.starts_with("glGenerate") &&
           std::ranges::any_of(kStarts, [name](std::string_view start) { return name.starts_with(start); });
}

const Function* find_binding_function(std::string_view name) {
    const auto found = std::ranges::find(kBindingFunctions, without_suffix(name), &Function::name);
    return found != kBindingFunctions.end() ? &*found : nullptr;
}

bool unbinds(const Call& call) {
    if (call.function != find_binding_function(call.name)) return false;
    const Value& object = call.arguments[call.function->arity - 1];
    return object.is_number() && object.as_integer() == 0;
}

bool is_later_capability(GLenum name) {
    return driver::is_one_of(
        name, {GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_NV, GL_FRAGMENT_SHADER_ATI,
               GL_VERTEX_PROGRAM_POINT_SIZE, GL_VERTEX_PROGRAM_TWO_SIDE, GL_REGISTER_COMBINERS_NV, GL_TEXTURE_SHADER_NV,
               GL_TEXTURE_RECTANGLE, GL_STENCIL_TEST_TWO_SIDE_EXT, GL_DEPTH_CLAMP, GL_DEPTH_BOUNDS_TEST_EXT,
               GL_FRAMEBUFFER_SRGB, GL_RASTERIZER_DISCARD, GL_PRIMITIVE_RESTART, GL_TEXTURE_CUBE_MAP_SEAMLESS,
               GL_SAMPLE_SHADING, GL_DEBUG_OUTPUT, GL_DEBUG_OUTPUT_SYNCHRONOUS});
}

bool is_later_target(GLenum target) {
    return driver::is_one_of(target, {GL_TEXTURE_RECTANGLE, GL_TEXTURE_1D_ARRAY, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BUFFER,
                                      GL_TEXTURE_2D_MULTISAMPLE, GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER,
                                      GL_UNIFORM_BUFFER, GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER});
}

}  // namespace ochre::replay
