#include "cli/service.hpp"

#include <fmt/core.h>

#include "report/summary.hpp"

namespace ochre::cli {
namespace {

std::optional<std::uint64_t> find_counter(const Session& session, std::string_view name) {
    const model::Stats& sum = session.sum_of_frames();
    if (name == "frames") return session.frames_ended();
    if (name == "cycles") return sum.cycles;
    if (name == "vertices") return sum.vertices;
    if (name == "primitives") return sum.primitives;
    if (name == "fragments") return sum.fragments;
    if (name == "pixels") return sum.pixels;
    for (const model::BlockStats& block : sum.blocks) {
        for (const model::Statistic& counter : block.counters) {
            if (name == std::string(block.name).append(".").append(counter.name)) return counter.value;
        }
    }
    return std::nullopt;
}

}  // namespace

void ServiceOptions::add_to(std::vector<Option>& options) {
    session.add_to(options);
    options.push_back({"--capture", "FILE", "Write the command stream, for `ochre run`", &capture});
}

Service::Service(const ServiceOptions& options, const std::string& input, const std::string& socket)
    : session_(options.session, input), capture_path_(options.capture) {
    hw::DeviceLink* device = &session_.device();
    if (!capture_path_.empty()) device = &capture_.emplace(*device, capture_file_.emplace(capture_path_).stream());
    const model::Image& shown = session_.watch_display();
    server_.emplace(*device, socket,
                    server::Instruments{[this](std::string_view name) { return find_counter(session_, name); },
                                        [&shown] {
                                            return server::Frame{shown.width, shown.height, shown.rgb};
                                        },
                                        [this](const std::string& message) { session_.warn(message); }});
}

bool Service::step(int timeout_ms) {
    const bool served = server_->step(timeout_ms);
    for (const auto& faults = session_.faults().first; faults_printed_ < faults.size(); ++faults_printed_) {
        fmt::print(stderr, "ochre: the chip stopped with fault {}\n", report::fault_text(faults[faults_printed_]));
    }
    return served;
}

bool Service::should_stop() {
    return session_.should_stop() || session_.frames_ended() >= session_.frames().end ||
           (capture_file_ && !capture_file_->stream());
}

std::string Service::finish(bool complete) {
    report::RunResult result{
        .unsupported_calls = server_->unsupported_calls(), .gl_errors = server_->gl_errors(), .complete = complete};
    for (const auto& [name, call] : server_->first_error_calls()) result.gl_error_places[name] = {call};
    result.texture_paging = server_->texture_paging();
    server_.reset();
    std::string summary = session_.finish(std::move(result));
    if (capture_file_) {
        capture_file_->commit();
        summary += report::summary_line("commands", capture_path_);
    }
    return summary;
}

}  // namespace ochre::cli
