#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "cli/waveform/gtkwave.hpp"
#include "io/output_file.hpp"

namespace ochre::cli {

/// The model's VCD as a file, or as FST through GTKWave's vcd2fst, with a GTKWave save file beside it. Throws
/// io::Error.
class WaveformFile {
public:
    /// If `with_inside`, the VCD of the RTL's signals is merged into it at the end.
    explicit WaveformFile(const std::filesystem::path& path, bool with_inside = false);

    std::ostream& stream() { return stream_; }
    std::ostream* inside_stream() { return inside_ ? &inside_->stream() : nullptr; }
    bool failed() const { return stream_.fail() || (inside_ && inside_->failed()); }

    /// Of all that stream() has been given.
    TimeSpan span() const { return watcher_.span(); }

    /// Without this the file never appears. Returns lines for the summary.
    std::string finish(const Focus& focus = {});

private:
    std::filesystem::path path_;
    bool as_fst_;
    io::OutputFile vcd_;
    std::optional<io::OutputFile> outer_;
    std::optional<io::OutputFile> inside_;
    SpanWatcher watcher_;
    std::ostream stream_{&watcher_};
};

}  // namespace ochre::cli
