// Reads the VCD that the model writes, and joins Verilator's to it.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <streambuf>
#include <string>
#include <vector>

namespace ochre::cli {

struct VcdScope {
    std::string name;
    std::string path;                  ///< "ochre.rop."
    std::vector<std::string> signals;  ///< As GTKWave names them: "opcode[7:0]".
};

/// The scopes that have signals, each after those inside it.
std::vector<VcdScope> read_scopes(std::istream& vcd);

struct TimeSpan {
    std::uint64_t first = 0;
    std::uint64_t last = 0;
};

/// Passes a VCD on, and notes its first and last time. Each write must be of whole lines.
class SpanWatcher final : public std::streambuf {
public:
    explicit SpanWatcher(std::ostream& out) : out_(out) {}

    TimeSpan span() const { return span_.value_or(TimeSpan{}); }

private:
    std::streamsize xsputn(const char* text, std::streamsize size) override;

    std::ostream& out_;
    std::optional<TimeSpan> span_;
};

/// The scope of the signals inside the RTL.
inline constexpr std::string_view kInsideScope = "ochre.rtl.";

/// Copies `outer`, whose last time is `end`, and adds the instances of the harness that `inside` has.
void merge_vcd(std::istream& outer, std::istream& inside, std::uint64_t end, std::ostream& out);

}  // namespace ochre::cli
