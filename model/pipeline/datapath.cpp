#include "model/pipeline/datapath.hpp"

#include "model/pipeline/checkers.hpp"
#include "model/tokens/taps.hpp"

namespace ochre::model {
namespace {

// Long enough to make the change of halves cheap, short enough for what lies between to stay in the host's cache.
constexpr std::uint32_t kFrontTokens = 512;
constexpr std::uint64_t kBackQuads = 1024;

/// Where a stream's sender sends: to the receiver's arithmetic, unless an extension has tapped the stream.
template <Channel kChannel, typename Sink>
SinkOf<kChannel>& through(Taps* taps, Sink& receiver) {
    return taps == nullptr ? receiver : taps->before<kChannel>(receiver);
}

}  // namespace

void Work::clear() {
    const auto clear_all = [](auto&... queues) { (queues.clear(), ...); };
    clear_all(cmdproc, color_conv, geometry, rasterizer.setup, rasterizer.walk, texture.tokens, texture.gathers,
              texture.lookups, rop.early_depth, rop.depth, rop.color, rop.depth_clears, rop.color_clears, rop.retired);
}

Datapath::Datapath(const Config& config, const Wiring& wiring)
    : config_(config),
      memory_(wiring.memory),
      retired_(wiring.retired),
      host_(wiring.host),
      counts_(wiring.counts),
      rop_(config, memory_, through<kRetired>(wiring.taps, static_cast<ControlSink&>(*this)), wiring.counts.rop),
      texture_(config, memory_, through<kShaded>(wiring.taps, rop_)),
      early_depth_(config, memory_, texture_, wiring.counts.rop),
      detail_(first_fragment_block(), texture_, memory_),
      rasterizer_(config, through<kQuads>(wiring.taps, detail_), wiring.counts.rasterizer),
      geometry_(config, *this, through<kPrimitives>(wiring.taps, primitives_), wiring.counts.geometry),
      converter_(through<kConverted>(wiring.taps, geometry_)),
      decoder_(config.cmdproc, wiring.ring, host_, memory_,
               wiring.checkers != nullptr ? wiring.checkers->stream : through<kRaw>(wiring.taps, converter_)) {
    const RopState::DepthOwner owner = wiring.before_reset != nullptr ? wiring.before_reset->rop_.state().depth_owner
                                                                      : RopState::DepthOwner{config.rop.early_depth};
    rop_.start_with(owner);
    early_depth_.start_with(owner);
    if (wiring.checkers != nullptr) {
        check_with(*wiring.checkers);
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
    rasterizer_.record_to(&work.rasterizer);
    detail_.set_timed(true);
    early_depth_.record_to(&work.rop);
    texture_.record_to(&work.texture);
    rop_.record_to(&work.rop);
    work_ = &work;
}

void Datapath::check_with(Checkers& checkers) {
    checkers.stream.send_to(converter_);
    checkers.empty_draws.stand_between(primitives_, rasterizer_);
    back_ = &checkers.empty_draws;
    MemoryChecker& checker = checkers.memory;
    checker.send_to(first_fragment_block());
    detail_.send_to(checker);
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
    early_depth_.report_to(&watch);
    rop_.report_to(&watch);
}

bool Datapath::run_front() { return decoder_.run(kFrontTokens); }

bool Datapath::run_back() {
    if (primitives_.empty()) {
        return false;
    }
    const std::uint64_t enough = counts_.rasterizer.quads + kBackQuads;
    while (!primitives_.empty() && counts_.rasterizer.quads < enough) {
        primitives_.send_one(*back_);
    }
    rasterizer_.flush();
    return true;
}

bool Datapath::write(std::uint32_t address, std::span<const std::uint32_t> words) {
    if (posts_writes_) {
        work_->geometry_writes.push_back({address, {words.begin(), words.end()}, false, counts_.geometry.fences});
        return true;
    }
    const bool written = host_.write(address, words);
    if (!written) {
        decoder_.raise(hw::Fault::kBadHostAddress, address);
    }
    return written;
}

void Datapath::control(Control token) {
    retired_.control(token);
    if (token.address == hw::reg::kEventSync || token.address == hw::reg::kEventSwap) {
        decoder_.release();
    }
}

}  // namespace ochre::model
