#include "cli/manual.h"

#include <fmt/core.h>

#include "base/text.h"
#include "cli/command.h"
#include "cli/help.h"
#include "cli/terminal.h"

namespace formtally {
namespace {

constexpr std::string_view kManOpening = R"roff(.SH SYNOPSIS
.B formtally
.I command
.RI [ options ]
.SH DESCRIPTION
.B formtally
reads scans of the QIDS\-SR16 and IDS\-SR30, or of any form that you describe, into a study folder.
It scores what is clear and flags the rest for a person.
Standard output holds only results, and standard error the rest.
.PP
Every command takes
.B \-\-help
and
.BI \-\-study " DIR"
(default:
.IR ./study ).
.B formtally \-\-version
prints the version.
.SH COMMANDS
)roff";

constexpr std::string_view kManClosing = R"roff(.SH EXIT STATUS
.TP
.B 0
Success, even with open flags or pages set aside.
.TP
.B 1
It ran to the end, and met an unreadable file or a damaged study.
.TP
.B 2
The arguments or settings were refused before anything was touched.
.TP
.B 3
It stopped early, as on a full disk or an interrupt. What was stored stays.
.SH FILES
.TP
.I study/study.toml
The study's settings, each with a comment.
.TP
.I study/templates/
The study's own instruments, variants and form files.
.SH SEE ALSO
The manual, a page a topic, is in
.I share/doc/formtally
under the installation's prefix.
)roff";

// One line of text, which roff then takes neither for a request nor for escapes.
std::string roff_line(std::string_view text) {
  std::string line = "\\&";
  for (const char c : text) {
    line += c == '\\'   ? "\\e"
            : c == '-'  ? "\\-"
            : c == '\'' ? "\\(aq"
            : c == '`'  ? "\\(ga"
                        : std::string(1, c);
  }
  return line + '\n';
}

std::string roff_entry(const std::string& label, const std::string& text) {
  return ".TP\n.B\n" + roff_line(label) + roff_line(text);
}

std::string man_section(const Command& command) {
  std::string text = ".SS\n" + roff_line(synopsis(command)) + roff_line(command.summary + '.');
  for (const std::string& paragraph : split(command.description, '\n')) {
    if (!paragraph.empty()) text += ".PP\n" + roff_line(paragraph);
  }
  for (const Option& option : command.options) {
    if (option.name != "--study") text += roff_entry(option_label(option), option_help(option));
  }
  if (!command.examples.empty()) text += ".PP\nExamples:\n";
  for (const Example& example : command.examples) text += roff_entry(example.line, example.purpose);
  return text;
}

Exit run_manual(const Arguments& args) {
  const std::string kind = args.texts("KIND").front();
  print_data(kind == "man" ? man_page() : kind == "bash" ? bash_completion() : zsh_completion());
  return Exit::done;
}

const Registration kManualCommand({
    .name = "manual",
    .summary = "Print the man page or a shell's completion script",
    .options = {{.name = "KIND",
                 .takes = Takes::text,
                 .help = "What to print",
                 .choices = {"man", "bash", "zsh"},
                 .required = true}},
    .run = run_manual,
    .hidden = true,
});

}  // namespace

std::string man_page() {
  std::string page = fmt::format(
      ".TH FORMTALLY 1 \"\" \"formtally {}\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\nformtally \\- {}\n{}",
      program_version(), program_summary(), kManOpening);
  for (const Command& command : commands()) {
    if (!command.hidden) page += man_section(command);
  }
  return page += kManClosing;
}

}  // namespace formtally
