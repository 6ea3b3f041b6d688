// Writes a VCD from changes that arrive out of order. One unit of its time is one core cycle.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/common/options.hpp"

namespace ochre::model {

/// The cycles that lie both in a range of cycles and in a range of frames, as far as the frames so far tell.
class Window : public Range {
public:
    explicit Window(Range cycles, Range frames = {});

    void begin_frame(std::uint64_t frame, Cycle start);

private:
    Cycle earliest_;
    Range frames_;
};

class Waveform {
public:
    /// `blocks` names the scopes to keep; all if empty. Each write to `out` is of whole lines.
    Waveform(std::ostream& out, Window window, std::vector<std::string> blocks);

    /// Returns the signal's number, or nothing if its scope is left out. All come before the first flush. Throws
    /// std::invalid_argument if the scope has a signal of that name.
    std::optional<std::uint32_t> declare(std::string_view scope, std::string name, std::uint32_t bits);

    /// Goes before the names of the signals that are declared from now on.
    void set_prefix(std::string prefix) { prefix_ = std::move(prefix); }

    /// Gives a declared signal a new number. Changes under its old one are no longer written.
    std::optional<std::uint32_t> take_over(std::string_view scope, std::string_view name);

    /// Leaves out the signals that a scope has so far, except one.
    void drop_all_but(std::string_view scope, std::string_view kept);

    /// One of `blocks` that has no signal, if there is any.
    std::optional<std::string> unknown_block() const;

    /// Of two changes for one cycle, the later call wins.
    void set(std::uint32_t signal, Cycle cycle, std::uint64_t value) { record({cycle, value, signal, false}); }
    void add(std::uint32_t signal, Cycle cycle, std::uint64_t amount) { record({cycle, amount, signal, true}); }

    /// Writes all that is before `cycle`. No change may come for those cycles afterward.
    void flush(Cycle cycle);

    /// Whether enough has gathered since the last flush for another to be worth its sort.
    bool wants_flush() const { return changes_.size() > 2 * kept_ + 4096; }

    /// Writes all up to `cycle` and ends the file there. If the window has no cycle of the run, the file has only one
    /// time: where the window would have begun, or else `cycle`.
    void finish(Cycle cycle);

    Window& window() { return window_; }

private:
    struct Change {
        Cycle cycle;
        std::uint64_t value;
        std::uint32_t signal;
        bool relative;
    };

    struct Signal {
        std::string scope;
        std::string name;
        std::uint32_t bits;
        std::string code;
        std::uint64_t value = 0;
        std::uint64_t written = 0;
        bool dropped = false;
    };

    void record(const Change& change) {
        if (change.cycle < window_.end) {
            changes_.push_back(change);
        }
    }

    Signal* find(std::string_view scope, std::string_view name);
    void start(Cycle cycle);
    void write_value(Signal& signal);

    std::ostream& out_;
    Window window_;
    std::vector<std::string> blocks_;
    std::vector<Signal> signals_;
    std::vector<Change> changes_;
    std::string prefix_;
    std::string text_;
    std::size_t kept_ = 0;
    bool started_ = false;
    Cycle last_written_ = 0;
};

/// One signal of a waveform, or nothing when there is none: then it costs a test.
class Probe {
public:
    Probe() = default;
    Probe(Waveform* waveform, std::string_view scope, std::string name, std::uint32_t bits);

    /// Drives a signal in the place of the probe that declared it.
    static Probe take_over(Waveform* waveform, std::string_view scope, std::string_view name);

    explicit operator bool() const { return waveform_ != nullptr; }

    void set(Cycle cycle, std::uint64_t value) const {
        if (waveform_ != nullptr) [[unlikely]] {
            record(cycle, value, false);
        }
    }

    void add(Cycle cycle, std::int64_t amount) const {
        if (waveform_ != nullptr) [[unlikely]] {
            record(cycle, static_cast<std::uint64_t>(amount), true);
        }
    }

    /// High for one cycle.
    void pulse(Cycle cycle) const {
        set(cycle, 1);
        set(cycle + 1, 0);
    }

private:
    void record(Cycle cycle, std::uint64_t value, bool relative) const;

    Waveform* waveform_ = nullptr;
    std::uint32_t signal_ = 0;
};

}  // namespace ochre::model
