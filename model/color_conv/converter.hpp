// The color_conv block's function: typed attributes to floats, and pixel transfer.
#pragma once

#include <array>

#include "model/tokens/tokens.hpp"
#include "model/tokens/work_queue.hpp"

namespace ochre::model {

Vec4 convert_attribute(hw::VertexLayout layout, const RawWords& words);

enum class ConvertWork : std::uint8_t { kAttribute, kPixel, kForward, kOwnRegister };

class Converter final : public RawSink {
public:
    explicit Converter(ConvertedSink& next) : next_(next) {}

    void record_to(WorkQueue<ConvertWork>& work) { work_ = &work; }

    void control(Control token) override;
    void attribute(hw::VertexLayout layout, const RawWords& words) override;
    void pixels(std::span<const RawWords> pixels) override;

private:
    struct Map {
        std::array<std::uint16_t, hw::kPixelMapEntries> entries{};
        std::uint32_t last = 0;
    };

    const Map& map(hw::PixelMap first, std::uint32_t channel = 0) const {
        return maps_[static_cast<std::uint32_t>(first) + channel];
    }

    std::uint32_t field(const RawWords& words, std::uint32_t channel) const;
    std::int64_t scaled(const RawWords& words, std::uint32_t channel, std::int64_t least) const;
    std::uint32_t to_byte(std::int64_t value, std::uint32_t channel) const;
    std::uint32_t shifted_index(const RawWords& words) const;
    std::uint32_t convert(const RawWords& words) const;
    std::uint32_t kept_bytes(const RawWords& words) const;
    bool keeps_bytes() const;

    void record(ConvertWork work) {
        if (work_ != nullptr) {
            work_->push(work);
        }
    }

    ConvertedSink& next_;
    WorkQueue<ConvertWork>* work_ = nullptr;
    hw::PixelControl control_;
    std::array<hw::PixelChannel, 4> channels_{};
    std::array<float, 4> scale_{};
    std::array<float, 4> bias_{};
    std::uint32_t index_offset_ = 0;
    std::array<Map, 16> maps_{};
    bool keeps_bytes_ = false;  ///< The conversion changes no byte, so it can be skipped.
};

}  // namespace ochre::model
