#include "model/tlm/tlm_host.hpp"

#include "spec/structure.hpp"

namespace ochre::model {
namespace {

/// Each transfer has its own, so none finds the last one's attributes, and two may be under way.
struct Payload final : tlm::tlm_generic_payload {
    Payload(tlm::tlm_command command, std::uint32_t address, std::span<const std::uint32_t> words) {
        set_command(command);
        set_address(address);
        set_data_ptr(reinterpret_cast<unsigned char*>(const_cast<std::uint32_t*>(words.data())));
        set_data_length(words.size_bytes());
        set_streaming_width(words.size_bytes());
    }
};

}  // namespace

bool TlmHost::transport(tlm::tlm_command command, std::uint32_t address, std::span<const std::uint32_t> words,
                        sc_core::sc_time& delay) {
    Payload payload(command, address, words);
    socket_->b_transport(payload, delay);
    return payload.is_response_ok();
}

bool TlmHost::read(std::uint32_t address, std::span<std::uint32_t> words) {
    sc_core::sc_time delay;
    return transport(tlm::TLM_READ_COMMAND, address, words, delay);
}

bool TlmHost::write(std::uint32_t address, std::span<const std::uint32_t> words) {
    sc_core::sc_time delay;
    return transport(tlm::TLM_WRITE_COMMAND, address, words, delay);
}

bool TlmHost::Backdoor::read(std::uint32_t address, std::span<std::uint32_t> words) {
    Payload payload(tlm::TLM_READ_COMMAND, address, words);
    return host.socket_->transport_dbg(payload) == words.size_bytes() || host.read(address, words);
}

void TlmHost::wait_until(Cycle cycle) {
    if (const sc_core::sc_time left = CoreClock::until(clock_.start_of(cycle)); left != sc_core::SC_ZERO_TIME) {
        sc_core::wait(left);
    }
}

Cycle TlmHost::first_cycle_from(const sc_core::sc_time& delay) const {
    const sc_core::sc_time time = sc_core::sc_time_stamp() + delay;
    const Cycle cycle = clock_.cycle_at(time);
    return clock_.start_of(cycle) == time ? cycle : cycle + 1;
}

Host::Written TlmHost::write_at(Cycle cycle, std::uint32_t address, std::span<const std::uint32_t> words) {
    wait_until(cycle);
    sc_core::sc_time delay;
    const bool accepted = transport(tlm::TLM_WRITE_COMMAND, address, words, delay);
    if (!takes_delays_) {
        return {accepted, cycle};
    }
    const Cycle done = first_cycle_from(delay);
    wait_until(done);  // No later fence may show before it.
    return {accepted, done};
}

/// The stage that asks runs ahead of the kernel, so the cycle goes with the read as its annotation.
Cycle TlmHost::read_at(Cycle cycle, std::uint32_t address, std::uint32_t words) {
    std::array<std::uint32_t, structure::kBurstWords> unused{};
    sc_core::sc_time delay = CoreClock::until(clock_.start_of(cycle));
    transport(tlm::TLM_READ_COMMAND, address, std::span(unused).first(words), delay);
    return std::max(first_cycle_from(delay), cycle);
}

}  // namespace ochre::model
