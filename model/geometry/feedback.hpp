// Selection and feedback: primitives reported to the host instead of drawn.
#pragma once

#include "model/geometry/output.hpp"
#include "model/host_bus/host_memory.hpp"

namespace ochre::model {

class Feedback final : public GeometryOutput {
public:
    Feedback(GeometryState& state, HostMemory& host, GeometryWork& work) : state_(state), host_(host), work_(work) {}

    void point(const Corner& corner) override { report(hw::FeedbackRecord::kPoint, {&corner, 1}); }
    void line(const Corner& a, const Corner& b, bool first) override;
    void polygon(std::span<const Corner> corners, std::uint32_t /*boundary_edges*/) override {
        report(hw::FeedbackRecord::kPolygon, corners);
    }

    /// Writes a record in feedback mode; counts a hit in select mode.
    void report(hw::FeedbackRecord record, std::span<const Corner> corners);
    void pass_through(std::uint32_t word);
    void store_state(std::uint32_t address);

private:
    void select(std::span<const Corner> corners);
    void put(std::uint32_t word);
    void put(Vec4 values, std::uint32_t count);

    GeometryState& state_;
    HostMemory& host_;
    GeometryWork& work_;
};

}  // namespace ochre::model
