// Checks the tokens that the command processor sends: their order, and the state under which they draw.
#pragma once

#include "model/check/empty_draws.hpp"
#include "model/check/state_rules.hpp"

namespace ochre::model {

class StreamChecker final : public RawSink {
public:
    StreamChecker(Observer& observer, std::uint64_t memory_bytes, const GeometryCounts& geometry,
                  EmptyDraws& empty_draws)
        : warnings_(observer),
          rules_(registers_, memory_bytes, warnings_),
          geometry_(geometry),
          empty_draws_(empty_draws) {}

    /// After each reset of the chip.
    void send_to(RawSink& next);

    Warnings& warnings() { return warnings_; }

    void control(Control token) override;
    void attribute(hw::VertexLayout layout, const RawWords& words) override;
    void pixels(std::span<const RawWords> pixels) override;

private:
    void pass_begin_or_end(Control token);
    void check_position(hw::VertexLayout layout, const RawWords& words);
    void require_no_run(std::string_view what);
    void check_fragment_state();
    bool renders() const;
    void start_draw(SentDraw::Kind kind, std::uint32_t start);
    void end_draw();
    void end_image();

    Warnings warnings_;
    StateRegisters registers_;
    StateRules rules_;
    const GeometryCounts& geometry_;
    EmptyDraws& empty_draws_;
    RawSink* next_ = nullptr;

    std::optional<hw::packet::Begin> run_;
    std::optional<SentDraw> draw_;  ///< Its `geometry` holds the counts at its start, until it ends.
    bool fragment_state_checked_ = false;
    bool image_state_checked_ = false;
};

}  // namespace ochre::model
