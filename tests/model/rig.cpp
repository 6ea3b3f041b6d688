#include "tests/model/rig.hpp"

#include <cstring>
#include <systemc>

#include "model/chip/chip.hpp"
#include "replay/player.hpp"
#include "replay/trace.hpp"

namespace ochre::test {

Commands& Commands::raw(const Words& more) {
    words.insert(words.end(), more.begin(), more.end());
    return *this;
}

Commands& Commands::set(std::uint32_t address, const Words& values) {
    return raw({hw::packet::SetRegisters{address}.header(values.size())}).raw(values);
}

Commands& Commands::attribute(hw::Attribute slot, const std::vector<float>& components) {
    const auto count = static_cast<std::uint32_t>(components.size());
    raw({hw::packet::SetAttribute{slot, hw::ComponentType::kFloat32, count - 1}.header(count)});
    for (const float component : components) {
        words.push_back(std::bit_cast<std::uint32_t>(component));
    }
    return *this;
}

Commands& Commands::window(std::uint32_t width, std::uint32_t height) {
    const std::uint32_t pitch = hw::pitch_for(width, 2);
    set(hw::reg::kScissorMax, {hw::ScissorMax{width, height}.pack()});
    set(hw::reg::kColorControl, {hw::ColorControl{.targets = 1}.pack(), 0xFFFFFFFF, pitch});
    set(hw::reg::kDepthBase, {kDepthBase, pitch});
    return set(hw::reg::kDisplaySize, {hw::DisplaySize{width, height}.pack()});
}

Commands& Commands::fill(std::uint32_t color, std::uint32_t depth) {
    return set(hw::reg::kFillColor, {color, depth, 0});
}

Commands& Commands::triangle(float side, float z, const std::vector<float>& color) {
    attribute(hw::Attribute::kColor, color);
    raw({hw::packet::Begin{hw::Topology::kTriangles, true}.header()});
    attribute(hw::Attribute::kPosition, {0, 0, z});
    attribute(hw::Attribute::kPosition, {side, 0, z});
    attribute(hw::Attribute::kPosition, {0, side, z});
    return raw({hw::packet::End{}.header()});
}

struct Rig::Holder final : sc_core::sc_module, model::Host {
    Holder(const sc_core::sc_module_name& name, const model::Options& options, std::span<std::byte> bytes)
        : sc_module(name), ram(bytes), chip(options, *this) {}

    bool read(std::uint32_t address, std::span<std::uint32_t> words) override {
        const bool inside = address + words.size_bytes() <= ram.size();
        std::memcpy(words.data(), ram.data() + (inside ? address : 0), inside ? words.size_bytes() : 0);
        return inside;
    }

    bool write(std::uint32_t address, std::span<const std::uint32_t> words) override {
        const bool inside = address + words.size_bytes() <= ram.size();
        std::memcpy(ram.data() + (inside ? address : 0), words.data(), inside ? words.size_bytes() : 0);
        return inside;
    }

    std::span<std::byte> ram;
    model::Chip chip;
};

Rig::Rig(model::Options options, bool activity) {
    options.observer = &log;
    log.activity = activity;
    holder_ = std::make_unique<Holder>(sc_core::sc_gen_unique_name("rig"), options, ram_.bytes());
}

Rig::~Rig() = default;

std::uint32_t Rig::read_register(std::uint32_t address) {
    const std::optional<std::uint32_t> value = holder_->chip.read(address, holder_->chip.now());
    if (!value) {
        throw hw::DeviceError("the read was refused");
    }
    return *value;
}

void Rig::write_register(std::uint32_t address, std::uint32_t value) {
    if (!holder_->chip.write(address, value)) {
        throw hw::DeviceError("the write was refused");
    }
}

void Rig::take_turn() {
    if (turns_left == 0) {
        throw OutOfTurns();
    }
    --turns_left;
    holder_->chip.run();
}

void Rig::wait_for_interrupt() {
    while (!holder_->chip.interrupt()) {
        if (!holder_->chip.busy()) {
            throw hw::DeviceError("no interrupt will come");
        }
        take_turn();
    }
}

void Rig::open_ring(std::uint32_t words) {
    write_register(hw::host::kRingWords, words);
    write_register(hw::host::kInterruptEnable, hw::host::InterruptStatus{true, true}.pack());
}

void Rig::put(std::uint32_t address, const Words& words) {
    std::memcpy(&ram_.bytes()[address], words.data(), 4 * words.size());
}

void Rig::submit(const Commands& commands) {
    if (read_register(hw::host::kRingWords) == 0) {
        open_ring();
    }
    std::uint32_t place = read_register(hw::host::kRingWrite);
    for (const std::uint32_t word : commands.words) {
        put(4 * place, {word});
        place = (place + 1) % read_register(hw::host::kRingWords);
    }
    write_register(hw::host::kRingWrite, place);
}

void Rig::run_until_idle() {
    while (holder_->chip.busy()) {
        take_turn();
    }
}

void Rig::run(const Commands& commands) {
    submit(commands);
    run_until_idle();
}

void Rig::play(const std::filesystem::path& trace) {
    replay::Trace file(std::filesystem::path(OCHRE_TRACES) / trace);
    driver::Driver driver(*this);
    replay::Player player(driver);
    while (const replay::Call* call = file.next()) {
        player.play(*call);
    }
    player.finish();
    driver.finish();
}

model::Stats Rig::finish() { return holder_->chip.finish(); }

std::uint64_t counter(const model::Stats& stats, std::string_view block, std::string_view name) {
    for (const model::BlockStats& candidate : stats.blocks) {
        for (const model::Statistic& statistic : candidate.counters) {
            if (candidate.name == block && statistic.name == name) {
                return statistic.value;
            }
        }
    }
    throw std::out_of_range("no counter is named " + std::string(name));
}

}  // namespace ochre::test
