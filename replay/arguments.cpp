#include "replay/arguments.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <new>

#include "replay/window_system.hpp"

namespace ochre::replay {

void Arguments::refuse(int index, std::string_view problem) const {
    throw Refusal(fmt::format("{}: '{}' {}", call_->name, call_->function->parameter(index), problem));
}

template <typename T>
void Arguments::store(std::span<const double> numbers, Blob& blob) {
    blob.resize(numbers.size() * sizeof(T));
    std::ranges::transform(numbers, reinterpret_cast<T*>(blob.data()), convert<T>);
}

std::span<const std::uint8_t> Arguments::data(int index, GLenum type) {
    const Value& value = call_->arguments[index];
    if (!value.has_data()) throw WithoutData{};
    if (value.kind == Value::Kind::kBytes) return call_->bytes(value);
    const auto numbers = call_->numbers(value);
    Blob& blob = converted_[index & 1];
    if (type == GL_FLOAT) {
        store<GLfloat>(numbers, blob);
    } else if (type == GL_DOUBLE) {
        store<GLdouble>(numbers, blob);
    } else if (type_bytes(type) == 4) {
        store<GLuint>(numbers, blob);
    } else if (type_bytes(type) == 2) {
        store<GLushort>(numbers, blob);
    } else {
        store<GLubyte>(numbers, blob);
    }
    return blob;
}

const void* Arguments::data(int index, GLenum type, std::uint64_t bytes) {
    if (bytes == 0) return small_[0].data();
    const auto found = data(index, type);
    if (found.size() < bytes) {
        const bool typed = call_->arguments[index].kind == Value::Kind::kNumbers;
        const std::uint64_t unit = typed ? type_bytes(type) : 1;
        refuse(index, fmt::format("has {} {}, but the call reads {}", found.size() / unit, typed ? "numbers" : "bytes",
                                  bytes / unit));
    }
    return found.data();
}

const void* Arguments::checked_array(int index, GLenum type, std::int64_t count) {
    if (count > 0 && !call_->arguments[index].has_data()) refuse(index, "must be an array, such as {1, 2, 3}");
    return data(index, type, std::clamp<std::int64_t>(count, 0, std::int64_t{1} << 40) * type_bytes(type));
}

const void* Arguments::image(int index, GLenum format, GLenum type, GLsizei width, GLsizei height) {
    const auto bytes = image_bytes(windows_.client_state().stores.unpack, format, type, width, height);
    // The driver answers an unknown format or type with a GL error.
    return bytes ? data(index, storage_type(type), *bytes) : nullptr;
}

const void* Arguments::texture_image(int index, GLenum target, GLenum format, GLenum type, GLsizei width,
                                     GLsizei height) {
    const Value& value = call_->arguments[index];
    if (is_proxy(target) || (value.is_number() && value.as_integer() == 0)) return nullptr;
    return image(index, format, type, width, height);
}

const GLubyte* Arguments::bitmap(int index, GLsizei width, GLsizei height) {
    return static_cast<const GLubyte*>(image(index, GL_COLOR_INDEX, GL_BITMAP, width, height));
}

const void* Arguments::list_names(int index, GLsizei count, GLenum type) {
    const bool split = type >= GL_2_BYTES && type <= GL_4_BYTES;
    const std::uint64_t name_bytes = split ? type - GL_2_BYTES + 2 : type_bytes(type);
    return data(index, storage_type(type), std::max(count, 0) * name_bytes);
}

void* Arguments::image_output(GLenum format, GLenum type, GLsizei width, GLsizei height) {
    return output_bytes(image_bytes(windows_.client_state().stores.pack, format, type, width, height).value_or(0));
}

void* Arguments::output_bytes(std::uint64_t bytes) {
    if (bytes > kMaxBlobBytes) {
        throw Refusal(fmt::format("{} would write {} bytes, over the limit of 256 MiB", call_->name, bytes));
    }
    if (!output_) {
        void* const memory =
            mmap(nullptr, kMaxBlobBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (memory == MAP_FAILED) throw std::bad_alloc();
        output_.reset(memory);
    }
    return output_.get();
}

void Arguments::Unmap::operator()(void* memory) const { munmap(memory, kMaxBlobBytes); }

}  // namespace ochre::replay
