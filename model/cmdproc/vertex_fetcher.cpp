#include "model/cmdproc/vertex_fetcher.hpp"

#include <algorithm>
#include <cstring>

#include "spec/structure.hpp"

namespace ochre::model {
namespace {

using Kind = DecodeWork::Kind;

constexpr std::uint32_t kNoTag = 0xFFFFFFFF;

}  // namespace

VertexFetcher::VertexFetcher(const Config::Cmdproc& config, HostMemory& host, DeviceMemory memory, RawSink& next)
    : host_(host),
      memory_(memory),
      next_(next),
      cached_indices_(config.vertex_cache_entries),
      tags_(config.fetch_cache_lines),
      lines_(config.fetch_cache_lines) {}

void VertexFetcher::start(const hw::DrawCommand& draw, std::span<const std::uint32_t> payload) {
    if (watcher_ != nullptr) {
        watcher_->draw_starts(draw, payload);
    }
    draw_ = draw;
    done_ = transformed_ = victim_ = 0;
    std::ranges::fill(cached_indices_, kNoTag);
    std::ranges::fill(tags_, kNoTag);

    const std::uint32_t bytes = draw.count * hw::index_bytes(draw.fields.indices);
    index_address_ = draw.first_index_address();
    unasked_line_ = line_of(index_address_);
    unasked_lines_ = bytes == 0 ? 0 : line_of(index_address_ % hw::kLineBytes + bytes - 1) + 1;
    for (std::uint32_t i = 0; i < structure::kIndexLines; ++i) {
        ask_for_indices();
    }
}

void VertexFetcher::ask_for_indices() {
    if (unasked_lines_ != 0) {
        record({.kind = Kind::kAskIndices, .in_host = draw_.fields.indices_in_host, .value = unasked_line_});
        unasked_line_ = line_of((unasked_line_ + 1) * hw::kLineBytes);
        --unasked_lines_;
    }
}

std::uint32_t VertexFetcher::read_index() {
    const std::uint32_t offset = index_address_ % hw::kLineBytes;
    if (offset == 0 || done_ == 0) {
        record({.kind = Kind::kAwaitIndices});
        read(line_of(index_address_), draw_.fields.indices_in_host, index_line_);
    }
    const std::uint32_t bytes = hw::index_bytes(draw_.fields.indices);
    index_address_ += bytes;
    const std::byte* stored = &index_line_[offset];
    return bytes == 1   ? load<std::uint8_t>(stored)
           : bytes == 2 ? load<std::uint16_t>(stored)
                        : load<std::uint32_t>(stored);
}

std::uint32_t VertexFetcher::next_vertex() {
    std::uint32_t index = draw_.indexed() ? read_index() : done_;
    ++done_;
    if (index > draw_.last_index) [[unlikely]] {
        if (watcher_ != nullptr) {
            watcher_->index_clamped(index, draw_.last_index);
        }
        index = draw_.last_index;
    }
    const bool reused = draw_.indexed() && reuse(index);
    for (std::uint32_t i = 0; i < draw_.fields.arrays && !reused; ++i) {
        gather(draw_.array[i], index, latest_slots_[i]);
    }
    if (index_address_ % hw::kLineBytes == 0) {
        ask_for_indices();
    }
    return reused ? 1 : draw_.fields.arrays;
}

/// Sends the hit, or else enters the vertex, which is about to be transformed.
bool VertexFetcher::reuse(std::uint32_t index) {
    const auto entries = static_cast<std::uint32_t>(cached_indices_.size());
    const auto entry = static_cast<std::uint32_t>(std::ranges::find(cached_indices_, index) - cached_indices_.begin());
    if (entry != entries) {
        record({.kind = Kind::kReuse});
        next_.control({hw::reg::kVertexReuse, (transformed_ - 1 - entry) % entries});
    } else if (entries != 0) {
        cached_indices_[transformed_++ % entries] = index;
    }
    return entry != entries;
}

void VertexFetcher::gather(const hw::DrawArray& array, std::uint32_t index, std::uint32_t& likely_slot) {
    const hw::ArrayFormat& format = array.format;
    std::uint32_t address = array.base + index * format.stride;
    RawWords words{};
    auto* out = reinterpret_cast<std::byte*>(words.data());
    for (std::uint32_t left = array.element_bytes(); left != 0;) {
        const std::uint32_t offset = address % hw::kLineBytes;
        const std::uint32_t bytes = std::min(left, hw::kLineBytes - offset);
        left -= bytes;
        const Line& line = look_up({.kind = Kind::kGather,
                                    .in_host = format.in_host,
                                    .straddles = left != 0,
                                    .ends_vertex = left == 0 && format.slot == hw::Attribute::kPosition,
                                    .value = line_of(address)},
                                   likely_slot);
        out = std::copy_n(&line[offset], bytes, out);
        address += bytes;
    }
    next_.attribute({format.slot, format.type, format.last_component}, words);
}

const VertexFetcher::Line& VertexFetcher::look_up(DecodeWork step, std::uint32_t& likely_slot) {
    const std::uint32_t tag = 2 * step.value + (step.in_host ? 1 : 0);
    if (tags_[likely_slot] != tag) {
        likely_slot = std::ranges::find(tags_, tag) - tags_.begin();
    }
    if (likely_slot == tags_.size()) {
        likely_slot = std::exchange(victim_, (victim_ + 1) % tags_.size());
        tags_[likely_slot] = tag;
        read(step.value, step.in_host, lines_[likely_slot]);
        step.misses = true;
    }
    record(step);
    return lines_[likely_slot];
}

void VertexFetcher::read(std::uint32_t number, bool in_host, Line& line) {
    const std::uint32_t address = number * hw::kLineBytes;
    if (!in_host) {
        if (on_read_) [[unlikely]] {
            on_read_(number);
        }
        line = load<Line>(memory_.at(address));
        return;
    }
    std::array<std::uint32_t, hw::kLineBytes / 4> words{};
    if (!host_.read(address, words)) {
        words = {};
        if (watcher_ != nullptr) {
            watcher_->line_refused(address);
        }
    }
    line = std::bit_cast<Line>(words);
}

}  // namespace ochre::model
