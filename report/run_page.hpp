#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "report/run.hpp"

namespace ochre::report {

/// Gathers report.html as a run goes. It keeps a bounded digest, so that neither memory nor the page grows with the
/// run: evenly spaced frames, the costliest draws, and time in bins that widen. Frames count from the first reported.
class RunPage {
public:
    bool wants_picture(std::uint64_t frame) const { return frame % picture_stride(frame) == 0; }
    void add_image(std::uint64_t frame, std::string_view png);
    void add_detail(std::uint64_t frame, const model::FrameDetail& detail);
    void add_frame(std::uint64_t frame, const model::Stats& stats);
    void add_draw(std::uint64_t frame, const model::Draw& draw, const CallNames& names);
    void add_sample(const model::Stats& stats);

    std::string html(const RunSetup& setup, const RunResult& result) const;

private:
    struct KeptDraw {
        std::uint64_t order;
        std::uint64_t frame;
        model::Draw draw;
        CallName call;

        /// For a heap with the cheapest on top.
        bool operator<(const KeptDraw& other) const {
            return draw.end - draw.begin > other.draw.end - other.draw.begin;
        }
    };

    /// Rows of sums. The first column is a row's length; when there are too many rows, neighbors merge.
    class Bins {
    public:
        using Row = std::vector<std::uint64_t>;
        void add(const Row& row);
        std::string json() const;

    private:
        std::vector<Row> rows_;
        std::uint64_t length_ = 1;
    };

    static std::uint64_t picture_stride(std::uint64_t frame);
    void add_picture_members(std::uint64_t frame, const std::string& members);

    std::map<std::uint64_t, std::string> pictures_;  ///< Members of a JSON object, each behind a comma.
    std::vector<KeptDraw> draws_;
    std::uint64_t draw_count_ = 0;
    Bins frames_;    ///< Frames, cycles, and the parts of those.
    Bins activity_;  ///< Cycles, then busy and blocked for each block.
    std::uint64_t slowest_frame_ = 0;
    model::Cycle slowest_cycles_ = 0;
};

}  // namespace ochre::report
