#include "model/timing/waveform.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <ostream>
#include <stdexcept>
#include <utility>

namespace ochre::model {
namespace {

/// VCD names signals by strings of the printable characters.
std::string identifier(std::size_t number) {
    constexpr std::size_t kPrintable = '~' - '!' + 1;
    std::string code;
    do {
        code += static_cast<char>('!' + number % kPrintable);
        number /= kPrintable;
    } while (number != 0);
    return code;
}

constexpr Cycle kNotYetKnown = Range{}.end;

}  // namespace

Window::Window(Range cycles, Range frames)
    : Range{frames.begin == 0 ? cycles.begin : kNotYetKnown, cycles.end}, earliest_(cycles.begin), frames_(frames) {}

void Window::begin_frame(std::uint64_t frame, Cycle start) {
    if (begin == kNotYetKnown && frame >= frames_.begin) {
        begin = std::max(earliest_, start);
    }
    if (frame >= frames_.end) {
        end = std::min(end, start);
    }
}

Probe::Probe(Waveform* waveform, std::string_view scope, std::string name, std::uint32_t bits) {
    if (const auto signal = waveform != nullptr ? waveform->declare(scope, std::move(name), bits) : std::nullopt) {
        waveform_ = waveform;
        signal_ = *signal;
    }
}

Probe Probe::take_over(Waveform* waveform, std::string_view scope, std::string_view name) {
    Probe probe;
    if (const auto signal = waveform != nullptr ? waveform->take_over(scope, name) : std::nullopt) {
        probe.waveform_ = waveform;
        probe.signal_ = *signal;
    }
    return probe;
}

void Probe::record(Cycle cycle, std::uint64_t value, bool relative) const {
    return relative ? waveform_->add(signal_, cycle, value) : waveform_->set(signal_, cycle, value);
}

Waveform::Waveform(std::ostream& out, Window window, std::vector<std::string> blocks)
    : out_(out), window_(window), blocks_(std::move(blocks)) {}

Waveform::Signal* Waveform::find(std::string_view scope, std::string_view name) {
    const auto found = std::ranges::find_if(signals_, [&](const Signal& signal) {
        return !signal.dropped && signal.scope == scope && signal.name == name;
    });
    return found == signals_.end() ? nullptr : &*found;
}

std::optional<std::uint32_t> Waveform::declare(std::string_view scope, std::string name, std::uint32_t bits) {
    if (!blocks_.empty() && std::ranges::find(blocks_, scope) == blocks_.end()) {
        return std::nullopt;
    }
    name.insert(0, prefix_);
    if (find(scope, name) != nullptr) {
        throw std::invalid_argument(fmt::format("the waveform has a signal {}.{} already", scope, name));
    }
    signals_.push_back({std::string(scope), std::move(name), bits, identifier(signals_.size())});
    return signals_.size() - 1;
}

std::optional<std::uint32_t> Waveform::take_over(std::string_view scope, std::string_view name) {
    Signal* signal = find(scope, name);
    if (signal == nullptr) {
        return std::nullopt;
    }
    signal->dropped = true;
    return declare(scope, signal->name, signal->bits);
}

void Waveform::drop_all_but(std::string_view scope, std::string_view kept) {
    for (Signal& signal : signals_) {
        signal.dropped |= signal.scope == scope && signal.name != kept;
    }
}

std::optional<std::string> Waveform::unknown_block() const {
    const auto unknown = std::ranges::find_if(
        blocks_, [&](const std::string& block) { return std::ranges::count(signals_, block, &Signal::scope) == 0; });
    return unknown == blocks_.end() ? std::nullopt : std::optional(*unknown);
}

void Waveform::write_value(Signal& signal) {
    if (signal.bits == 1) {
        fmt::format_to(std::back_inserter(text_), "{}{}\n", signal.value, signal.code);
    } else {
        fmt::format_to(std::back_inserter(text_), "b{:b} {}\n", signal.value, signal.code);
    }
    signal.written = signal.value;
}

void Waveform::start(Cycle cycle) {
    text_ += "$version ochre $end\n$comment One unit of time is one core cycle. $end\n$timescale 1 ns $end\n";
    text_ += "$scope module ochre $end\n";
    std::vector<std::string_view> scopes(kBlockNames.begin(), kBlockNames.end());
    for (const Signal& signal : signals_) {
        if (std::ranges::find(scopes, signal.scope) == scopes.end()) {
            scopes.emplace_back(signal.scope);
        }
    }
    for (const std::string_view scope : scopes) {
        std::string variables;
        for (const Signal& signal : signals_) {
            if (signal.scope == scope && !signal.dropped) {
                const std::string range = signal.bits == 1 ? "" : fmt::format(" [{}:0]", signal.bits - 1);
                variables += fmt::format("$var wire {} {} {}{} $end\n", signal.bits, signal.code, signal.name, range);
            }
        }
        if (!variables.empty()) {
            text_ += fmt::format("$scope module {} $end\n{}$upscope $end\n", scope, variables);
        }
    }
    text_ += fmt::format("$upscope $end\n$enddefinitions $end\n#{}\n$dumpvars\n", cycle);
    for (Signal& signal : signals_) {
        if (!signal.dropped) {
            write_value(signal);
        }
    }
    text_ += "$end\n";
    started_ = true;
    last_written_ = cycle;
}

void Waveform::flush(Cycle cycle) {
    cycle = std::min(cycle, window_.end);
    std::ranges::stable_sort(changes_, {}, &Change::cycle);
    auto next = changes_.begin();
    while (next != changes_.end() && next->cycle < cycle) {
        const Cycle now = next->cycle;
        if (!started_ && now > window_.begin) {
            start(window_.begin);
        }
        const auto first = next;
        for (; next != changes_.end() && next->cycle == now; ++next) {
            std::uint64_t& value = signals_[next->signal].value;
            value = next->relative ? value + next->value : next->value;
        }
        for (auto change = first; change != next && started_; ++change) {
            Signal& signal = signals_[change->signal];
            if (signal.value != signal.written && !signal.dropped) {
                if (std::exchange(last_written_, now) != now) {
                    fmt::format_to(std::back_inserter(text_), "#{}\n", now);
                }
                write_value(signal);
            }
        }
    }
    changes_.erase(changes_.begin(), next);
    kept_ = changes_.size();
    out_ << text_;
    text_.clear();
}

void Waveform::finish(Cycle cycle) {
    const Cycle end = std::min(cycle, window_.end);
    flush(end);
    if (!started_) {
        start(std::min(window_.begin, cycle));
    }
    out_ << text_ << (end > last_written_ ? fmt::format("#{}\n", end) : "") << std::flush;
    text_.clear();
}

}  // namespace ochre::model
