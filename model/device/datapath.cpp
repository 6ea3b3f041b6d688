#include "model/device/datapath.hpp"

namespace ochre::model {
namespace {

// Long enough to make the change of halves cheap, short enough for what lies between to stay in the host's cache.
constexpr std::uint32_t kFrontTokens = 512;
constexpr std::uint64_t kBackQuads = 1024;

}  // namespace

Datapath::Datapath(const Config& config, const RingRegisters& ring, HostMemory& host, DeviceMemory memory,
                   ControlSink& retired, Counts& counts)
    : retired_(retired),
      host_(host),
      counts_(counts),
      rop_(config, memory, *this, counts.rop),
      texture_(config, memory, rop_),
      detail_(texture_, memory),
      rasterizer_(config.core, detail_, counts.rasterizer),
      geometry_(config.geometry, *this, primitives_, counts.geometry),
      converter_(geometry_),
      decoder_(ring, host, memory, converter_) {}

void Datapath::record_to(Work& work) {
    decoder_.record_to(work.cmdproc);
    converter_.record_to(work.color_conv);
    geometry_.record_to(work.geometry);
    rasterizer_.record_to(work.rasterizer);
    texture_.record_to(work.texture);
    rop_.record_to(work.rop);
}

bool Datapath::run_front() { return decoder_.run(kFrontTokens); }

bool Datapath::run_back() {
    if (primitives_.empty()) {
        return false;
    }
    const std::uint64_t enough = counts_.rasterizer.quads + kBackQuads;
    while (!primitives_.empty() && counts_.rasterizer.quads < enough) {
        primitives_.send_one(rasterizer_);
    }
    rasterizer_.flush();
    return true;
}

bool Datapath::write(std::uint32_t address, std::span<const std::uint32_t> words) {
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
