#include "cli/regress/suite.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "cli/session.hpp"
#include "io/error.hpp"
#include "io/text_decoder.hpp"
#include "settings/load.hpp"

namespace ochre::cli::regress {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kFormat = 1;

/// A case's own keys, or the file's, which are the defaults.
struct Keys {
    Case test;
    std::string trace;
    std::string config = "default";
    std::vector<std::string> assignments;
};

class Reader {
public:
    explicit Reader(fs::path file) : file_(std::move(file)) {}

    std::string place(const toml::source_region& source) const {
        return fmt::format("{}:{}", file_.string(), source.begin.line);
    }

    void read_keys(const toml::table& table, bool top, Keys& keys) const {
        for (const auto& [name, node] : table) {
            const std::string_view key = name.str();
            if (key == "config") {
                keys.config = text(key, node);
            } else if (key == "set") {
                if (!node.is_array()) refuse(key, node, R"(a list, such as ["core.pixel_pipes=2"])");
                for (const toml::node& item : *node.as_array()) keys.assignments.push_back(text(key, item));
            } else if (key == "frames") {
                keys.test.frames = frames(key, node);
            } else if (key == "tolerance_percent") {
                keys.test.tolerance_percent = node.value_or(-1.0);
                if (!(keys.test.tolerance_percent >= 0)) refuse(key, node, "a number from 0");
            } else if (key == "cosim") {
                if (!node.is_boolean()) refuse(key, node, "true or false");
                keys.test.cosim = node.value_or(true);
            } else if (!top && (key == "name" || key == "trace")) {
                (key == "name" ? keys.test.name : keys.trace) = text(key, node);
            } else if (top && key == "format") {
                if (node.value<std::int64_t>() != kFormat)
                    refuse(key, node, "1, the only format that this version reads");
            } else if (!top || key != "case") {
                throw io::Error(place(name.source()),
                                fmt::format("unknown key '{}'; the keys are {}, config, set, frames, "
                                            "tolerance_percent and cosim",
                                            key, top ? "format, case" : "trace, name"));
            }
        }
    }

    Case read_case(const toml::table& table, Keys keys) const {
        read_keys(table, false, keys);
        const std::string here = place(table.source());
        if (keys.trace.empty()) throw io::Error(here, "this case has no trace");
        Case& test = keys.test;
        if (test.name.empty()) test.name = fs::path(keys.trace).stem();
        const auto is_unsafe = [](unsigned char c) { return c < ' ' || c == '/' || c == '\\'; };
        if (test.name.empty() || test.name[0] == '.' || test.name == "junit.xml" ||
            std::ranges::any_of(test.name, is_unsafe)) {
            throw io::Error(here, fmt::format("'{}' cannot name a folder; give the case a plain name", test.name));
        }
        const bool preset = std::ranges::count(settings::presets(), keys.config, &settings::Preset::name) != 0;
        const std::string chip = preset ? keys.config : beside(keys.config);
        try {
            settings::load(chip, keys.assignments);
        } catch (const io::Error& error) {
            throw io::Error(here, error.what());
        }
        test.options = {beside(keys.trace), "--config", chip};
        for (const std::string& assignment : keys.assignments)
            test.options.insert(test.options.end(), {"--set", assignment});
        return test;
    }

private:
    /// With a folder in front, so that it is never taken for an option, a preset or a sample.
    std::string beside(const std::string& name) const { return fs::path(".") / file_.parent_path() / name; }

    [[noreturn]] void refuse(std::string_view key, const toml::node& node, std::string_view expected) const {
        std::ostringstream found;
        node.visit([&found](const auto& typed) { found << typed; });
        throw io::Error(place(node.source()), fmt::format("{} cannot be {}; it takes {}", key, found.str(), expected));
    }

    std::string text(std::string_view key, const toml::node& node) const {
        if (!node.is_string()) refuse(key, node, "text in quotes");
        return node.as_string()->get();
    }

    model::Range frames(std::string_view key, const toml::node& node) const {
        if (const auto* count = node.as_integer(); count != nullptr && count->get() >= 1) {
            return {0, static_cast<std::uint64_t>(count->get())};
        }
        if (!node.is_string() || text(key, node).empty())
            refuse(key, node, R"(a count from 1, or a range such as "2:5")");
        return parse_range(text(key, node), place(node.source()) + ": frames");
    }

    fs::path file_;
};

}  // namespace

std::vector<Case> read_suite(const fs::path& file) {
    const Reader reader(file);
    toml::table table;
    try {
        table = toml::parse(io::read_text_file(file));
    } catch (const toml::parse_error& error) {
        throw io::Error(reader.place(error.source()), std::string(error.description()));
    }
    Keys defaults;
    reader.read_keys(table, true, defaults);
    const toml::array* entries = table["case"].as_array();
    if (entries == nullptr || !entries->is_array_of_tables()) throw io::Error(file, "has no [[case]]");
    std::vector<Case> cases;
    for (const toml::node& entry : *entries) {
        Case test = reader.read_case(*entry.as_table(), defaults);
        if (std::ranges::count(cases, test.name, &Case::name) != 0) {
            throw io::Error(reader.place(entry.source()), fmt::format("an earlier case is named '{}' too", test.name));
        }
        cases.push_back(std::move(test));
    }
    return cases;
}

}  // namespace ochre::cli::regress
