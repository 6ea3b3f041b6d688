#include "model/pipeline/datapath.hpp"

#include "model/pipeline/checkers.hpp"
#include "model/tokens/taps.hpp"

namespace ochre::model {
namespace {

// Long enough to make the change of halves cheap, short enough for what lies between to stay in the host's cache.
constexpr std::uint32_t kFrontTokens = 512;
constexpr std::uint64_t kBackQuads = 1024;

/// An address that no token has.
constexpr std::uint32_t kEndOfStep = 0xFFFFFFFF;

}  // namespace

void Work::clear() {
    const auto clear_all = [](auto&... queues) { (queues.clear(), ...); };
    clear_all(cmdproc, color_conv, geometry);
    each_back_queue(pipes.size(), clear_all);
}

Datapath::Datapath(const Config& config, const Wiring& wiring)
    : memory_(wiring.memory),
      retired_(wiring.retired),
      on_refused_(wiring.on_refused),
      host_(wiring.host),
      counts_(wiring.counts),
      apart_(wiring.threaded ? std::make_unique<Apart>(Apart{wiring.counts}) : nullptr),
      exit_(through<kRetired>(wiring.taps, static_cast<ControlSink&>(*this))),
      joiner_(quad_pipes(config), exit_),
      geometry_(config, *this, through<kPrimitives>(wiring.taps, primitives_), wiring.counts.geometry),
      converter_(through<kConverted>(wiring.taps, geometry_)),
      decoder_(config.cmdproc, wiring.ring, host_, memory_,
               wiring.checkers != nullptr ? wiring.checkers->stream : through<kRaw>(wiring.taps, converter_)) {
    const RopState::DepthOwner owner = wiring.before_reset != nullptr
                                           ? wiring.before_reset->pipes_.front().rop.state().depth_owner
                                           : RopState::DepthOwner{config.rop.early_depth};
    const QuadPipe::Wiring inside{memory_,           joiner_,     back_counts().rasterizer,
                                  back_counts().rop, wiring.maps, wiring.taps};
    for (Regions regions{0, quad_pipes(config)}; regions.pipe < regions.pipes; ++regions.pipe) {
        QuadPipe& pipe = pipes_.emplace_back(config, regions, inside);
        pipe.rop.start_with(owner);
        pipe.early_depth.start_with(owner);
    }
    if (pipes_.size() == 1) {
        back_ = &pipes_.front().rasterizer;
    }
    if (wiring.checkers != nullptr) {
        check_with(*wiring.checkers);
    }
    if (wiring.threaded) {
        thread_ =
            std::make_unique<BackThread>([this](PrimitiveQueue& input, Parcel& result) { step_apart(input, result); });
    }
}

void Datapath::record_to(Work& work, bool timed) {
    posts_writes_ = timed;
    if (timed) {
        decoder_.post_writes_to(work.downloads);
    }
    decoder_.record_to(work.cmdproc);
    converter_.record_to(work.color_conv);
    geometry_.record_to(work.geometry);
    Work& back_work = apart_ != nullptr ? apart_->work : work;
    distributor_.record_to(back_work.distributor);
    for (std::size_t i = 0; i < pipes_.size(); ++i) {
        pipes_[i].record_to(back_work.pipes[i]);
    }
    exit_.kept = &back_work.retired;
    work_ = &work;
}

void Datapath::check_with(Checkers& checkers) {
    QuadPipe& pipe = pipes_.front();
    checkers.stream.send_to(converter_);
    checkers.empty_draws.stand_between(primitives_, pipe.rasterizer);
    back_ = &checkers.empty_draws;
    MemoryChecker& checker = checkers.memory;
    checker.send_to(pipe.first_fragment_block());
    pipe.detail.send_to(checker);
    // The checker must first have seen all that was drawn before a read.
    const auto catch_up = [this] {
        while (run_back()) {
        }
    };
    decoder_.watch_reads([catch_up, &checker](bool download, std::uint32_t line) {
        catch_up();
        checker.command_reads(download, line);
    });
    decoder_.fetcher().report_to(checkers.draws, [catch_up, &checker](std::uint32_t line) {
        catch_up();
        checker.draw_reads(line);
    });
}

void Datapath::report_to(PixelWatch& watch) {
    for (QuadPipe& pipe : pipes_) {
        pipe.early_depth.report_to(&watch);
        pipe.rop.report_to(&watch);
    }
}

bool Datapath::run_front() { return decoder_.run(kFrontTokens); }

bool Datapath::run_back() {
    if (work_ != nullptr) {
        work_->each_back_queue(pipes_.size(), [](auto& queue) { queue.rewind(); });
    }
    if (thread_ != nullptr) {
        return take_step_apart();
    }
    if (primitives_.empty()) {
        return false;
    }
    step_back(primitives_);
    return true;
}

void Datapath::step_back(PrimitiveQueue& primitives) {
    const std::uint64_t& quads = back_counts().rasterizer.quads;
    for (const std::uint64_t enough = quads + kBackQuads; !primitives.empty() && quads < enough;) {
        primitives.send_one(*back_);
    }
    for (QuadPipe& pipe : pipes_) {
        pipe.rasterizer.flush();
    }
}

void Datapath::step_apart(PrimitiveQueue& primitives, Parcel& result) {
    step_back(primitives);
    control({kEndOfStep});
    result.was_costly = !apart_->work.pipes.front().texture.gathers.empty();
    if (work_ != nullptr) {
        apart_->work.each_back_queue(pipes_.size(), [&](auto& queue) { result.pack(queue); });
    }
    result.pack(apart_->retirements);
}

/// It then looks as if the step had just been taken on this thread.
bool Datapath::take_step_apart() {
    thread_->submit(primitives_);
    Parcel* const result = thread_->take();
    if (result == nullptr) {
        return false;
    }
    if (work_ != nullptr) {
        work_->each_back_queue(pipes_.size(), [&](auto& queue) { result->unpack(queue); });
    }
    for (result->unpack(retirements_); !retirements_.empty(); retirements_.pop()) {
        const Apart::Retirement& retirement = retirements_.front();
        counts_.rasterizer = retirement.rasterizer;
        counts_.rop = retirement.rop;
        if (retirement.token.address != kEndOfStep) {
            retire(retirement.token);
        }
    }
    return true;
}

bool Datapath::write(std::uint32_t address, std::span<const std::uint32_t> words) {
    if (posts_writes_) {
        work_->geometry_writes.push_back({address, {words.begin(), words.end()}, false, counts_.geometry.fences});
        return true;
    }
    const bool written = host_.write(address, words);
    if (!written) {
        on_refused_({.address = address, .fences_before = counts_.geometry.fences});
    }
    return written;
}

void Datapath::Exit::control(Control token) {
    if (kept != nullptr) {
        kept->push(token);
    }
    next.control(token);
}

void Datapath::control(Control token) {
    if (apart_ == nullptr) {
        return retire(token);
    }
    apart_->retirements.push({token, apart_->counts.rasterizer, apart_->counts.rop});
}

void Datapath::retire(Control token) {
    retired_.control(token);
    if (token.address == hw::reg::kEventSync || token.address == hw::reg::kEventSwap) {
        decoder_.release();
    }
}

}  // namespace ochre::model
