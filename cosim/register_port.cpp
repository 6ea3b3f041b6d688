#include "cosim/register_port.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cosim/rtl_error.hpp"
#include "model/timing/scheduler.hpp"

namespace ochre::cosim {
namespace {

using model::Cycle;

// The bits of the harness's registers_handshakes_i.
constexpr std::uint8_t kAwvalid = 1;
constexpr std::uint8_t kWvalid = 2;
constexpr std::uint8_t kArvalid = 4;
constexpr std::uint8_t kRready = 8;

/// The reads go through this many bytes, of which some are no register.
constexpr std::uint32_t kSweptBytes = 64;
constexpr Cycle kReadInterval = RegisterPort::kSweepCycles * 2 / kSweptBytes;

bool resets(model::HostRegisterWrite write) {
    return write.address == hw::host::kControl && hw::host::Control::unpack(write.value).reset;
}

bool restarts(model::HostRegisterWrite write) { return resets(write) || write.address == hw::host::kRingWords; }

[[noreturn]] void fail(Cycle now, const std::string& text) { throw RtlError("host_registers", now, text); }

std::string shown(std::optional<std::uint32_t> value) { return value ? fmt::format("{:#x}", *value) : "an error"; }

}  // namespace

void RegisterPort::host_writes(model::HostRegisterWrite write, std::optional<Cycle> cycle) {
    constexpr std::uint32_t kBusBytes = 1 << 12;
    if (write.address >= kBusBytes) return;
    started_ |= cycle.has_value();
    if (started_ && !cycle) return others_.push_back(write);
    orders_.push_back({write, cycle.value_or(0), !started_});
    resets_ += resets(write) ? 1 : 0;
    if (!started_ && restarts(write)) drained(0);
}

bool RegisterPort::sets_up() const {
    return (write_ && write_->sets_up) || (!orders_.empty() && orders_.front().sets_up);
}

bool RegisterPort::doorbell_waits() const {
    const auto rings = [](const Write& order) { return order.write.address == hw::host::kRingWrite; };
    return (write_ && rings(*write_) && std::min(address_at_, value_at_) != model::kNever) ||
           std::ranges::any_of(orders_, rings);
}

std::optional<bool> RegisterPort::may_restart(Cycle now) const {
    if (!write_ || !restarts(write_->write)) return std::nullopt;
    return !drained_.empty() && drained_.front() <= now;
}

void RegisterPort::step(Cycle now, const Events& events) {
    const LiteSubordinate bus(pins_.out.registers);
    const bool was_draining = may_restart(now).has_value();
    const bool setting_up = sets_up();
    restarted_ = clears_ = false;
    if (bus.bvalid) take_response(bus, now);
    show_events();
    events_ = events;
    if (restarted_) events_.ring_read = 0;
    was_running_ = !was_draining;
    if ((pins_.out.interrupt != 0) != expected_.interrupt()) {
        fail(now, fmt::format("the interrupt is {} in the RTL, but not in the model",
                              expected_.interrupt() ? "low" : "high"));
    }
    pins_.registers_handshakes = 0;
    if (steps_ != 0) {  // Nothing may be offered in the first cycle after the reset.
        pins_.registers_handshakes = (setting_up == sets_up() ? drive_write(bus, now) : 0) | drive_read(bus, now);
    }
    ++steps_;
}

void RegisterPort::take_response(const LiteSubordinate& bus, Cycle now) {
    if (!write_) fail(now, "a write is answered that was never made");
    const model::HostRegisterWrite write = write_->write;
    if (expected_.write(write.address, write.value, now) != (bus.bresp == 0)) {
        fail(now, fmt::format("a write to {:#x} is {} by the RTL alone", write.address,
                              bus.bresp == 0 ? "accepted" : "refused"));
    }
    if (restarts(write)) {
        if (!may_restart(now).value_or(false)) fail(now, "the RTL restarts before the chip is idle");
        drained_.pop_front();
        restarted_ = true;
    }
    if (resets(write)) {
        --resets_;
        clears_ = true;
        results_ = {};
    }
    write_.reset();
}

void RegisterPort::show_events() {
    results_.fences.clear();
    if (events_.fence) results_.fences.push_back(*events_.fence);
    if (was_running_ && events_.idle && results_.fault.code == hw::Fault::kNone &&
        events_.fault.code != hw::Fault::kNone) {
        results_.fault = events_.fault;
    }
    results_.busy = !events_.idle && results_.fault.code == hw::Fault::kNone;
    results_.ring_read = events_.ring_read;
    expected_.show(results_);
    expected_.orders.clear();
}

std::uint8_t RegisterPort::drive_write(const LiteSubordinate& bus, Cycle now) {
    if (!write_) {
        if (!orders_.empty() && orders_.front().cycle <= now) {
            write_ = orders_.front();
            orders_.pop_front();
        } else if (!others_.empty()) {
            write_ = {others_.front()};
            others_.pop_front();
        } else {
            return 0;
        }
        // The model's blocks do not wait for the RTL's restart, so that must not be late.
        const auto skew = [&] { return restarts(write_->write) ? 0 : stalls_.next() % 4; };
        address_at_ = steps_ + skew();
        value_at_ = steps_ + skew();
        pins_.registers_addresses = (pins_.registers_addresses & 0xFFFF0000) | write_->write.address;
        pins_.registers_wdata = write_->write.value;
    }
    const std::uint8_t offered = (address_at_ <= steps_ ? kAwvalid : 0) | (value_at_ <= steps_ ? kWvalid : 0);
    if (bus.awready && address_at_ <= steps_) address_at_ = model::kNever;
    if (bus.wready && value_at_ <= steps_) value_at_ = model::kNever;
    return offered;
}

std::uint8_t RegisterPort::drive_read(const LiteSubordinate& bus, Cycle now) {
    const bool ready = bus.rvalid && stalls_.next() == 0;
    if (ready) {
        if (!read_) fail(now, "a read is answered that was never made");
        const auto value = bus.rresp == 0 ? std::optional(bus.rdata) : std::nullopt;
        if (value != read_->value) {
            fail(now, fmt::format("host register {:#x} reads {} in the model and {} in the RTL", read_->address,
                                  shown(read_->value), shown(value)));
        }
        read_.reset();
    }
    const bool asks = asks_ || steps_ % kReadInterval == 0;
    asks_ = asks && !bus.arready;
    if (asks) pins_.registers_addresses = next_address_ << 16 | (pins_.registers_addresses & 0xFFFF);
    if (asks && bus.arready) {
        if (read_) fail(now, "a read is taken before the last one was answered");
        read_ = {next_address_, expected_.read(next_address_, steps_)};
        next_address_ = (next_address_ + 4) % kSweptBytes;
    }
    return (ready ? kRready : 0) | (asks ? kArvalid : 0);
}

}  // namespace ochre::cosim
