// The vertex fetcher's function: turns a `draw` into attributes, and into hits in the post-transform cache.
#pragma once

#include <functional>
#include <vector>

#include "model/cmdproc/decode_work.hpp"
#include "model/common/config.hpp"
#include "model/host_bus/host_memory.hpp"
#include "model/memory/device_memory.hpp"
#include "model/tokens/tokens.hpp"
#include "model/tokens/work_queue.hpp"
#include "spec/draw.hpp"

namespace ochre::model {

/// Hears of what the chip forgives in a draw.
class FetchWatcher {
public:
    virtual ~FetchWatcher() = default;
    virtual void draw_starts(const hw::DrawCommand& draw, std::span<const std::uint32_t> payload) = 0;
    virtual void index_clamped(std::uint32_t index, std::uint32_t last_index) = 0;
    virtual void line_refused(std::uint32_t bus_address) = 0;
};

/// Both of its caches start each draw empty, so neither can be stale, and replace their oldest entry.
class VertexFetcher {
public:
    VertexFetcher(const Config::Cmdproc& config, HostMemory& host, DeviceMemory memory, RawSink& next);

    void record_to(WorkQueue<DecodeWork>& work) { work_ = &work; }

    /// `on_read` hears of each line of device memory just before it is read.
    void report_to(FetchWatcher& watcher, std::function<void(std::uint32_t line)> on_read) {
        watcher_ = &watcher;
        on_read_ = std::move(on_read);
    }

    void start(const hw::DrawCommand& draw, std::span<const std::uint32_t> payload);
    bool busy() const { return done_ != draw_.count; }

    /// Makes the next vertex, and returns how many tokens it sent.
    std::uint32_t next_vertex();

private:
    using Line = std::array<std::byte, hw::kLineBytes>;

    std::uint32_t read_index();
    void ask_for_indices();
    bool reuse(std::uint32_t index);
    void gather(const hw::DrawArray& array, std::uint32_t index, std::uint32_t& likely_slot);
    const Line& look_up(DecodeWork step, std::uint32_t& likely_slot);
    void read(std::uint32_t number, bool in_host, Line& line);

    void record(const DecodeWork& step) {
        if (work_ != nullptr) {
            work_->push(step);
        }
    }

    HostMemory& host_;
    DeviceMemory memory_;
    RawSink& next_;
    WorkQueue<DecodeWork>* work_ = nullptr;
    FetchWatcher* watcher_ = nullptr;
    std::function<void(std::uint32_t)> on_read_;

    hw::DrawCommand draw_;
    std::uint32_t done_ = 0;

    Line index_line_{};
    std::uint32_t index_address_ = 0;  ///< Of the next index.
    std::uint32_t unasked_line_ = 0;
    std::uint32_t unasked_lines_ = 0;

    // The post-transform cache's tags. Geometry has its vertices.
    std::vector<std::uint32_t> cached_indices_;
    std::uint32_t transformed_ = 0;

    // The fetch cache.
    std::vector<std::uint32_t> tags_;
    std::vector<Line> lines_;
    std::uint32_t victim_ = 0;
    std::array<std::uint32_t, hw::kAttributeSlots> latest_slots_{};  ///< Of each array; it spares most searches.
};

}  // namespace ochre::model
