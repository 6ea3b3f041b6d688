#include "model/stats/observer_feed.hpp"

namespace ochre::model {

Stats ObserverFeed::running(Cycle now) const { return timed_ ? timed_totals_(now) : running_totals(now, counts_, {}); }

Draw ObserverFeed::counts_so_far() const {
    const RasterCounts& raster = counts_.rasterizer;
    return {0, 0, 0, raster.primitives, raster.fragments, raster.image_pixels, counts_.rop.passed};
}

void ObserverFeed::computed(Control token) {
    registers_.write(token);
    const bool swap = token.address == hw::reg::kEventSwap;
    if (token.address == hw::reg::kDisplayPalette) {
        const auto write = hw::DisplayPalette::unpack(token.value);
        palette_[write.entry] = write.color | kAlphaBits;
    } else if (tells_draws() && (swap || token.address == hw::reg::kEventMark)) {
        boundaries_.push(counts_so_far());
    }
    if (watch_ != nullptr && token.address == hw::reg::kEventMark) {
        watch_->set_tag(token.value);
    }
    if (!swap) {
        return;
    }
    shown_ = registers_;
    if (watch_ != nullptr) {
        observer_->pixel_history(frame_, watch_->take(shown_.base, shown_.size.height));
    }
    if (observer_ != nullptr && observer_->wants_image(frame_)) {
        observer_->frame_image(frame_, scan_out(shown_, palette_, memory_));
    }
    if (!timed_) {
        end_frame(0);
    }
}

void ObserverFeed::start_timing() {
    timed_ = true;
    frames_ = {};
    frames_.take(running(0));
    samples_ = frames_;
    activity_ = observer_ != nullptr && observer_->wants_activity();
    if (observer_ != nullptr && has_draws_ && observer_->wants_detail(frame_)) {
        maps_.start();
    }
}

void ObserverFeed::end_draw(Cycle now) {
    const Draw& end = boundaries_.front();
    if (draw_) {
        observer_->draw({draw_->tag, draw_->begin, now, end.primitives - draw_->primitives,
                         end.fragments - draw_->fragments, end.pixels - draw_->pixels, end.passed - draw_->passed});
    }
    draw_ = end;
    draw_->begin = now;
    boundaries_.pop();
}

void ObserverFeed::mark_retired(std::uint32_t tag, Cycle now) {
    if (tells_draws()) {
        end_draw(now);
        draw_->tag = tag;
    }
}

void ObserverFeed::sample(Cycle now) {
    const Cycle begin = samples_.cycles_taken();
    if (activity_ && now > begin) {
        observer_->sample(begin, samples_.take(running(now)));
    }
}

void ObserverFeed::swap_retired(Cycle now) {
    if (tells_draws()) {
        end_draw(now);
        draw_.reset();
    }
    sample(now);
    if (maps_.active()) {
        FrameDetail maps = maps_.take(shown_.size.width, shown_.size.height);
        if (shown_.format == hw::Format::kIndex8) {
            maps.palettes.insert(maps.palettes.begin(), Palette{0, true, {palette_.begin(), palette_.end()}});
        }
        observer_->frame_detail(frame_, maps);
    }
    end_frame(now);
    if (observer_ != nullptr && has_draws_ && observer_->wants_detail(frame_)) {
        maps_.start();
    }
}

void ObserverFeed::end_frame(Cycle now) {
    if (observer_ != nullptr) {
        observer_->frame_stats(frame_, frames_.take(running(now)));
    }
    ++frame_;
}

void ObserverFeed::reset_display() {
    registers_ = shown_ = {};
    palette_ = {};
}

}  // namespace ochre::model
