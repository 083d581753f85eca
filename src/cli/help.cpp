#include "cli/help.h"

#include <fmt/format.h>

#include <sstream>

namespace formtally {
namespace {

constexpr size_t kHelpWidth = 80;
constexpr size_t kOptionColumn = 26;
constexpr size_t kCommandColumn = 12;

// One paragraph whose first line starts at `indent` already.
std::string wrapped(const std::string& paragraph, size_t indent) {
  std::istringstream words(paragraph);
  std::string text;
  size_t column = indent;
  for (std::string word; words >> word; column += word.size(), text += word) {
    if (text.empty()) continue;
    const bool fits = column + 1 + word.size() <= kHelpWidth;
    text += fits ? " " : '\n' + std::string(indent, ' ');
    column = fits ? column + 1 : indent;
  }
  return text + '\n';
}

std::string help_entry(const std::string& label, const std::string& text, size_t column) {
  const std::string start = "  " + label;
  const std::string gap =
      start.size() + 2 <= column ? std::string(column - start.size(), ' ') : '\n' + std::string(column, ' ');
  return start + gap + wrapped(text, column);
}

}  // namespace

std::string option_label(const Option& option) {
  if (option.is_operand()) return option.name + (option.repeats ? "..." : "");
  return option.placeholder.empty() ? option.name : option.name + ' ' + option.placeholder;
}

std::string option_help(const Option& option) {
  std::string help = option.help;
  if (!option.choices.empty()) help += fmt::format(": {}", fmt::join(option.choices, ", "));
  if (!option.fallback.empty()) help += fmt::format(" (default: {})", option.fallback);
  return help;
}

std::string synopsis(const Command& command) {
  std::string line = "formtally " + command.name;
  for (const Option& option : command.options) {
    if (option.required) line += ' ' + option_label(option);
    if (!option.required && option.is_operand()) line += " [" + option_label(option) + ']';
  }
  return line + " [options]";
}

std::string program_help() {
  std::string help =
      fmt::format("formtally: {}\n\nUsage: formtally COMMAND [options]\n\nCommands:\n", program_summary());
  for (const Command& command : commands()) {
    if (!command.hidden) help += help_entry(command.name, command.summary, kCommandColumn);
  }
  return help +
         "\nTo begin:\n"
         "  formtally scan FOLDER\n"
         "  formtally review\n"
         "  formtally export --output results.csv\n\n"
         "Every command takes --study DIR (default: ./study) and --help.\n"
         "formtally --version prints the version.\n";
}

std::string command_help(const Command& command) {
  std::string help = fmt::format("{}\nUsage: {}\n\n", wrapped(command.summary, 0), synopsis(command));
  std::istringstream paragraphs(command.description);
  for (std::string paragraph; std::getline(paragraphs, paragraph);) {
    if (!paragraph.empty()) help += wrapped(paragraph, 0) + '\n';
  }
  help += "Options:\n";
  for (const Option& option : command.options) {
    help += help_entry(option_label(option), option_help(option), kOptionColumn);
  }
  if (!command.examples.empty()) help += "\nExamples:\n";
  for (const Example& example : command.examples) {
    help += fmt::format("  {}\n      {}", example.line, wrapped(example.purpose, 6));
  }
  return help;
}

}  // namespace formtally
