#include "cli/parse.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>

#include "base/error.h"

namespace formtally {
namespace {

CLI::Option* declare(CLI::App& parser, const Option& option) {
  if (option.takes == Takes::nothing && !option.is_operand()) {
    return parser.add_flag(option.name)->disable_flag_override();
  }
  CLI::Option* declared = parser.add_option(option.name)->required(option.required);
  if (!option.repeats) return declared->expected(1);
  declared->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  return declared->allow_extra_args(option.is_operand());
}

// Why the value will not do, if it will not.
std::string objection(const Option& option, const std::string& value) {
  const auto& choices = option.choices;
  if (!choices.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
    return fmt::format("\"{}\" is not one of {}", value, fmt::join(choices, ", "));
  }
  if (option.takes == Takes::number) {
    long number = 0;
    const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
    if (error != std::errc() || *end != '\0' || number < option.least || number > option.most) {
      return fmt::format("\"{}\" is not a whole number from {} to {}", value, option.least, option.most);
    }
  }
  if (option.takes == Takes::file || option.takes == Takes::folder) {
    if (value.empty()) return "the path is empty";
    // "--study --json" is far more often a forgotten value than a folder of that name.
    if (!option.is_operand() && value.starts_with("--")) return fmt::format("no path before {}", value);
  }
  return {};
}

[[noreturn]] void refuse_usage(const Command& command, std::string_view cause) {
  throw UsageError(fmt::format("{}. See: formtally {} --help", cause, command.name));
}

}  // namespace

std::optional<Arguments> parse_arguments(const Command& command, std::vector<std::string> words) {
  CLI::App parser;
  std::vector<const CLI::Option*> declared;
  declared.reserve(command.options.size());
  for (const Option& option : command.options) declared.push_back(declare(parser, option));
  // CLI11 would take a folder named "[2019,2020]" for a list. No real word holds a NUL, so one hides it.
  for (std::string& word : words) {
    if (word.ends_with(']')) word += '\0';
  }
  try {
    std::reverse(words.begin(), words.end());
    parser.parse(words);
  } catch (const CLI::CallForHelp&) {
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    refuse_usage(command, error.what());
  }

  Arguments::Values values;
  for (size_t i = 0; i < declared.size(); ++i) {
    const Option& option = command.options[i];
    for (std::string value : declared[i]->results()) {
      if (value.ends_with('\0')) value.pop_back();
      const std::string cause = objection(option, value);
      if (!cause.empty()) refuse_usage(command, option.name + ": " + cause);
      values[option.name].push_back(value);
    }
    if (!option.fallback.empty()) values.try_emplace(option.name, std::vector{option.fallback});
  }
  return Arguments(std::move(values));
}

}  // namespace formtally
