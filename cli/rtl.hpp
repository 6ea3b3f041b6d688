// The RTL, as the subcommands choose and get it. All of these throw io::Error.
#pragma once

#include "cli/session.hpp"
#include "cosim/harness.hpp"

namespace ochre::cli {

/// The set of cosim::kRtlBlocks that --rtl names; all of them for empty text.
std::uint32_t rtl_blocks(const std::string& list);

/// The instances of the harness that --vcd-inside adds to the waveform; none without it.
std::vector<std::string> traced_instances(const WaveformOptions& options, const WaveformLimits& limits,
                                          std::uint32_t blocks);

/// Builds it if need be, and tells so on standard error. Ctrl-C during a build ends the process.
cosim::MakeHarness load_rtl(const model::Config& config, const ConfigOptions& options, bool with_tracing);

}  // namespace ochre::cli
