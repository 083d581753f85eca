#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace formtally {

// UsageError and Unfinished become the last two.
enum class Exit { done = 0, damage = 1, usage = 2, unfinished = 3 };

// What an option's value is, for checking and for shell completion.
enum class Takes { nothing, text, number, file, folder };

struct Option {
  std::string name;  // "--jobs", or "PATH" for an operand.
  Takes takes = Takes::nothing;
  std::string placeholder;  // "N". Operands and switches have none.
  std::string help;
  std::string fallback;  // The value when none is given.
  std::vector<std::string> choices;
  bool required = false;
  bool repeats = false;
  long least = 0;  // The range of a number.
  long most = 1'000'000'000;

  bool is_operand() const { return !name.starts_with('-'); }
};

// What the user typed, by Option::name, already checked against the command's options.
class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>>;
  explicit Arguments(Values values) : values_(std::move(values)) {}

  std::filesystem::path study() const;
  bool has(const std::string& name) const;
  std::optional<std::string> text(const std::string& name) const;
  std::optional<long> number(const std::string& name) const;
  std::vector<std::string> texts(const std::string& name) const;
  std::vector<std::filesystem::path> paths(const std::string& name) const;

 private:
  Values values_;
};

struct Example {
  std::string line;  // A whole command line.
  std::string purpose;
};

// The parser, the help, the man page and shell completion are all made from these.
struct Command {
  std::string name;
  std::string summary;      // One line, with no full stop.
  std::string description;  // Unwrapped paragraphs, with an empty line between them.
  std::vector<Option> options;
  std::vector<Example> examples;
  std::function<Exit(const Arguments&)> run;
  bool hidden = false;  // Left out of the help, the man page and completion.
};

// A command's file adds it to the program with one constant: const Registration kScanCommand({...});
struct Registration {
  explicit Registration(Command command);
};

// In the order of the help. Each has --study as its last option.
const std::vector<Command>& commands();

std::string_view program_version();
std::string_view program_summary();

}  // namespace formtally
