#include "tests/rtl/bench.hpp"

#include <cstring>
#include <utility>

#include "cosim/compile/cache.hpp"
#include "settings/load.hpp"
#include "settings/rtl.hpp"

namespace ochre::test {

std::vector<std::string> built_configs() { return {OCHRE_BUILT_CONFIGS}; }

cosim::CheckOptions bench_options(const std::string& config) {
    cosim::CheckOptions options;
    const model::Config loaded = settings::load(config, {});
    for (const model::Setting& setting : model::settings()) {
        if (settings::is_parameter(setting.key)) setting.set(options.config, setting.get(loaded));
    }
    setenv("OCHRE_CACHE_DIR", OCHRE_TEST_CACHE, 1);
    cosim::BuildWatcher silent;
    options.harness = cosim::load_rtl(options.config, cosim::Tracing::kOff, silent);
    options.config.memory.size_mib = 32;
    options.config.core.clock_mhz = 20;
    options.config.memory.clock_mhz = 40;
    options.config.host_bus.megabytes_per_second = 100;
    options.config.display.refresh_hz = 1000;
    return options;
}

Bench::Bench(const cosim::CheckOptions& options, std::uint32_t seed) : check(options), random_(seed) { start(); }

void Bench::start() {
    check.write_register(hw::host::kRingBase, kRingBase);
    check.write_register(hw::host::kRingWords, kRingWords);
    check.write_register(hw::host::kInterruptEnable, hw::host::InterruptStatus{.fence = true, .fault = true}.pack());
    write_ = 0;
    free_ = kRingWords - 1;
}

void Bench::put(std::uint32_t address, std::uint32_t word) {
    std::memcpy(&check.shared_memory()[address], &word, sizeof word);
}

std::uint32_t Bench::send(const Words& words) {
    const std::uint32_t address = buffer_start_ ? buffer_end_ : kRingBase + 4 * write_;
    if (buffer_start_) {
        for (const std::uint32_t word : words) put(std::exchange(buffer_end_, buffer_end_ + 4), word);
        return address;
    }
    if (words.size() > free_) settle();
    for (const std::uint32_t word : words) {
        put(kRingBase + 4 * write_, word);
        write_ = (write_ + 1) % kRingWords;
        wraps_ += write_ == 0 ? 1 : 0;
        // Often in the middle of a packet, which the chip must then leave alone.
        if (random_() % 4096 == 0) {
            ring(write_);
            check.settle();
        }
    }
    free_ -= words.size();
    return address;
}

void Bench::begin_buffer() { buffer_start_ = buffer_end_; }

void Bench::call_buffer() {
    const std::uint32_t start = std::exchange(buffer_start_, std::nullopt).value_or(buffer_end_);
    send({hw::packet::Call{}.header(), start, (buffer_end_ - start) / 4});
}

void Bench::settle() {
    ring(write_);
    check.settle();
    free_ = kRingWords - 1;
}

cosim::CheckResult Bench::finish() {
    settle();
    check.finish();
    return check.result();
}

}  // namespace ochre::test
