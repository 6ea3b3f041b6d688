// Code that replaces and joins blocks through model/extension.hpp.
#include "model/extension.hpp"

#include <gmock/gmock.h>

#include <deque>

#include "tests/model/rig.hpp"

namespace ochre::test {
namespace {

using namespace extension;
using testing::HasSubstr;
using testing::ThrowsMessage;

struct Lambda final : Extension {
    explicit Lambda(std::function<void(Backplane&)> attaches) : on_attach(std::move(attaches)) {}
    void attach(Backplane& chip) override { on_attach(chip); }
    void clock(Cycle now) override { on_clock(now); }

    std::function<void(Backplane&)> on_attach;
    std::function<void(Cycle)> on_clock = [](Cycle) {};
};

/// Takes a token every so many cycles, and sends one each cycle.
class Relay final : public Extension {
public:
    /// Replaces a block with its stock arithmetic, or else is inserted into the stream of that name.
    Relay(std::string_view place, bool replaces, Cycle cycles = 1)
        : place_(place), replaces_(replaces), cycles_(cycles) {}

    void attach(Backplane& chip) override {
        const std::string block = replaces_ ? place_ : "after_" + place_;
        const Streams streams = replaces_ ? chip.replace(place_) : chip.insert(place_, block, 2);
        in_ = &streams.in;
        out_ = &streams.out;
        if (replaces_) arithmetic_ = chip.stock_arithmetic(place_);
        stage_ = &chip.add_stage(block, "relay");
        tokens_ = &chip.add_counter(block, "tokens", "tokens", "Taken");
    }

    void clock(Cycle now) override {
        if (const Token* token = held_.empty() && now >= free_ ? in_->front(now) : nullptr) {
            std::ranges::copy(arithmetic_(*token), std::back_inserter(held_));
            in_->take(now);
            stage_->busy(now, cycles_);
            free_ = now + cycles_;
            ++*tokens_;
        }
        if (!held_.empty() && out_->has_room(now)) {
            out_->send(now, held_.front());
            held_.pop_front();
        }
    }

    bool idle() const override { return held_.empty(); }

private:
    std::string place_;
    bool replaces_;
    Cycle cycles_;
    Arithmetic arithmetic_ = [](const Token& token) { return std::vector{token}; };
    Input* in_ = nullptr;
    Output* out_ = nullptr;
    Stage* stage_ = nullptr;
    std::uint64_t* tokens_ = nullptr;
    std::deque<Token> held_;
    Cycle free_ = 0;
};

/// A texture, and triangles that reach beyond the window on every side.
Commands scene() {
    Commands commands = Commands().window(32, 32).set(hw::reg::kColorBase, {0x4000}).fill(0xFF804020);
    commands.set(hw::reg::kColorBase, {0}).raw({hw::packet::Sync{.textures = true}.header()}).fill(0x11223344);
    commands.set(hw::reg::kTextureLevelBase, {0x4000})
        .set(hw::reg::kTextureControl, {hw::TextureControl{.enable = true}.pack()})
        .triangle(20, 0, {1, 0.5F, 1, 1})
        .set(hw::reg::kTextureControl, {0});
    commands.attribute(hw::Attribute::kColor, {0, 1, 0, 1})
        .raw({hw::packet::Begin{hw::Topology::kTriangles, true}.header()})
        .attribute(hw::Attribute::kPosition, {-9, 25})
        .attribute(hw::Attribute::kPosition, {40, -3})
        .attribute(hw::Attribute::kPosition, {30, 50});
    return commands.raw({hw::packet::End{}.header()}).swap();
}

Log draw(std::vector<Extension*> extensions, const model::Config& config = {}) {
    Rig rig({.config = config, .extensions = std::move(extensions)});
    rig.run(scene());
    EXPECT_EQ(rig.fault(), hw::Fault::kNone);
    return rig.log;
}

void expect_stock_picture(const Log& log) {
    const Log stock = draw({});
    EXPECT_TRUE(log.images == stock.images);
    EXPECT_EQ(log.frames.at(0).primitives, 2);
    EXPECT_EQ(log.frames.at(0).fragments, stock.frames.at(0).fragments);
    EXPECT_EQ(log.frames.at(0).pixels, 2 * 32 * 32);
}

TEST(Extension, EachBlockCanBeReplaced) {
    for (const char* block : {"color_conv", "rasterizer", "texture", "rop"}) {
        SCOPED_TRACE(block);
        Relay relay(block, true);
        const Log log = draw({&relay});
        expect_stock_picture(log);
        const model::BlockStats& stats = *std::ranges::find(log.frames[0].blocks, block, &model::BlockStats::name);
        EXPECT_TRUE(stats.in_extension);
        ASSERT_EQ(stats.counters.size(), 1) << "none of the model's, which would be zeros";
        EXPECT_EQ(stats.activity().busy, stats.counters[0].value);
    }
}

TEST(Extension, ABlockInAnyStreamSetsThePace) {
    constexpr Cycle kCycles = 50;
    for (const std::string stream : {"raw", "converted", "primitives", "quads", "shaded"}) {
        SCOPED_TRACE(stream);
        Relay relay(stream, false, kCycles);
        const Log log = draw({&relay});
        expect_stock_picture(log);
        const std::uint64_t tokens = counter(log.frames[0], "after_" + stream, "tokens");
        EXPECT_GT(tokens, 10);
        EXPECT_GE(log.frames[0].cycles, (tokens - 1) * kCycles);
    }
}

TEST(Extension, SeveralWorkTogetherInAnyOrder) {
    Relay rasterizer("rasterizer", true);
    Relay before("primitives", false);
    Relay after("quads", false);
    Relay texture("texture", true);
    Relay rop("rop", true);
    expect_stock_picture(draw({&rasterizer, &before, &after, &rop, &texture}));
}

TEST(Extension, AReplacedBlockReadsMemoryInTheDramsTime) {
    Relay relay("texture", true);
    std::vector<Cycle> answered;
    std::uint32_t asked = 0;
    Lambda reader([&](Backplane& chip) {
        relay.attach(chip);
        reader.on_clock = [&, port = chip.memory_port("texture_reads")](Cycle now) {
            relay.clock(now);
            if (asked < 20 && port.out.has_room(now)) port.out.send(now, {asked++});
            if (now >= 50 && port.in.front(now) != nullptr) {
                port.in.take(now);
                answered.push_back(now);
            }
            if (now == 49) {
                EXPECT_EQ(asked, model::Config{}.texture.max_misses) << "as many as there is room to answer";
            }
        };
    });
    EXPECT_EQ(counter(draw({&reader}).frames.at(0), "memory", "texture_lines"), 20);
    ASSERT_EQ(answered.size(), 20);
    EXPECT_GT(answered[16], 50 + model::Config{}.memory.latency_cycles);
}

TEST(Extension, AWatcherChangesNoCycle) {
    std::uint64_t fragments = 0;
    Lambda watcher([&](Backplane& chip) {
        const auto count = [&fragments, control = chip.place("quads", "is_control"),
                            mask = chip.place("quads", "mask")](Cycle offered, Cycle taken, const Token& token) {
            EXPECT_LE(offered, taken);
            fragments += token[control] == 0 ? std::popcount(token[mask]) : 0;
        };
        chip.watch("quads", count);
    });
    const model::Stats stats = draw({&watcher}).frames.at(0);
    EXPECT_EQ(stats.cycles, draw({}).frames.at(0).cycles);
    EXPECT_EQ(fragments, stats.fragments + stats.pixels);
}

/// Round-robin, as the cache does by itself.
struct InTurn final : Extension, ReplacementPolicy {
    void attach(Backplane& chip) override {
        shape = chip.set_texture_replacement(*this);
        emptied(0);
    }
    std::uint32_t victim(Cycle, std::uint32_t set) override { return turns.at(set)++ % shape.ways; }
    void used(Cycle, std::uint32_t set, std::uint32_t way) override { uses += set < shape.sets && way < shape.ways; }
    void emptied(Cycle) override { turns.assign(shape.sets, 0); }

    Shape shape{};
    std::vector<std::uint32_t> turns;
    std::uint64_t uses = 0;
};

TEST(Extension, APolicyHearsOfEveryLineAndChoosesEveryVictim) {
    const auto play = [](std::vector<Extension*> extensions) {
        model::Options options{.extensions = std::move(extensions)};
        options.config.texture.cache_kib = 2;
        Rig rig(options);
        rig.play("dusk.gl");
        return rig.finish();
    };
    InTurn policy;
    const model::Stats stats = play({&policy});
    const model::Stats stock = play({});
    EXPECT_EQ(policy.shape.sets, 2048 / 64 / 4);
    EXPECT_EQ(stats.cycles, stock.cycles);
    EXPECT_EQ(policy.uses, counter(stock, "texture", "cache_hits") + counter(stock, "texture", "cache_misses"));
}

TEST(Extension, TheWatchdogNamesTheQueueBeforeOneThatHangs) {
    Lambda stuck([](Backplane& chip) { chip.insert("quads", "stuck", 2); });
    Rig rig({.extensions = {&stuck}});
    rig.run(scene());
    EXPECT_EQ(rig.fault(), hw::Fault::kHang);
    EXPECT_THAT(rig.log.warnings, testing::ElementsAre(HasSubstr("stuck in rasterizer.out")));
}

TEST(Extension, MistakesAreNamed) {
    const auto refuses = [](const std::function<void(Backplane&)>& attach, const std::string& message,
                            const model::Config& config = {}) {
        Lambda extension(attach);
        EXPECT_THAT([&] { draw({&extension}, config); }, ThrowsMessage<std::logic_error>(HasSubstr(message)));
    };
    refuses([](Backplane& chip) { chip.replace("memory"); }, "expected color_conv, rasterizer, texture, rop");
    refuses([](Backplane& chip) { chip.replace("rop"), chip.replace("rop"); }, "rop is replaced twice");
    refuses([](Backplane& chip) { chip.insert("quad", "mine", 2); }, "'quad' is no stream");
    refuses([](Backplane& chip) { chip.insert("quads", "rop", 2); }, "has a block named 'rop' already");
    refuses([](Backplane& chip) { chip.insert("quads", "mine", 0); }, "a depth of 0");
    refuses([](Backplane& chip) { chip.place("raw", "word"); }, "no field 'word'; it has kind, address, words");
    refuses([](Backplane& chip) { chip.memory_port("depth_reads"); }, "a port of rop; replace that first");
    refuses([](Backplane& chip) { chip.add_stage("My block", "s"); }, "'My block' is not a name");
    refuses([](Backplane& chip) { chip.add_counter("texture", "samples", "", ""); }, "named 'samples' already");
    model::Config fast_clear;
    fast_clear.rop.fast_clear = true;
    refuses([](Backplane& chip) { chip.replace("rop"); }, "with rop.fast_clear", fast_clear);

    Lambda greedy([&](Backplane& chip) {
        greedy.on_clock = [streams = chip.replace("rop")](Cycle now) { streams.in.take(now); };
    });
    EXPECT_THAT([&] { draw({&greedy}); }, ThrowsMessage<std::logic_error>(HasSubstr("shaded, which offers nothing")));
}

}  // namespace
}  // namespace ochre::test
