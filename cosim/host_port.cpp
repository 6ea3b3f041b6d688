#include "cosim/host_port.hpp"

namespace ochre::cosim {

void HostPort::step(model::Cycle now) {
    const Manager request(pins_.out.host);
    if (request.arvalid && driven_.arready) read(now, request);
    if (request.awvalid && request.wvalid && written_at_ == model::kNever) write(now, request);
    const bool write_waits = (request.awvalid && !driven_.awready) || (request.wvalid && !driven_.wready);

    driven_ = {.awready = stalls_.next() == 0, .wready = stalls_.next() == 0, .arready = stalls_.next() == 0};
    if (written_at_ <= now + 1 && !write_waits) {
        written_at_ = model::kNever;
        driven_.bvalid = true;
        driven_.bresp = refused_ ? kSubordinateError : 0;
    }
    if (!bursts_.empty() && bursts_.front().arrives <= now + 1) {
        const Burst& burst = bursts_.front();
        std::ranges::copy(burst.words, pins_.host_rdata);
        driven_.rvalid = true;
        driven_.rresp = burst.refused != 0 ? kSubordinateError : 0;
        driven_.ruser = burst.refused != 0 ? ~burst.refused & ((1U << kWords) - 1) : 0;
        bursts_.pop();
    }
    pins_.host = driven_.pack();
}

void HostPort::read(model::Cycle now, const Manager& request) {
    const std::uint32_t first = request.araddr / 4 % kWords;
    const std::uint32_t count = std::min(request.aruser, kWords - first);
    Burst burst{bus_.read(now - 1, request.araddr, count) + stalls_.next(), 0, {}};
    if (!chip_.host.read(request.araddr, {&burst.words[first], count})) {
        for (std::uint32_t i = 0; i < count; ++i) {
            burst.refused |=
                chip_.host.read(request.araddr + 4 * i, {&burst.words[first + i], 1}) ? 0 : 1U << (first + i);
        }
    }
    bursts_.push(burst);
}

/// The chip offers address and data together, and the bus's rules hold them until they are taken.
void HostPort::write(model::Cycle now, const Manager& request) {
    refused_ = false;
    const bool is_line = 1U << request.awsize == hw::kLineBytes;
    if (pins_.out.host_wstrb != 0 && is_line) {
        refused_ = !chip_.host.write_at(now, request.awaddr, {pins_.out.host_wdata, kWords}).accepted;
    } else if (pins_.out.host_wstrb != 0) {
        report(now, request.awaddr / hw::kLineBytes * hw::kLineBytes + std::countr_zero(pins_.out.host_wstrb));
    }
    written_at_ = (is_line ? bus_.write(now - 1, kWords) : now) + stalls_.next();
}

/// The core makes the write, as it does for the model's display, and so knows which fences a refusal holds back.
void HostPort::report(model::Cycle now, std::uint32_t address) {
    const bool was_sound = chip_.fault().code == hw::Fault::kNone;
    chip_.on_event({hw::reg::kReportAddress, address}, now);
    chip_.on_event({hw::reg::kReportSamples, pins_.out.host_wdata[address / 4 % kWords]}, now);
    refused_ = was_sound && chip_.fault().code != hw::Fault::kNone;
    refused_report_ |= refused_;
}

}  // namespace ochre::cosim
