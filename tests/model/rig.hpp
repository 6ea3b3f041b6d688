// A chip, its host memory and a bare driver, without the SystemC kernel, so that one test can make several.
#pragma once

#include <bit>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "model/common/mapped_pages.hpp"
#include "model/common/options.hpp"
#include "spec/device_link.hpp"
#include "spec/layout.hpp"

namespace ochre::test {

using Words = std::vector<std::uint32_t>;

/// Keeps all that a run tells its observer.
struct Log final : model::Observer {
    bool wants_image(std::uint64_t) override { return pictures; }
    void frame_image(std::uint64_t, model::Image image) override { images.push_back(std::move(image.rgb)); }
    void frame_stats(std::uint64_t, const model::Stats& stats) override { frames.push_back(stats); }
    void pixel_history(std::uint64_t, const std::vector<model::Fragment>& all) override { history = all; }
    void warning(const std::string& message) override { warnings.push_back(message); }
    void fault(const model::FaultReport& fault) override { faults.push_back(fault); }
    void empty_draw(const model::EmptyDraw& draw) override { empty_draws.push_back(draw); }
    bool wants_activity() override { return activity; }
    void draw(const model::Draw& draw) override { draws.push_back(draw); }
    void sample(model::Cycle, const model::Stats& stats) override { samples.push_back(stats); }
    bool wants_detail(std::uint64_t) override { return activity; }
    void frame_detail(std::uint64_t, const model::FrameDetail& maps) override { detail = maps; }

    bool pictures = true;
    bool activity = false;
    std::vector<std::vector<std::uint8_t>> images;
    std::vector<model::Stats> frames;
    std::vector<model::Stats> samples;
    std::vector<model::Draw> draws;
    std::vector<model::Fragment> history;
    std::vector<std::string> warnings;
    std::vector<model::FaultReport> faults;
    std::vector<model::EmptyDraw> empty_draws;
    model::FrameDetail detail;
};

/// Builds packets.
struct Commands {
    Commands& raw(const Words& more);
    Commands& set(std::uint32_t address, const Words& values);
    Commands& fence(std::uint32_t value) { return raw({hw::packet::Fence{}.header(), value}); }
    Commands& mark(std::uint32_t tag) { return raw({hw::packet::Mark{}.header(), tag}); }
    Commands& swap() { return raw({hw::packet::Swap{}.header()}); }
    Commands& attribute(hw::Attribute slot, const std::vector<float>& components);

    /// Points the ROP and the display at an RGBA8888 surface at 0, with a z24s8 one at kDepthBase.
    Commands& window(std::uint32_t width, std::uint32_t height);
    Commands& fill(std::uint32_t color, std::uint32_t depth = 0);

    /// A window-space triangle with its right angle at the origin.
    Commands& triangle(float side, float z, const std::vector<float>& color);

    static constexpr std::uint32_t kDepthBase = 0x100000;
    Words words;
};

class Rig final : public hw::DeviceLink {
public:
    static constexpr std::uint32_t kHostBytes = 256 << 20;

    /// The rig's own log becomes the observer.
    explicit Rig(model::Options options = {}, bool activity = false);
    ~Rig() override;

    std::uint32_t read_register(std::uint32_t address) override;
    void write_register(std::uint32_t address, std::uint32_t value) override;
    std::span<std::byte> shared_memory() override { return ram_.bytes(); }
    void wait_for_interrupt() override;

    /// A ring at bus address 0.
    void open_ring(std::uint32_t words = 1 << 16);
    void put(std::uint32_t address, const Words& words);
    void submit(const Commands& commands);
    void run_until_idle();
    void run(const Commands& commands);
    hw::Fault fault() { return hw::host::Status::unpack(read_register(hw::host::kStatus)).fault; }

    /// Plays a file of traces/ through the GL driver.
    void play(const std::filesystem::path& trace);
    model::Stats finish();

    Log log;

    /// Bounds the work of a stream that is legal but long: the chip is run so many more times, and then this is thrown.
    struct OutOfTurns : std::exception {};
    std::uint64_t turns_left = UINT64_MAX;

private:
    struct Holder;

    void take_turn();

    model::MappedPages ram_{kHostBytes};
    std::unique_ptr<Holder> holder_;
};

std::uint64_t counter(const model::Stats& stats, std::string_view block, std::string_view name);

}  // namespace ochre::test
