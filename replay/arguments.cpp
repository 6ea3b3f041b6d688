#include "replay/arguments.hpp"

#include <GL/glext.h>
#include <fmt/core.h>
#include <sys/mman.h>

#include <bit>

namespace ochre::replay {
namespace {

constexpr std::uint64_t kMaxResultBytes = std::uint64_t{64} << 30;

/// 0 for a type that indices cannot have, which the driver answers with a GL error.
std::uint64_t index_bytes(GLenum type) {
    return type == GL_UNSIGNED_BYTE || type == GL_UNSIGNED_SHORT || type == GL_UNSIGNED_INT ? type_bytes(type) : 0;
}

const void* as_offset(std::int64_t number) { return std::bit_cast<const void*>(number); }

}  // namespace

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
    Blob& blob = converted_[index % kArrayPlaces];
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
        const std::uint64_t unit = typed ? std::max(type_bytes(type), 1U) : 1;
        refuse(index, fmt::format("has {} {}, but the call reads {}", found.size() / unit, typed ? "numbers" : "bytes",
                                  bytes / unit));
    }
    return found.data();
}

const void* Arguments::checked_array(int index, GLenum type, std::int64_t count) {
    const bool typed = call_->line != 0;
    if (typed && count > 0 && !call_->arguments[index].has_data()) refuse(index, "must be an array, such as {1, 2, 3}");
    return data(index, type, std::clamp<std::int64_t>(count, 0, std::int64_t{1} << 40) * type_bytes(type));
}

const void* Arguments::image(int index, GLenum format, GLenum type, GLsizei width, GLsizei height,
                             std::optional<GLsizei> depth) {
    const auto bytes = driver::image_bytes(driver::unpack_store(), format, type, width, height, depth);
    // The driver answers an unknown format or type with a GL error.
    return bytes ? data(index, storage_type(type), *bytes) : nullptr;
}

bool Arguments::reads_nothing(int index, GLenum target) const {
    const Value& value = call_->arguments[index];
    return driver::is_proxy_target(target) || (value.is_number() && value.as_integer() == 0);
}

const void* Arguments::optional_image(int index, GLenum target, GLenum format, GLenum type, GLsizei width,
                                      GLsizei height, std::optional<GLsizei> depth) {
    return reads_nothing(index, target) ? nullptr : image(index, format, type, width, height, depth);
}

const void* Arguments::optional_blocks(int index, GLenum target, GLsizei bytes) {
    return reads_nothing(index, target) ? nullptr : blocks(index, bytes);
}

const void* Arguments::blocks(int index, GLsizei bytes) { return data(index, GL_UNSIGNED_BYTE, std::max(bytes, 0)); }

const GLubyte* Arguments::bitmap(int index, GLsizei width, GLsizei height) {
    return static_cast<const GLubyte*>(optional_image(index, GL_NONE, GL_COLOR_INDEX, GL_BITMAP, width, height));
}

const void* Arguments::list_names(int index, GLsizei count, GLenum type) {
    const bool split = type >= GL_2_BYTES && type <= GL_4_BYTES;
    const std::uint64_t name_bytes = split ? type - GL_2_BYTES + 2 : type_bytes(type);
    return data(index, storage_type(type), std::max(count, 0) * name_bytes);
}

bool Arguments::uses_element_buffer(int index) const {
    if (!driver::bound_buffer(GL_ELEMENT_ARRAY_BUFFER)) return false;
    if (call_->arguments[index].kind == Value::Kind::kBytes) {
        refuse(index, "must give offsets, as an element array buffer is bound");
    }
    return true;
}

const void* Arguments::indices(int index, GLsizei count, GLenum type) {
    if (uses_element_buffer(index)) return as_offset(get<std::int64_t>(index));
    return index_bytes(type) != 0 && count > 0 ? data(index, type, index_bytes(type) * count) : nullptr;
}

const void* const* Arguments::index_lists(int index, const GLsizei* counts, GLenum type, GLsizei draws) {
    index_lists_.assign(std::max(draws, 0), nullptr);
    if (uses_element_buffer(index)) {
        const auto* offsets = array<GLdouble>(index, draws);
        for (GLsizei i = 0; i < draws; ++i) index_lists_[i] = as_offset(Value::truncate(offsets[i]));
        return index_lists_.data();
    }
    const auto bytes_of = [&](GLsizei draw) { return index_bytes(type) * std::max(counts[draw], 0); };
    std::uint64_t bytes = 0;
    for (GLsizei i = 0; i < draws; ++i) bytes += bytes_of(i);
    const auto* next = static_cast<const std::uint8_t*>(data(index, type, bytes));
    for (GLsizei i = 0; i < draws; ++i) index_lists_[i] = std::exchange(next, next + bytes_of(i));
    return index_lists_.data();
}

const void* Arguments::buffer_data(int index, GLsizeiptr size) {
    const Value& value = call_->arguments[index];
    if (size <= 0 || (value.is_number() && value.as_integer() == 0)) return nullptr;
    return data(index, GL_UNSIGNED_BYTE, size);
}

void Arguments::note_mapping(GLenum target) {
    mappings_.add(call_->result.is_number() ? call_->result.as_integer() : 0, driver::bound_buffer(target));
}

const void* Arguments::offset(int index) const {
    const Value& value = call_->arguments[index];
    return value.is_number() ? as_offset(value.as_integer()) : nullptr;
}

std::shared_ptr<driver::Buffer> Arguments::vertex_array(int index, GLenum type) {
    if (call_->arguments[index].is_number()) return driver::bound_buffer(GL_ARRAY_BUFFER);
    if (!call_->arguments[index].has_data()) return nullptr;
    const auto bytes = data(index, type);
    auto buffer = std::make_shared<driver::Buffer>(Blob(bytes.begin(), bytes.end()));
    if (call_->inserted) {
        std::erase_if(inserted_arrays_, [](const InsertedArray& array) { return array.buffer.use_count() == 1; });
        inserted_arrays_.push_back({call_->thread, buffer});
    }
    return buffer;
}

std::shared_ptr<driver::Buffer> Arguments::interleaved_arrays(int index, GLenum format) {
    const bool byte_colors = format == GL_C4UB_V2F || format == GL_C4UB_V3F || format == GL_T2F_C4UB_V3F;
    if (byte_colors && call_->arguments[index].kind == Value::Kind::kNumbers) {
        refuse(index, "cannot mix bytes and floats; use glColorPointer for the colors");
    }
    return vertex_array(index, GL_FLOAT);
}

/// apitrace leaves the program's pointer calls out, and inserts its own before each draw. They tell nothing of what
/// the arrays hold after that draw, when glArrayElement may read them.
void Arguments::drop_inserted_arrays(const Call& call) {
    if (call.name.find("Draw") == std::string_view::npos) return;
    std::erase_if(inserted_arrays_, [&call](const InsertedArray& array) {
        if (array.thread == call.thread) array.buffer->release();
        return array.thread == call.thread;
    });
}

bool Arguments::was_not_recorded(const driver::BeyondBuffer& missed) const {
    const auto is_missed = [&missed](const InsertedArray& array) { return array.buffer.get() == missed.buffer; };
    return missed.buffer == nullptr || missed.buffer->bytes().empty() ||
           std::ranges::any_of(inserted_arrays_, is_missed);
}

void* Arguments::image_output(GLenum format, GLenum type, GLsizei width, GLsizei height, std::optional<GLsizei> depth) {
    return output_bytes(driver::image_bytes(driver::pack_store(), format, type, width, height, depth).value_or(0));
}

void* Arguments::texture_output(GLenum target, GLenum format, GLenum type) {
    return target == GL_TEXTURE_3D ? image_output(format, type, kMaxVolumeSide, kMaxVolumeSide, kMaxVolumeSide)
                                   : image_output(format, type, kMaxTextureSide, kMaxTextureSide);
}

void* Arguments::output_bytes(std::uint64_t bytes) {
    if (bytes > kMaxResultBytes) {
        throw Refusal(fmt::format("{} would write {} bytes, over the limit of 64 GiB", call_->name, bytes));
    }
    if (outputs_.empty() || outputs_.back().get_deleter().bytes < bytes) {
        const std::size_t size = std::bit_ceil(std::max(bytes, kMaxBlobBytes));
        void* const memory =
            mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (memory == MAP_FAILED) {
            throw Refusal(fmt::format("{} would write {} bytes, more than this process can map", call_->name, bytes));
        }
        outputs_.emplace_back(memory, Unmap{size});
    }
    return outputs_.back().get();
}

void Arguments::Unmap::operator()(void* memory) const { munmap(memory, bytes); }

}  // namespace ochre::replay
