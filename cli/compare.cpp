// ochre compare
#include <fmt/core.h>

#include <memory>

#include "cli/command.hpp"
#include "io/output_file.hpp"
#include "report/comparison.hpp"

namespace ochre::cli {
namespace {

struct CompareOptions {
    std::string a;
    std::string b;
    std::string out = "ochre-out";
};

int compare(const CompareOptions& options) {
    const report::Comparison comparison = report::compare(options.a, options.b);
    fmt::print("{}", comparison.text);
    const std::filesystem::path page = std::filesystem::path(options.out) / "compare.html";
    io::write_file(page, comparison.html);
    fmt::print("Page: {}\n", page.string());
    return 0;
}

}  // namespace

Command compare_command() {
    const auto options = std::make_shared<CompareOptions>();
    return {"compare",
            "Show what changed between two runs: config, cycles, stalls and pixels",
            "  ochre run traces/vault.gl --out before\n"
            "  ochre run traces/vault.gl --out after --set texture.samplers=2\n"
            "  ochre compare before after",
            {{"A", "", "A folder written by `ochre run`, or its stats.json", &options->a},
             {"B", "", "Another", &options->b},
             {"--out", "DIR", "Folder for compare.html", &options->out}},
            [options] { return compare(*options); }};
}

}  // namespace ochre::cli
