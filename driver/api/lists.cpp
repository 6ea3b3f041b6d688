// The commands that make, name and call display lists.
#include <cmath>
#include <cstring>

#include "driver/api/arguments.hpp"
#include "driver/api/commands.hpp"

namespace ochre::driver {
namespace {

/// Each reserved name takes host memory.
constexpr GLsizei kMaxGeneratedLists = 1 << 20;

/// GL ignores a call that nests too deeply, and a list that calls itself twice would make 2^64 of those. After so many,
/// no list is called until the outermost one has ended.
constexpr std::uint32_t kMaxCallsTooDeep = 4096;

template <class T>
std::vector<GLuint> widened(GLsizei count, const void* lists) {
    std::vector<GLuint> offsets(count);
    for (GLsizei i = 0; i < count; ++i) {
        T value;
        std::memcpy(&value, static_cast<const std::byte*>(lists) + i * sizeof(T), sizeof(T));
        offsets[i] = std::is_integral_v<T> ? static_cast<GLuint>(value) : round_to_int(std::trunc(value));
    }
    return offsets;
}

std::vector<GLuint> big_endian(GLsizei count, std::size_t bytes, const void* lists) {
    std::vector<GLuint> offsets(count);
    const auto* next = static_cast<const GLubyte*>(lists);
    for (GLuint& offset : offsets) {
        for (std::size_t i = 0; i < bytes; ++i) offset = offset << 8 | *next++;
    }
    return offsets;
}

}  // namespace

std::vector<GLuint> list_offsets(GLsizei count, GLenum type, const void* lists) {
    if (count <= 0 || lists == nullptr) return {};
    switch (type) {
        case GL_BYTE:
            return widened<GLbyte>(count, lists);
        case GL_UNSIGNED_BYTE:
            return widened<GLubyte>(count, lists);
        case GL_SHORT:
            return widened<GLshort>(count, lists);
        case GL_UNSIGNED_SHORT:
            return widened<GLushort>(count, lists);
        case GL_INT:
        case GL_UNSIGNED_INT:
            return widened<GLuint>(count, lists);
        case GL_FLOAT:
            return widened<GLfloat>(count, lists);
        case GL_2_BYTES:
        case GL_3_BYTES:
        case GL_4_BYTES:
            return big_endian(count, 2 + type - GL_2_BYTES, lists);
        default:
            return {};
    }
}

namespace api {

void new_list(Context& context, GLuint name, GLenum mode) {
    require(name != 0, GL_INVALID_VALUE);
    one_of(mode, {GL_COMPILE, GL_COMPILE_AND_EXECUTE});
    require(!context.compiling, GL_INVALID_OPERATION);
    context.compiling = std::make_unique<ListBuilder>(name, mode == GL_COMPILE_AND_EXECUTE, context.errors.call);
}

void end_list(Context& context) {
    const std::unique_ptr<ListBuilder> builder = std::move(context.compiling);
    require(builder != nullptr, GL_INVALID_OPERATION);
    context.shared->lists.insert_or_assign(builder->name, builder->finish(context.device));
}

void call_list(Context& context, GLuint name) {
    const auto found = context.shared->lists.find(name);
    if (context.list_nesting == 0) context.calls_too_deep = 0;
    if (found == context.shared->lists.end() || context.calls_too_deep == kMaxCallsTooDeep) return;
    if (context.list_nesting == kMaxListNesting) {
        require(++context.calls_too_deep != kMaxCallsTooDeep, GL_STACK_OVERFLOW);
        return;
    }
    ++context.list_nesting;
    found->second.execute(context);
    --context.list_nesting;
}

void call_lists(Context& context, GLsizei count, GLenum type, const std::vector<GLuint>& offsets) {
    place_from(type, GL_BYTE, GL_4_BYTES - GL_BYTE + 1);
    require(count >= 0, GL_INVALID_VALUE);
    const GLuint base = context.state.list_base;
    for (const GLuint offset : offsets) call_list(context, base + offset);
}

void list_base(Context& context, GLuint base) { context.state.list_base = base; }

GLuint gen_lists(Context& context, GLsizei range) {
    require(range >= 0, GL_INVALID_VALUE);
    require(range <= kMaxGeneratedLists, GL_OUT_OF_MEMORY);
    if (range == 0) return 0;
    auto& lists = context.shared->lists;
    const auto fits_below = [range](std::uint64_t first, std::uint64_t end) { return first + range <= end; };
    constexpr std::uint64_t kNames = std::uint64_t{1} << 32;
    std::uint64_t first = lists.empty() ? 1 : lists.rbegin()->first + std::uint64_t{1};
    if (!fits_below(first, kNames)) {
        first = 1;
        for (auto used = lists.begin(); used != lists.end() && !fits_below(first, used->first); ++used) {
            first = used->first + std::uint64_t{1};
        }
        if (!fits_below(first, kNames)) return 0;
    }
    for (GLsizei i = 0; i < range; ++i) lists.try_emplace(first + i);
    return first;
}

void delete_lists(Context& context, GLuint first, GLsizei range) {
    require(range >= 0, GL_INVALID_VALUE);
    auto& lists = context.shared->lists;
    auto list = lists.lower_bound(first);
    while (list != lists.end() && list->first - first < static_cast<GLuint>(range)) list = lists.erase(list);
}

GLboolean is_list(Context& context, GLuint name) { return context.shared->lists.contains(name); }

}  // namespace api
}  // namespace ochre::driver
