// Writes a VCD from changes that arrive out of order. One unit of its time is one core cycle.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/common/options.hpp"

namespace ochre::model {

class Waveform {
public:
    /// `blocks` names the scopes to keep; all if empty.
    Waveform(std::ostream& out, Range cycles, std::vector<std::string> blocks);

    /// Returns the signal's number, or nothing if its scope is left out. All come before the first flush.
    std::optional<std::uint32_t> declare(std::string_view scope, std::string name, std::uint32_t bits);

    /// Of two changes for one cycle, the later call wins.
    void set(std::uint32_t signal, Cycle cycle, std::uint64_t value) { record({cycle, value, signal, false}); }
    void add(std::uint32_t signal, Cycle cycle, std::uint64_t amount) { record({cycle, amount, signal, true}); }

    /// Writes all that is before `cycle`. No change may come for those cycles afterward.
    void flush(Cycle cycle);

    /// Whether enough has gathered since the last flush for another to be worth its sort.
    bool wants_flush() const { return changes_.size() > 2 * kept_ + 4096; }

    /// Writes all up to `cycle` and ends the file there.
    void finish(Cycle cycle);

    Range& window() { return window_; }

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
    };

    void record(const Change& change) {
        if (change.cycle < window_.end) {
            changes_.push_back(change);
        }
    }

    void start(Cycle cycle);
    void write_value(Signal& signal);

    std::ostream& out_;
    Range window_;
    std::vector<std::string> blocks_;
    std::vector<Signal> signals_;
    std::vector<Change> changes_;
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
