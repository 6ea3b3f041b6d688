#include "cli/manual.hpp"

#include <fmt/core.h>

#include "report/run.hpp"
#include "settings/load.hpp"

namespace ochre::cli {
namespace {

std::string roff(std::string_view text) {
    std::string escaped = "\\&";
    for (const char c : text) {
        escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\n' ? "\n\\&" : std::string(1, c);
    }
    return escaped;
}

}  // namespace

std::string man_page(std::span<const Command> commands) {
    std::string page = fmt::format(R"(.TH OCHRE 1 "" "ochre {}"
.SH NAME
ochre \- simulate a fixed-function graphics chip and its OpenGL driver
.SH SYNOPSIS
.B ochre
.I SUBCOMMAND
.RI [ OPTION ]...
.SH DESCRIPTION
ochre replays a trace or runs a program on a simulated chip, and tells the frames, the cycles they took and the block
that held them up. Each subcommand takes \fB\-\-help\fP, and \fBochre \-\-version\fP prints the version.
.SH SUBCOMMANDS
)",
                                   report::version());
    for (const Command& command : commands) {
        page += fmt::format(".SS ochre {}\n{}.\n", command.name, roff(command.summary));
        for (const Option& option : command.options) {
            page += fmt::format(".TP\n\\fB{}\\fP \\fI{}\\fP\n{}\n", roff(option.name), roff(option.value_name),
                                roff(option.help));
        }
        page += fmt::format(".PP\nExamples:\n.EX\n{}\n.EE\n", roff(command.examples));
    }
    return page + R"(.SH EXIT STATUS
0 if all is fine; 1 after a mismatch, a regression or a device fault; 2 for bad usage or input.
\fBochre exec\fP exits with the status of its program.
.SH FILES
.TP
.I PREFIX/share/ochre/traces
The samples. A TRACE that is not a file is looked for here, as in \fBochre run knot.gl\fP.
.TP
.I PREFIX/share/doc/ochre
The manual.
)";
}

std::string bash_completion(std::span<const Command> commands) {
    std::string names;
    std::string cases;
    for (const Command& command : commands) {
        names += command.name + " ";
        cases += fmt::format("        {}) words='--help", command.name);
        for (const Option& option : command.options) cases += option.name.starts_with('-') ? " " + option.name : "";
        cases += "' ;;\n";
    }
    std::string presets;
    for (const settings::Preset& preset : settings::presets()) presets.append(preset.name).append(" ");
    std::string keys;
    for (const model::Setting& setting : model::settings()) keys.append(setting.key).append("= ");
    return fmt::format(R"sh(# shellcheck shell=bash
_ochre() {{
    local words=''
    [[ $2 != -* ]] || case ${{COMP_WORDS[1]}} in
{}    esac
    case $3 in
        --mode) words='functional timed rtl' ;;
        --config) words='{}' ;;
        --set | --vary) words='{}' ;;
    esac
    ((COMP_CWORD > 1)) || words='{}--help --version'
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
    [[ ${{COMPREPLY[0]-}} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}}
complete -o default -F _ochre ochre
)sh",
                       cases, presets, keys, names);
}

}  // namespace ochre::cli
