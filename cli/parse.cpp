#include <CLI/CLI.hpp>
#include <iostream>

#include "cli/command.hpp"
#include "cli/manual.hpp"
#include "cli/samples.hpp"
#include "io/nearest.hpp"
#include "report/run.hpp"

namespace ochre::cli {
namespace {

constexpr const char* kFooter = R"(Examples:
  ochre run traces/knot.gl                       frames, statistics and a report in ochre-out/
  ochre run game.trace --set core.pixel_pipes=2  a recorded program on a narrower chip
  ochre run --help                               the options of one subcommand

Exit status: 0 fine; 1 a mismatch, a regression or a device fault; 2 bad usage or input.)";

void add_option(CLI::App& app, const Option& option) {
    if (bool* const* flag = std::get_if<bool*>(&option.target)) {
        app.add_flag(option.name, **flag, option.help);
        return;
    }
    const bool positional = !option.name.starts_with('-');
    CLI::Option* added = nullptr;
    if (std::string* const* text = std::get_if<std::string*>(&option.target)) {
        added =
            app.add_option(option.name, **text, option.help + ((*text)->empty() ? "" : " (default: " + **text + ")"));
        if (!positional) added->take_last();
    } else {
        added = app.add_option(option.name, *std::get<std::vector<std::string>*>(option.target), option.help);
        added->allow_extra_args(positional);
    }
    added->required(positional)->option_text(option.value_name.empty() ? " " : option.value_name);
}

/// The target of the positional argument that takes many words, or null.
std::vector<std::string>* word_list(const Command& command) {
    for (const Option& option : command.options) {
        if (auto* const* words = std::get_if<std::vector<std::string>*>(&option.target);
            words && option.name[0] != '-') {
            return *words;
        }
    }
    return nullptr;
}

}  // namespace

int parse_and_run(std::span<const Command> commands, int argc, char** argv) {
    CLI::App app("Simulates a fixed-function graphics chip and its OpenGL driver.", "ochre");
    app.set_version_flag("--version", "ochre " + std::string(report::version()));
    const auto add_printer = [&](const char* name, std::string (*text)(std::span<const Command>), const char* help) {
        app.add_flag_callback(
            name, [=] { throw CLI::CallForVersion(text(commands), 0); }, help);
    };
    add_printer("--man-page", man_page, "Print the man page and exit");
    add_printer("--bash-completion", bash_completion, "Print the completion script for bash and exit");
    app.require_subcommand(1)->footer(kFooter);
    std::vector<std::string_view> names;
    for (const Command& command : commands) {
        CLI::App* subcommand = app.add_subcommand(command.name, command.summary);
        subcommand->footer("Examples:\n" + command.examples);
        for (const Option& option : command.options) add_option(*subcommand, option);
        names.emplace_back(command.name);
    }
    if (argc < 2) {
        std::cerr << app.help();
        return kExitBadInput;
    }
    if (argv[1][0] != '-' && std::ranges::count(names, argv[1]) == 0) {
        std::cerr << "ochre: unknown subcommand '" << argv[1] << "'" << io::suggestion(argv[1], names)
                  << "\nRun with --help for more information.\n";
        return kExitBadInput;
    }
    // CLI11 would split a word such as [a,b], so it sees only a stand-in for the words that follow "--".
    const auto command = std::ranges::find(commands, argv[1], &Command::name);
    std::vector<std::string>* words = command != commands.end() ? word_list(*command) : nullptr;
    std::vector<const char*> arguments(argv, std::find(argv, argv + argc, std::string_view("--")));
    const std::span verbatim(argv + std::min<std::size_t>(arguments.size() + 1, argc), argv + argc);
    if (words == nullptr || verbatim.empty()) {
        words = nullptr;
        arguments.assign(argv, argv + argc);
    } else {
        arguments.insert(arguments.end(), {"--", "word"});
    }
    try {
        app.parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() != 0) std::cerr << "ochre: ";
        return app.exit(error) == 0 ? 0 : kExitBadInput;
    }
    if (words != nullptr) {
        words->pop_back();
        words->insert(words->end(), verbatim.begin(), verbatim.end());
    }
    const Command& chosen = *std::ranges::find(commands, app.get_subcommands().front()->get_name(), &Command::name);
    find_samples(chosen);
    return chosen.run();
}

}  // namespace ochre::cli
