#include <fmt/format.h>

#include <algorithm>

#include "cli/command.h"
#include "cli/manual.h"

namespace formtally {
namespace {

// A case of `command,previous word` sets how to complete: as one of `words`, or as a path.
constexpr std::string_view kBashCompletion = R"sh(# bash completion for formtally
_formtally() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words='' paths=''
  if [[ $current == = ]]; then
    current=''
  elif [[ $previous == = ]]; then
    previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  fi
  if ((COMP_CWORD == 1)); then
    words='{} --help --version'
  else
    case ${{COMP_WORDS[1]}},$previous,$current in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
  if [[ -n $paths ]]; then compopt -o "$paths"; fi
}}
complete -F _formtally formtally
)sh";

constexpr std::string_view kZshCompletion = R"sh(#compdef formtally
local -a subcommands=(
{})
if ((CURRENT == 2)); then
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)sh";

std::string bash_action(const Option& option) {
  if (!option.choices.empty()) return fmt::format("words='{}'", fmt::join(option.choices, " "));
  return option.takes == Takes::file     ? "paths=default"
         : option.takes == Takes::folder ? "paths=dirnames"
                                         : "";
}

std::string bash_cases(const Command& command) {
  std::string cases;
  const auto add = [&](const std::string& pattern, const std::string& action) {
    cases += fmt::format("      {},{}) {} ;;\n", command.name, pattern, action);
  };
  std::string names = "--help";
  for (const Option& option : command.options) {
    if (option.is_operand()) continue;
    names += ' ' + option.name;
    if (option.takes != Takes::nothing) add(option.name + ",*", bash_action(option));
  }
  const auto operand = std::ranges::find_if(command.options, &Option::is_operand);
  const bool has_operand = operand != command.options.end();
  add(has_operand ? "*,-*" : "*", fmt::format("words='{}'", names));
  // A verb, such as that of `account add`, comes straight after the command.
  if (has_operand) add(operand->choices.empty() ? "*" : command.name + ",*", bash_action(*operand));
  return cases;
}

// For the inside of a single-quoted specification.
std::string zsh_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '[' || c == ']' || c == ':' || c == '\\') escaped += '\\';
    escaped += c == '\'' ? "'\\''" : std::string(1, c);
  }
  return escaped;
}

std::string zsh_specification(const Option& option) {
  const std::string action = !option.choices.empty() ? fmt::format("({})", fmt::join(option.choices, " "))
                             : option.takes == Takes::file   ? "_files"
                             : option.takes == Takes::folder ? "_files -/"
                                                             : " ";
  const char* repeats = option.repeats ? "*" : "";
  if (option.is_operand()) return fmt::format("'{}:{}:{}'", repeats, zsh_text(option.help), action);
  if (option.takes == Takes::nothing) return fmt::format("'{}[{}]'", option.name, zsh_text(option.help));
  return fmt::format("'{}{}=[{}]:{}:{}'", repeats, option.name, zsh_text(option.help),
                     zsh_text(option.placeholder), action);
}

}  // namespace

std::string bash_completion() {
  std::vector<std::string> names;
  std::string cases;
  for (const Command& command : commands()) {
    if (command.hidden) continue;
    names.push_back(command.name);
    cases += bash_cases(command);
  }
  return fmt::format(kBashCompletion, fmt::join(names, " "), cases);
}

std::string zsh_completion() {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    if (command.hidden) continue;
    names += fmt::format("  '{}:{}'\n", command.name, zsh_text(command.summary));
    cases += fmt::format("  {})\n    _arguments '--help[Show the help]'", command.name);
    for (const Option& option : command.options) cases += " \\\n      " + zsh_specification(option);
    cases += " ;;\n";
  }
  return fmt::format(kZshCompletion, names, cases);
}

}  // namespace formtally
