#include "report/stored_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>

#include "io/byte_source.hpp"
#include "io/error.hpp"
#include "report/stats_file.hpp"

namespace ochre::report {
namespace {

using Json = nlohmann::ordered_json;

std::string text_or_empty(const Json& json, const char* key) {
    return json.contains(key) && !json.at(key).is_null() ? json.at(key).get<std::string>() : "";
}

void read_cost(const Json& json, StoredRun& run) {
    const auto cost_of = [](const Json& part) { return StoredRun::Cost{part.at("area_mm2"), part.at("energy_mj")}; };
    run.cost = cost_of(json);
    json.at("power_w").get_to(run.power_w);
    run.clock_warning = text_or_empty(json, "clock_warning");
    for (const auto& block : json.at("blocks").items()) run.block_costs[block.key()] = cost_of(block.value());
}

void read_totals(const Json& json, StoredRun& run) {
    json.at("input").get_to(run.input);
    json.at("mode").get_to(run.mode);
    run.plugins = json.value("plugins", run.plugins);
    json.at("version").get_to(run.version);
    run.timing_revision = json.value("timing_revision", run.timing_revision);
    run.warm_up_cycles = json.value("warm_up_cycles", run.warm_up_cycles);
    json.at("complete").get_to(run.complete);
    json.at("cycles").get_to(run.cycles);
    json.at("fragments").get_to(run.fragments);
    json.at("frames_per_second").get_to(run.frames_per_second);
    if (!json.at("bottleneck").is_null()) json.at("bottleneck").get_to(run.bottleneck);
    for (const auto& setting : json.at("config").items()) run.config[setting.key()] = setting.value().dump();
    json.at("unsupported_calls").get_to(run.unsupported_calls);
    json.at("gl_errors").get_to(run.gl_errors);
    run.time = json.value("time", run.time);
    run.model_only = text_or_empty(json, "model_only");
    if (json.contains("cost") && !json.at("cost").is_null()) read_cost(json.at("cost"), run);
    for (const auto& entry : json.at("blocks").items()) {
        const Json& block = entry.value();
        run.blocks.push_back({entry.key(), {block.at("busy"), block.at("starved"), block.at("blocked")}});
        for (const auto& stage : block.at("stages").items()) {
            run.busy_stages[entry.key() + "." + stage.key()] = stage.value().at("busy");
        }
        for (const auto& counter : block.at("counters").items()) {
            run.counters[entry.key() + "." + counter.key()] = counter.value();
        }
    }
}

}  // namespace

StoredRun read_stats(const std::filesystem::path& file) {
    std::ifstream stream(file, std::ios::binary);
    if (!stream) throw io::Error(file, std::strerror(errno));
    StoredRun run;
    // Each frame is dropped as soon as its cycles are noted, since a long run has hundreds of megabytes of them.
    const auto keep = [&run](int depth, Json::parse_event_t event, const Json& value) {
        if (depth != 2 || event != Json::parse_event_t::object_end || !value.contains("frame")) return true;
        run.frame_cycles[value.at("frame")] = value.at("cycles");
        return false;
    };
    try {
        const Json json = Json::parse(stream, keep);
        if (!json.contains("format") || json.at("format") != std::string(kStatsFormat)) {
            throw io::Error(file, "not in the format " + std::string(kStatsFormat));
        }
        read_totals(json, run);
    } catch (const Json::exception& error) {
        io::refuse_lfs_pointer(file);
        const std::string cause = error.what();
        throw io::Error(file, "not a whole stats.json:" + cause.substr(cause.find(']') + 1));
    }
    return run;
}

std::uint64_t StoredRun::unsupported_call_count() const {
    std::uint64_t sum = 0;
    for (const auto& [name, count] : unsupported_calls) sum += count;
    return sum;
}

model::Activity StoredRun::activity_of(const std::string& block) const {
    const auto found = std::ranges::find(blocks, block, &Block::name);
    return found == blocks.end() ? model::Activity{} : found->activity;
}

std::vector<std::string> block_names(const std::vector<const StoredRun*>& runs) {
    std::vector<std::string> names;
    for (const StoredRun* run : runs) {
        for (const StoredRun::Block& block : run->blocks) {
            if (std::ranges::count(names, block.name) == 0) names.push_back(block.name);
        }
    }
    return names;
}

std::string chip_change(std::uint32_t old_revision, std::uint32_t new_revision) {
    return fmt::format("the simulated chip changed (timing revision {}, now {})", old_revision, new_revision);
}

}  // namespace ochre::report
