#include "cli/waveform/vcd.hpp"

#include <charconv>
#include <istream>
#include <ostream>

namespace ochre::cli {
namespace {

/// Goes before Verilator's identifiers, to keep them apart from the model's, which are shorter.
constexpr std::string_view kInsideMark = "~~";

/// Of a line "#123".
std::uint64_t time_of(std::string_view line) {
    std::uint64_t time = 0;
    std::from_chars(line.data() + 1, line.data() + line.size(), time);
    return time;
}

/// Verilator's outer scopes, TOP, the harness and the top level, become one. A struct becomes a module, which all
/// viewers know.
void copy_inside_declarations(std::istream& inside, std::ostream& out) {
    constexpr int kTopDepth = 3;
    int depth = 0;
    for (std::string word, kind, bits, code, rest; inside >> word && word != "$enddefinitions";) {
        if (word == "$scope") {
            inside >> kind >> word;
            if (++depth >= kTopDepth) out << "$scope module " << (depth == kTopDepth ? "rtl" : word) << " $end\n";
        } else if (word == "$upscope") {
            if (depth-- >= kTopDepth) out << "$upscope $end\n";
        } else if (word == "$var") {
            std::getline(inside >> kind >> bits >> code, rest);
            out << "$var " << kind << ' ' << bits << ' ' << kInsideMark << code << rest << '\n';
        }
    }
}

/// The changes of Verilator's VCD, one time after another.
class InsideChanges {
public:
    explicit InsideChanges(std::istream& inside) : inside_(inside) {
        while (std::getline(inside_, line_) && !line_.starts_with('#')) continue;
    }

    bool has_time_before(std::uint64_t limit) const { return line_.starts_with('#') && time() < limit; }
    std::uint64_t time() const { return time_of(line_); }

    /// Those of time(), without the time itself.
    void copy(std::ostream& out) {
        while (std::getline(inside_, line_) && !line_.starts_with('#')) {
            if (line_.empty()) continue;
            const std::size_t space = line_.find(' ');  // "b0101 code", or "1code" for one bit.
            out << line_.insert(space == std::string::npos ? 1 : space + 1, kInsideMark) << '\n';
        }
    }

private:
    std::istream& inside_;
    std::string line_;
};

}  // namespace

std::vector<VcdScope> read_scopes(std::istream& vcd) {
    std::vector<VcdScope> open;
    std::vector<VcdScope> closed;
    for (std::string word, skipped; vcd >> word && word != "$enddefinitions";) {
        if (word == "$scope") {
            vcd >> skipped >> word;
            open.push_back({word, (open.empty() ? "" : open.back().path) + word + "."});
        } else if (word == "$var" && !open.empty()) {
            vcd >> skipped >> skipped >> skipped;
            std::string& signal = open.back().signals.emplace_back();
            while (vcd >> word && word != "$end") signal += word;
        } else if (word == "$upscope" && !open.empty()) {
            if (!open.back().signals.empty()) closed.push_back(open.back());
            open.pop_back();
        }
    }
    return closed;
}

std::streamsize SpanWatcher::xsputn(const char* text, std::streamsize size) {
    for (std::string_view left(text, size); !left.empty();) {
        if (left.front() == '#') span_ = {span_ ? span_->first : time_of(left), time_of(left)};
        left.remove_prefix(std::min(left.find("\n#"), left.size() - 1) + 1);
    }
    return out_.write(text, size) ? size : 0;
}

void merge_vcd(std::istream& outer, std::istream& inside, std::uint64_t end, std::ostream& out) {
    std::string header;
    std::string line;
    while (std::getline(outer, line) && !line.starts_with("$enddefinitions")) header += line + '\n';
    const std::size_t top_closes = header.rfind("$upscope");
    out << header.substr(0, top_closes);
    copy_inside_declarations(inside, out);
    out << header.substr(top_closes) << line << '\n';

    InsideChanges changes(inside);
    while (std::getline(outer, line)) {
        const bool is_time = line.starts_with('#');
        while (is_time && changes.has_time_before(time_of(line))) {
            out << '#' << changes.time() << '\n';
            changes.copy(out);
        }
        out << line << '\n';
        if (is_time && changes.has_time_before(std::min(time_of(line) + 1, end))) changes.copy(out);
    }
}

}  // namespace ochre::cli
