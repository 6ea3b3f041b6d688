// Turns the values of a call into what its GL function takes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "driver/api/client_memory.hpp"
#include "replay/buffers.hpp"
#include "replay/functions.hpp"
#include "replay/gl_sizes.hpp"

namespace ochre::replay {

class WindowSystem;

using Blob = std::vector<std::uint8_t>;

/// The call points at memory that the trace does not hold.
struct WithoutData {};

/// While it lives, a pointer call puts its array into the buffer.
class BoundArray {
public:
    explicit BoundArray(std::shared_ptr<driver::Buffer> buffer)
        : before_(driver::exchange_array_buffer(std::move(buffer))) {}
    ~BoundArray() { driver::exchange_array_buffer(std::move(before_)); }
    BoundArray(const BoundArray&) = delete;
    BoundArray& operator=(const BoundArray&) = delete;

private:
    std::shared_ptr<driver::Buffer> before_;
};

/// Each pointer that this returns has at least the size asked for, and lasts until the next call.
class Arguments {
public:
    explicit Arguments(WindowSystem& windows) : windows_(windows) {}

    void start(const Call& call) { call_ = &call; }

    /// After each call, played or not.
    void finish(const Call& call) {
        if (!inserted_arrays_.empty()) drop_inserted_arrays(call);
    }

    const Call& call() const { return *call_; }
    WindowSystem& windows() const { return windows_; }
    const Mappings& mappings() const { return mappings_; }

    template <typename T>
    T get(int index) const {
        const Value& value = call_->arguments[index];
        if (!value.is_number()) refuse(index, "must be a number");
        if constexpr (std::is_floating_point_v<T>) {
            return static_cast<T>(value.as_real());
        } else {
            return static_cast<T>(value.as_integer());
        }
    }

    template <typename T>
    const T* array(int index, std::int64_t count) {
        const auto numbers = call_->numbers(call_->arguments[index]);
        if (count > 0 && std::cmp_less_equal(count, numbers.size()) && numbers.size() <= kSmallArray) {
            T* const out = reinterpret_cast<T*>(small_[index % kArrayPlaces].data());
            std::ranges::transform(numbers, out, convert<T>);
            return out;
        }
        return static_cast<const T*>(checked_array(index, type_of<T>(), count));
    }

    const void* image(int index, GLenum format, GLenum type, GLsizei width, GLsizei height,
                      std::optional<GLsizei> depth = std::nullopt);

    /// For a command that also takes NULL, and reads nothing for a proxy target.
    const void* optional_image(int index, GLenum target, GLenum format, GLenum type, GLsizei width, GLsizei height,
                               std::optional<GLsizei> depth = std::nullopt);
    const void* optional_blocks(int index, GLenum target, GLsizei bytes);
    const void* blocks(int index, GLsizei bytes);
    const GLubyte* bitmap(int index, GLsizei width, GLsizei height);
    const void* list_names(int index, GLsizei count, GLenum type);

    /// With an element array buffer bound, these give offsets into that. The lists of a multiple draw follow each
    /// other.
    const void* indices(int index, GLsizei count, GLenum type);
    const void* const* index_lists(int index, const GLsizei* counts, GLenum type, GLsizei draws);

    /// Null for NULL.
    const void* buffer_data(int index, GLsizeiptr size);

    /// After a call that has mapped the buffer of this target.
    void note_mapping(GLenum target);

    /// The pointer of an array in the buffer that vertex_array gives.
    const void* offset(int index) const;

    /// A copy of a vertex array for the driver to keep. If the trace gives a number, the bound buffer object, or null.
    std::shared_ptr<driver::Buffer> vertex_array(int index, GLenum type);
    std::shared_ptr<driver::Buffer> interleaved_arrays(int index, GLenum format);

    /// Whether the data that a draw missed was never recorded, rather than given and too short.
    bool was_not_recorded(const driver::BeyondBuffer& missed) const;

    /// All of a blob, or of an array stored as `type`. Throws WithoutData for anything else.
    std::span<const std::uint8_t> data(int index, GLenum type);

    /// The same, but refuses less than `bytes`.
    const void* data(int index, GLenum type, std::uint64_t bytes);

    /// Stays valid to the end, as selection and feedback need.
    template <typename T>
    T* output(std::int64_t count) {
        return static_cast<T*>(output_bytes(std::max<std::int64_t>(count, 0) * sizeof(T)));
    }
    void* image_output(GLenum format, GLenum type, GLsizei width, GLsizei height,
                       std::optional<GLsizei> depth = std::nullopt);

    /// Room for the largest image of that target.
    void* texture_output(GLenum target, GLenum format, GLenum type);

    [[noreturn]] void refuse(int index, std::string_view problem) const;

private:
    static constexpr std::size_t kSmallArray = 16;
    static constexpr std::size_t kArrayPlaces = 4;

    template <typename T>
    static T convert(double number) {
        if constexpr (std::is_floating_point_v<T>) {
            return static_cast<T>(number);
        } else {
            return static_cast<T>(Value::truncate(number));
        }
    }

    template <typename T>
    static constexpr GLenum type_of() {
        if (std::is_floating_point_v<T>) return sizeof(T) == 4 ? GL_FLOAT : GL_DOUBLE;
        return sizeof(T) == 1 ? GL_UNSIGNED_BYTE : sizeof(T) == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT;
    }

    template <typename T>
    static void store(std::span<const double> numbers, Blob& blob);

    const void* checked_array(int index, GLenum type, std::int64_t count);
    bool uses_element_buffer(int index) const;
    bool reads_nothing(int index, GLenum target) const;
    void* output_bytes(std::uint64_t bytes);
    void drop_inserted_arrays(const Call& call);

    struct Unmap {
        void operator()(void* memory) const;
        std::size_t bytes;
    };
    struct InsertedArray {
        std::uint64_t thread;
        std::shared_ptr<driver::Buffer> buffer;
    };

    WindowSystem& windows_;
    const Call* call_ = nullptr;
    // No call has more than two arrays, and their places are 1 or 2 apart.
    alignas(double) std::array<std::array<std::uint8_t, kSmallArray * sizeof(double)>, kArrayPlaces> small_{};
    std::array<Blob, kArrayPlaces> converted_;
    // Nothing reads results back, so all go to the last and largest area, whose pages cost nothing until they are
    // written.
    std::vector<std::unique_ptr<void, Unmap>> outputs_;
    std::vector<InsertedArray> inserted_arrays_;  ///< Those that wait for their draw.
    std::vector<const void*> index_lists_;
    Mappings mappings_;
};

}  // namespace ochre::replay
