#include "model/chip/chip.hpp"

#include "model/chip/core.hpp"

namespace ochre::model {

Chip::Chip(const Options& options, Host& host)
    : host_(host),
      core_(std::make_unique<Core>(options, host)),
      registers_(options.config.memory.size_mib << 20, core_->command_checker()),
      platform_delays_(options.platform_delays) {}

Chip::~Chip() = default;

std::optional<std::uint32_t> Chip::read(std::uint32_t address, Cycle cycle) const {
    return registers_.read(address, core_->timed() ? cycle : 0);
}

bool Chip::post(std::uint32_t address, std::uint32_t value, Cycle cycle) {
    if (address == hw::host::kInjectStall && !core_->can_stall(hw::host::InjectStall::unpack(value))) {
        return false;
    }
    const std::size_t orders = registers_.orders.size();
    const bool exists = registers_.write(address, value, cycle);
    if (registers_.orders.size() == orders && address != hw::host::kInjectLostInterrupts) {
        core_->overhear({address, value});
    }
    // With the platform's delays a doorbell starts transfers, which must not be nested in the host's own.
    if (!running_ && !platform_delays_) {
        obey();
    }
    return exists;
}

bool Chip::write(std::uint32_t address, std::uint32_t value, Cycle delay) {
    const bool exists = post(address, value, now() + delay);
    while (!registers_.orders.empty()) {
        run();
    }
    return exists;
}

void Chip::obey() {
    for (std::deque<Order>& orders = registers_.orders; !orders.empty() && core_->obey(orders.front());) {
        orders.pop_front();
    }
}

void Chip::run(Cycle until) {
    running_ = true;
    obey();
    const Results results = core_->run(until);
    host_.wait_until(now());
    registers_.show(results);
    obey();
    running_ = false;
}

bool Chip::busy() const { return core_->busy() || !registers_.orders.empty(); }

Cycle Chip::now() const { return core_->now(); }

bool Chip::tells_draws() const { return core_->tells_draws(); }

Stats Chip::finish() { return core_->finish(); }

}  // namespace ochre::model
