// Puts model::Device in a platform, with every option set and every call of the observer overridden. The chip fills 16
// by 16 pixels, draws a square of 8 by 8 over them, copies them to the host and shows them.
#include <bit>
#include <cstring>
#include <sstream>

#include "check.h"
#include "model/device.hpp"
#include "spec/layout.hpp"

namespace {

namespace hw = ochre::hw;
namespace model = ochre::model;
using Payload = tlm::tlm_generic_payload;

constexpr std::uint32_t kSide = 16;
constexpr std::uint32_t kReadback = 0x1000;
constexpr std::uint32_t kBlue = 0xFFFF0000;
constexpr std::uint32_t kOchre = 0xFF2277CC;
constexpr std::uint32_t kSquareTag = 7;

/// Overrides only what it must.
struct Blind final : model::Observer {
    bool wants_image(std::uint64_t) override { return false; }
    void frame_image(std::uint64_t, model::Image) override {}
    void frame_stats(std::uint64_t, const model::Stats& stats) override { sum += stats; }

    model::Stats sum;
};

struct Watcher final : model::Observer {
    bool wants_image(std::uint64_t) override { return true; }
    void frame_image(std::uint64_t, model::Image shown) override { image = std::move(shown); }
    void frame_stats(std::uint64_t, const model::Stats& stats) override { sum += stats; }
    void pixel_history(std::uint64_t, const std::vector<model::Fragment>& fragments) override { history = fragments; }
    void warning(const std::string& message) override { warnings += message; }
    bool wants_activity() override { return true; }
    void draw(const model::Draw& ended) override {
        if (ended.tag == kSquareTag) square = ended;
    }
    void sample(model::Cycle, const model::Stats&) override { ++samples; }
    bool wants_detail(std::uint64_t) override { return true; }
    void frame_detail(std::uint64_t, const model::FrameDetail& maps) override { detail = maps; }

    model::Image image;
    model::Stats sum;
    std::vector<model::Fragment> history;
    std::string warnings;
    model::Draw square;
    int samples = 0;
    model::FrameDetail detail;
};

class Host final : public sc_core::sc_module {
public:
    Host(const sc_core::sc_module_name& name, model::Device& chip) : sc_module(name) {
        registers_.bind(chip.registers);
        chip.host_memory.bind(memory_);
        chip.interrupt.bind(interrupt_);
        memory_.register_b_transport(this, &Host::access_memory);
        SC_HAS_PROCESS(Host);
        SC_THREAD(run);
    }

    std::uint32_t pixel(std::uint32_t x, std::uint32_t y) const {
        return ram_[(kReadback + hw::pixel_offset(x, y, hw::pitch_for(kSide, 2), 2)) / 4];
    }

private:
    void run() {
        set(hw::reg::kScissorMax, {hw::ScissorMax{kSide, kSide}.pack()});
        set(hw::reg::kColorControl, {hw::ColorControl{.targets = 1, .format = hw::Format::kRgba8888}.pack(), 0xFFFFFFFF,
                                     hw::pitch_for(kSide, hw::bytes_log2(hw::Format::kRgba8888))});
        set(hw::reg::kFillColor, {kBlue, 0, 0});
        send({hw::packet::Mark{}.header(), kSquareTag});
        send({hw::packet::SetAttribute{hw::Attribute::kColor, hw::ComponentType::kUint8, 3}.header(1), kOchre});
        send({hw::packet::Begin{.topology = hw::Topology::kQuads, .window_space = true}.header()});
        for (const auto [x, y] : {std::array{0.0F, 0.0F}, {8.0F, 0.0F}, {8.0F, 8.0F}, {0.0F, 8.0F}}) {
            send({hw::packet::SetAttribute{hw::Attribute::kPosition, hw::ComponentType::kFloat32, 1}.header(2),
                  std::bit_cast<std::uint32_t>(x), std::bit_cast<std::uint32_t>(y)});
        }
        send({hw::packet::End{}.header(), hw::packet::Sync{}.header()});
        send({hw::packet::Download{}.header(), 0, kReadback, hw::surface_bytes(kSide, kSide, 2) / hw::kLineBytes});
        set(hw::reg::kDisplaySize, {hw::DisplaySize{kSide, kSide}.pack()});
        send({hw::packet::Swap{}.header(), hw::packet::Fence{}.header(), 1});

        CHECK(transfer(tlm::TLM_READ_COMMAND, hw::host::kId) == hw::kChipId);
        transfer(tlm::TLM_WRITE_COMMAND, hw::host::kRingWords, 256);
        transfer(tlm::TLM_WRITE_COMMAND, hw::host::kInterruptEnable, hw::host::InterruptStatus{true, true}.pack());
        transfer(tlm::TLM_WRITE_COMMAND, hw::host::kRingWrite, words_);
        while (!interrupt_.read()) wait(interrupt_.posedge_event());
        CHECK(hw::host::Status::unpack(transfer(tlm::TLM_READ_COMMAND, hw::host::kStatus)).fault == hw::Fault::kNone);
        CHECK(transfer(tlm::TLM_READ_COMMAND, hw::host::kFenceDone) == 1);
    }

    void send(const std::vector<std::uint32_t>& words) {
        for (const std::uint32_t word : words) ram_[words_++] = word;
    }

    void set(std::uint32_t address, const std::vector<std::uint32_t>& values) {
        send({hw::packet::SetRegisters{address}.header(values.size())});
        send(values);
    }

    std::uint32_t transfer(tlm::tlm_command command, std::uint32_t address, std::uint32_t word = 0) {
        Payload payload;
        payload.set_command(command);
        payload.set_address(address);
        payload.set_data_ptr(reinterpret_cast<unsigned char*>(&word));
        payload.set_data_length(sizeof word);
        payload.set_streaming_width(sizeof word);
        sc_core::sc_time delay;
        registers_->b_transport(payload, delay);
        CHECK(payload.is_response_ok());
        wait(delay);
        return word;
    }

    void access_memory(Payload& payload, sc_core::sc_time&) {
        CHECK(payload.get_address() + payload.get_data_length() <= sizeof ram_);
        unsigned char* cell = reinterpret_cast<unsigned char*>(ram_.data()) + payload.get_address();
        unsigned char* data = payload.get_data_ptr();
        std::memcpy(payload.is_read() ? data : cell, payload.is_read() ? cell : data, payload.get_data_length());
        payload.set_response_status(tlm::TLM_OK_RESPONSE);
    }

    tlm_utils::simple_initiator_socket<Host> registers_{"registers"};
    tlm_utils::simple_target_socket<Host> memory_{"memory"};
    sc_core::sc_signal<bool> interrupt_{"interrupt"};
    std::array<std::uint32_t, 2048> ram_{};
    std::uint32_t words_ = 0;
};

void check_figures(const model::Stats& stats) {
    CHECK(stats.vertices == 4 && stats.fragments == 8 * 8 && stats.pixels == kSide * kSide);
    CHECK(stats.cycles > 0 && stats.bottleneck() != nullptr && stats.blocks.size() == model::kBlockNames.size());
    for (std::size_t i = 0; i < stats.blocks.size(); ++i) {
        const model::Activity activity = stats.blocks[i].activity();
        CHECK(stats.blocks[i].name == model::kBlockNames[i]);
        CHECK(activity.busy + activity.starved + activity.blocked == stats.cycles);
    }
}

}  // namespace

int sc_main(int /*argc*/, char** /*argv*/) {
    Watcher watcher;
    std::ostringstream waveform;
    model::Options options{.config = {.core = {.clock_mhz = 250}},
                           .mode = model::Mode::kTimed,
                           .observer = &watcher,
                           .splice = nullptr,
                           .pixel = model::PixelPlace{2, 13},
                           .check = true,
                           .vcd = &waveform,
                           .vcd_cycles = {0, 1000},
                           .vcd_frames = {0, 1},
                           .vcd_blocks = {"rop"},
                           .first_timed_frame = 0};
    model::Device timed("timed", options);
    Blind blind;
    model::Device functional("functional", {model::Config{}, model::Mode::kFunctional, &blind});
    Host timed_host("timed_host", timed);
    Host functional_host("functional_host", functional);
    sc_core::sc_start();

    for (const Host* host : {&timed_host, &functional_host}) {
        CHECK(host->pixel(2, 2) == kOchre && host->pixel(9, 2) == kBlue);
    }
    CHECK(functional.finish().fragments == 8 * 8 && blind.sum.fragments == 8 * 8 && blind.sum.cycles == 0);
    check_figures(timed.finish());
    check_figures(watcher.sum);

    constexpr std::uint32_t kInSquare = 13 * kSide + 2;  // Images have the top row first.
    CHECK(watcher.image.width == kSide && watcher.image.height == kSide && watcher.image.rgb[3 * kInSquare] == 0xCC);
    CHECK(watcher.detail.overdraw[kInSquare] == 1 && watcher.detail.overdraw[0] == 0);
    CHECK(watcher.history.size() == 2 && watcher.history[0].image && watcher.history[1].tag == kSquareTag);
    CHECK(watcher.history[1].fate == model::Fragment::Fate::kPassed && watcher.history[1].color_after == kOchre);
    CHECK(watcher.square.passed == 8 * 8 && watcher.square.begin < watcher.square.end);
    CHECK(watcher.samples > 0 && watcher.warnings.empty());
    CHECK(waveform.str().find("$scope module rop") != std::string::npos);
    return 0;
}
