// ochre config
#include <fmt/core.h>

#include <memory>

#include "cli/session.hpp"
#include "cost/chip_cost.hpp"
#include "io/error.hpp"
#include "settings/load.hpp"
#include "settings/rtl.hpp"

namespace ochre::cli {
namespace {

struct ListOptions {
    ConfigOptions config;
    std::string format = "text";
};

std::string default_text(const model::Setting& setting) { return settings::value_text(setting, setting.get({})); }

void print_text(const model::Config& chosen) {
    for (const model::Setting& setting : model::settings()) {
        fmt::print("{} = {}{}{}\n    {}\n    {}; default {}\n", setting.key,
                   settings::value_text(setting, setting.get(chosen)), setting.unit.empty() ? "" : " ", setting.unit,
                   setting.meaning, settings::range_text(setting), default_text(setting));
    }
    fmt::print("\nPresets:\n");
    for (const settings::Preset& preset : settings::presets())
        fmt::print("  {:<12}{}\n", preset.name, preset.summary());
    const auto no_rtl = settings::why_no_rtl(chosen);
    fmt::print("\nRTL: {}\n", no_rtl ? "none; " + *no_rtl : "the RTL can be this chip; `ochre cosim` checks it.");
    const cost::ChipCost chip(chosen);
    fmt::print("Area: {:.1f} mm² at {} nm, estimated\n", chip.area_mm2(), chosen.process.node_nm);
    if (const auto warning = chip.clock_warning()) fmt::print("Clock: {}\n", *warning);
}

void print_markdown() {
    fmt::print(
        "# Settings\n\nMade by `ochre config --format markdown`. [Configuration](config.md) tells how to set them.\n\n"
        "| Key | Default | Unit | Range | Meaning |\n|---|---|---|---|---|\n");
    for (const model::Setting& setting : model::settings()) {
        fmt::print("| `{}` | {} | {} | {} | {} |\n", setting.key, default_text(setting), setting.unit,
                   settings::range_text(setting), setting.meaning);
    }
}

int list(const ListOptions& options) {
    const model::Config chosen = settings::load(options.config.name, options.config.assignments);
    if (options.format == "text") {
        print_text(chosen);
    } else if (options.format == "toml") {
        fmt::print("{}", settings::to_toml(chosen));
    } else if (options.format == "markdown") {
        print_markdown();
    } else {
        throw io::Error("--format " + options.format, "the formats are text, toml and markdown");
    }
    return 0;
}

}  // namespace

Command config_command() {
    const auto options = std::make_shared<ListOptions>();
    Command command{"config",
                    "Check a configuration, and list every setting and preset",
                    "  ochre config\n"
                    "  ochre config --set core.pixel_pipes=2 --format toml > narrow.toml",
                    {},
                    [options] { return list(*options); }};
    options->config.add_to(command.options);
    command.options.push_back({"--format", "FORMAT", "text, toml (a config file) or markdown", &options->format});
    return command;
}

}  // namespace ochre::cli
