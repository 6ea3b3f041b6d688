// A plugin in which a clocked SystemC module stands in for color_conv. It has one converter where the chip has four, so
// an attribute of integers takes a cycle for each component. Is that enough?
//
//   ochre run game.trace --plugin narrow_color_conv.so
//   ochre cosim game.trace --plugin narrow_color_conv.so
#include <bit>

#include "model/clocked_stage.hpp"
#include "spec/layout.hpp"

namespace {

namespace hw = ochre::hw;
using namespace ochre::extension;

/// The places of the fields, which the streams `raw` and `converted` have alike.
struct Fields {
    std::size_t kind;
    std::size_t address;
    std::size_t words;
};

constexpr std::uint32_t kAttribute = 1;  ///< A value of `kind`.

/// One component as a float: colors and normals are scaled to 1, and other integers keep their value.
float component_of(hw::VertexLayout layout, const std::uint32_t* words, std::uint32_t number) {
    const std::uint32_t bits = 8 << hw::bytes_log2(layout.type);
    const std::uint32_t at_top = words[number * bits / 32] >> (number * bits % 32) << (32 - bits);
    const bool is_signed = layout.type == hw::ComponentType::kInt8 || layout.type == hw::ComponentType::kInt16 ||
                           layout.type == hw::ComponentType::kInt32;
    const long double value = is_signed ? std::int64_t{static_cast<std::int32_t>(at_top)} >> (32 - bits)
                                        : std::int64_t{at_top} >> (32 - bits);
    const bool scaled = layout.slot == hw::Attribute::kNormal || layout.slot == hw::Attribute::kColor ||
                        layout.slot == hw::Attribute::kSecondaryColor;
    const long double largest = ~0U >> (32 - bits);
    return static_cast<float>(!scaled ? value : is_signed ? (2 * value + 1) / largest : value / largest);
}

class NarrowColorConv final : public sc_core::sc_module {
public:
    sc_core::sc_in<bool> clock{"clock"};
    sc_core::sc_in<bool> reset{"reset"};
    sc_core::sc_in<bool> in_valid{"in_valid"};
    sc_core::sc_out<bool> in_ready{"in_ready"};
    sc_core::sc_in<Token> in_token{"in_token"};
    sc_core::sc_out<bool> out_valid{"out_valid"};
    sc_core::sc_in<bool> out_ready{"out_ready"};
    sc_core::sc_out<Token> out_token{"out_token"};
    sc_core::sc_out<bool> working{"working"};

    sc_core::sc_signal<bool> full{"full"};
    sc_core::sc_signal<std::uint32_t> components_left{"components_left"};

    /// Floats, pixels and registers take one cycle, and go through `others`.
    Arithmetic others;

    NarrowColorConv(const sc_core::sc_module_name& name, Fields fields, std::uint64_t& components)
        : sc_module(name), fields_(fields), components_(components) {
        SC_HAS_PROCESS(NarrowColorConv);
        SC_METHOD(at_edge);
        sensitive << clock.pos();
        dont_initialize();
        SC_METHOD(drive_handshakes);
        sensitive << full << components_left << out_ready;
    }

private:
    void drive_handshakes() {
        const bool done = full.read() && components_left.read() == 0;
        out_valid.write(done);
        in_ready.write(!full.read() || (done && out_ready.read()));
        working.write(components_left.read() != 0);
    }

    void at_edge() {
        if (reset.read()) {
            full.write(false);
            components_left.write(0);
        } else if (components_left.read() != 0) {
            convert(layout_.last_component + 1 - components_left.read());
        } else if (in_valid.read() && in_ready.read()) {
            accept(in_token.read());
        } else if (out_ready.read()) {
            full.write(false);
        }
    }

    void accept(const Token& token) {
        layout_ = hw::VertexLayout::unpack(token[fields_.address] << 12);
        if (token[fields_.kind] != kAttribute || layout_.type == hw::ComponentType::kFloat32) {
            const std::vector<Token> results = others(token);
            full.write(!results.empty());  // A write to one of the block's own registers ends here.
            if (!results.empty()) out_token.write(results.front());
            return;
        }
        source_ = result_ = token;
        result_[fields_.address] = static_cast<std::uint32_t>(layout_.slot);
        for (std::uint32_t i = 0; i < 4; ++i) set_component(i, i == 3 ? 1 : 0);
        full.write(true);
        convert(0);
    }

    void convert(std::uint32_t number) {
        set_component(number, component_of(layout_, &source_[fields_.words], number));
        out_token.write(result_);
        components_left.write(layout_.last_component - number);
        ++components_;
    }

    void set_component(std::uint32_t number, float value) {
        result_[fields_.words + number] = std::bit_cast<std::uint32_t>(value);
    }

    Fields fields_;
    std::uint64_t& components_;
    hw::VertexLayout layout_;
    Token source_;
    Token result_;
};

/// Wires the module into the chip.
class Plugin final : public Extension {
public:
    void attach(Backplane& chip) override {
        chip_ = &chip;
        const Streams streams = chip.replace("color_conv");
        wires_ = std::make_unique<ClockedStage>(chip, streams, "color_conv", "convert");
        module_ = std::make_unique<NarrowColorConv>(
            "narrow_color_conv",
            Fields{chip.place("raw", "kind"), chip.place("raw", "address"), chip.place("raw", "words")},
            chip.add_counter("color_conv", "components", "components", "Integers through the one converter"));
        module_->others = chip.stock_arithmetic("color_conv");

        module_->clock(wires_->clock);
        module_->reset(wires_->reset);
        module_->in_valid(wires_->in_valid);
        module_->in_ready(wires_->in_ready);
        module_->in_token(wires_->in_token);
        module_->out_valid(wires_->out_valid);
        module_->out_ready(wires_->out_ready);
        module_->out_token(wires_->out_token);
        module_->working(wires_->working);
        wires_->show("components_left", module_->components_left, 2);
    }

    void clock(Cycle now) override { wires_->run_cycle(now); }
    bool idle() const override { return wires_->idle(!module_->full.read()); }

    void reset() override {
        wires_->request_reset();
        module_->others = chip_->stock_arithmetic("color_conv");
    }

private:
    Backplane* chip_ = nullptr;
    std::unique_ptr<ClockedStage> wires_;
    std::unique_ptr<NarrowColorConv> module_;
};

}  // namespace

OCHRE_PLUGIN(Plugin)
