#include <fmt/core.h>

#include <csignal>
#include <new>

#include "base/error.h"
#include "cli/command.h"
#include "cli/help.h"
#include "cli/parse.h"
#include "cli/terminal.h"

namespace formtally {
namespace {

const Command& command_named(const std::string& name) {
  for (const Command& command : commands()) {
    if (command.name == name) return command;
  }
  throw UsageError(name.starts_with('-')
                       ? fmt::format("{}: options come after the command. See: formtally --help", name)
                       : fmt::format("\"{}\" is not a command. See: formtally --help", name));
}

Exit dispatch(const std::vector<std::string>& words) {
  if (words.empty()) {
    print_message(program_help());
    return Exit::usage;
  }
  const std::string& first = words.front();
  if (first == "--version") {
    print_line(fmt::format("formtally {}", program_version()));
  } else if (first == "--help" || first == "-h" || first == "help") {
    print_data(words.size() > 1 ? command_help(command_named(words[1])) : program_help());
  } else {
    const Command& command = command_named(first);
    const std::optional<Arguments> arguments = parse_arguments(command, {words.begin() + 1, words.end()});
    if (arguments) return command.run(*arguments);
    print_data(command_help(command));
  }
  return Exit::done;
}

Exit fail(Exit status, std::string_view cause) {
  print_message(fmt::format("formtally: {}", cause));
  return status;
}

Exit run_program(const std::vector<std::string>& words) {
  try {
    const Exit status = dispatch(words);
    flush_output();
    return status;
  } catch (const UsageError& error) {
    return fail(Exit::usage, error.what());
  } catch (const std::bad_alloc&) {
    return fail(Exit::unfinished, "out of memory. Finished work is kept; run again with fewer --jobs.");
  } catch (const std::exception& error) {
    return fail(Exit::unfinished, error.what());
  }
}

}  // namespace
}  // namespace formtally

int main(int count, char** words) {
  // A file-size limit should fail a write, as a full disk does, and not end the program unannounced.
  std::signal(SIGXFSZ, SIG_IGN);
  return static_cast<int>(formtally::run_program({words + 1, words + count}));
}
