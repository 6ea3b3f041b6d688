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

/// The complaint about the first option that `command` does not have, or nothing. CLI11 would let the word after it
/// pass for an argument, and complain of something else.
std::string unknown_option(const Command& command, std::span<char*> arguments) {
    std::vector<std::string_view> known{"--help"};
    for (const Option& option : command.options) {
        if (option.name.starts_with('-')) known.emplace_back(option.name);
    }
    bool after_argument = false;
    for (std::size_t i = 0; i < arguments.size() && arguments[i] != std::string_view("--"); ++i) {
        const std::string_view word = arguments[i];
        if (word.size() < 2 || word[0] != '-' || std::isdigit(static_cast<unsigned char>(word[1])) != 0) {
            after_argument = true;
            continue;
        }
        const std::string_view name = word.substr(0, word.find('='));
        if (name == "--help" || name == "-h") break;
        const auto option = std::ranges::find(command.options, name, &Option::name);
        if (option == command.options.end()) {
            const bool may_be_programs =
                after_argument && std::ranges::count(command.options, "PROGRAM", &Option::name);
            return std::string(command.name).append(" has no option '").append(name).append("'") +
                   (may_be_programs ? "; if it is the program's, put -- before the program"
                                    : io::suggestion(name, known));
        }
        if (name == word && !std::holds_alternative<bool*>(option->target)) ++i;
    }
    return "";
}

int refuse(const std::string& complaint) {
    std::cerr << "ochre: " << complaint << "\nRun with --help for more information.\n";
    return kExitBadInput;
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
    const std::string first = argv[1];
    const auto command = std::ranges::find(commands, first, &Command::name);
    if (command != commands.end()) {
        const std::string complaint = unknown_option(*command, {argv + 2, argv + argc});
        if (!complaint.empty()) return refuse(complaint);
    } else if (!first.starts_with('-')) {
        return refuse("unknown subcommand '" + first + "'" + io::suggestion(first, names));
    } else if (app.get_option_no_throw(first) == nullptr) {
        const std::array<std::string_view, 4> known{"--help", "--version", "--man-page", "--bash-completion"};
        const std::string nearest = io::suggestion(first, known);
        return refuse("unknown option '" + first + "'" + (nearest.empty() ? "; the subcommand comes first" : nearest));
    }
    // CLI11 would split a word such as [a,b], so it sees only a stand-in for the words that follow "--".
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
