#include <fmt/core.h>
#include <termios.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "base/error.h"
#include "cli/command.h"
#include "cli/terminal.h"
#include "review/reviewer.h"
#include "review/secrets.h"
#include "study/accounts.h"

namespace formtally {
namespace {

// Keeps the terminal from showing what is typed. Ctrl-C ends the read, so that the echo comes back.
class HiddenTyping {
 public:
  HiddenTyping() {
    struct sigaction end_read {};
    end_read.sa_handler = [](int) {};
    sigaction(SIGINT, &end_read, &interrupt_);
    tcgetattr(STDIN_FILENO, &usual_);
    termios hidden = usual_;
    hidden.c_lflag = (hidden.c_lflag & ~ECHO) | ECHONL;
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &hidden);
  }
  HiddenTyping(const HiddenTyping&) = delete;
  HiddenTyping& operator=(const HiddenTyping&) = delete;
  ~HiddenTyping() {
    tcsetattr(STDIN_FILENO, TCSANOW, &usual_);
    sigaction(SIGINT, &interrupt_, nullptr);
  }

 private:
  termios usual_{};
  struct sigaction interrupt_ {};
};

std::string password_line(std::string_view prompt) {
  std::cerr << prompt;
  std::string line;
  if (!std::getline(std::cin, line))
    throw UsageError("No password was given. Type it, or pipe it to standard input.");
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

std::string ask_password_hash() {
  if (!isatty(STDIN_FILENO)) return hash_password(password_line(""));
  const HiddenTyping hidden;
  const std::string password = password_line("Password: ");
  std::string hash = hash_password(password);
  if (password_line("Once more: ") != password)
    throw UsageError("The two passwords differ. Nothing was changed.");
  return hash;
}

Exit run_account(const Arguments& args) {
  const std::string action = *args.text("ACTION");
  if (args.has("NAME") == (action == "list")) {
    throw UsageError(action == "list" ? "\"account list\" takes no name."
                                      : fmt::format("Name the account: formtally account {} NAME", action));
  }
  Study study = Study::open(args.study());
  if (action == "list") {
    const std::vector<Account> accounts = list_accounts(study);
    for (const Account& account : accounts) print_line(account.name);
    if (accounts.empty()) print_message("The study has no accounts.");
    return Exit::done;
  }
  // Refused here too, so that nobody types a password in vain.
  const std::string name = *args.text("NAME");
  if (find_account(study, name).has_value() == (action == "add")) {
    throw UsageError(
        action == "add"
            ? fmt::format("{} has an account already. \"account password\" changes its password.", name)
            : fmt::format("{} has no account. \"account list\" shows who has one.", name));
  }
  if (action == "add") {
    add_account(study, {name, ask_password_hash()}, system_user());
    print_message(fmt::format("Added {}. The review page asks everyone to sign in.", name));
  } else if (action == "password") {
    set_password(study, {name, ask_password_hash()}, system_user());
    print_message(fmt::format("Changed the password of {}, who must sign in again.", name));
  } else {
    remove_account(study, name, system_user());
    print_message(fmt::format("Removed {}, whose decisions stay in the audit trail.", name));
  }
  return Exit::done;
}

const Registration kAccountCommand({
    .name = "account",
    .summary = "Manage who may sign in to the review page",
    .description =
        "Adds, removes or lists accounts, or changes an account's password. Once a study has an account, the "
        "review page asks everyone to sign in, and the audit trail names them by their accounts. A change "
        "takes effect at once, also on a running server.\n\n"
        "The password is asked for at the terminal, or read from the first line of standard input.",
    .options = {{.name = "ACTION",
                 .takes = Takes::text,
                 .help = "What to do",
                 .choices = {"add", "remove", "password", "list"},
                 .required = true},
                {.name = "NAME", .takes = Takes::text, .help = "The account's name"}},
    .examples = {{"formtally account add manager1", "Add an account"},
                 {"formtally account password manager1", "Change its password"}},
    .run = run_account,
});

}  // namespace
}  // namespace formtally
