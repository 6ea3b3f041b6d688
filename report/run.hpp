// What every output says about a run.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/common/options.hpp"

namespace ochre::report {

using Counts = std::map<std::string, std::uint64_t>;

/// Where a GL error was first raised.
struct ErrorPlace {
    std::uint64_t call = 0;
    std::uint64_t line = 0;  ///< In a text trace; otherwise 0.
};

/// What made a draw.
struct CallName {
    std::string text;   ///< "glCallList(3)"
    std::string place;  ///< "line 12", "call 3051"
};

/// Names the calls behind the tags of draws, which come in order.
class CallNames {
public:
    virtual ~CallNames() = default;

    /// No draw before this one will be asked about.
    virtual void advance_to(std::uint32_t tag) = 0;
    virtual CallName name(std::uint32_t tag) const = 0;
};

/// Known at the start.
struct RunSetup {
    std::string input;  ///< The trace's file name, or the program's.
    std::string mode;
    std::string config_name;
    model::Config config;
    model::Range frames;  ///< Those that are written and reported.
    std::vector<std::string> plugins;
};

/// The times that the chip stopped. A driver that resets it can make any number.
struct Faults {
    std::uint64_t count = 0;
    std::vector<model::FaultReport> first;
};

/// The frames from which a run has done its loading.
struct SteadyState {
    std::uint64_t first_frame = 0;
    std::uint64_t frames = 0;
    model::Cycle cycles = 0;
};

/// Known at the end.
struct RunResult {
    model::Stats totals;
    std::uint64_t frames = 0;
    Counts unsupported_calls;
    std::map<std::string, std::string> origins;  ///< The version or extension of each of those that is a function.
    Counts gl_errors;
    bool complete = true;             ///< False after Ctrl-C, a fault or bad input.
    model::Cycle warm_up_cycles = 0;  ///< Before the range of frames, and not in the totals.
    Faults faults;
    std::map<std::string, ErrorPlace> gl_error_places;  ///< A client of the server need not give them.
    Counts texture_paging;                              ///< As driver::PagingCounts; what is missing is 0.
    std::optional<SteadyState> steady;

    std::uint64_t paging(const std::string& name) const {
        return texture_paging.contains(name) ? texture_paging.at(name) : 0;
    }
};

std::string_view version();

/// At the chip's clock; 0 without cycles.
double frames_per_second(const RunSetup& setup, const RunResult& result);
double frames_per_second(const RunSetup& setup, const SteadyState& steady);

/// "frame-0007.png"
std::string frame_file_name(std::uint64_t frame);

}  // namespace ochre::report
