#include "cli/summary.h"

#include <fmt/format.h>

#include <algorithm>

#include "cli/terminal.h"

namespace formtally {
namespace {

using Counts = std::vector<std::pair<std::string, int>>;

void print_row(std::string_view label, std::string_view text) {
  if (!text.empty()) print_line(fmt::format("{:<12}{}", label, text));
}

// "3 blank, 1 duplicate". Zeros are left out.
std::string counts_text(const Counts& counts) {
  std::vector<std::string> parts;
  for (auto [name, count] : counts) {
    std::replace(name.begin(), name.end(), '_', ' ');
    if (count > 0) parts.push_back(fmt::format("{} {}", count, printable(name)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string most_first(const std::map<std::string, int>& by_name) {
  Counts counts(by_name.begin(), by_name.end());
  std::stable_sort(counts.begin(), counts.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  return counts_text(counts);
}

std::string with_parts(int total, const std::string& parts) {
  return parts.empty() ? std::to_string(total) : fmt::format("{}: {}", total, parts);
}

std::string page_name(const PageRef& page) {
  return printable(page.file) + (page.page > 0 ? fmt::format(", page {}", page.page) : "");
}

std::string command_line(std::string_view words, const SummaryStyle& style) {
  const bool usual = style.study.lexically_normal() == "study";
  return fmt::format("formtally {}{}", words,
                     usual ? "" : " --study " + printable(shell_word(style.study.native())));
}

std::string alert_line(const Alert& alert, bool details) {
  std::string line = fmt::format("  {:<8}", alert.urgent ? "URGENT" : "alert");
  line += alert.form_id.empty() ? "no form now" : "form " + alert.form_id;
  if (!details) return line;
  for (const std::string& part : {alert.subject, alert.visit}) {
    if (!part.empty()) line += "  " + printable(part);
  }
  return fmt::format("{}  {}: {}", line, page_name(alert.page), printable(alert.reason));
}

void print_alerts(const std::vector<Alert>& alerts, const SummaryStyle& style) {
  if (alerts.empty()) return;
  const auto urgent = std::count_if(alerts.begin(), alerts.end(), [](const Alert& a) { return a.urgent; });
  print_line(fmt::format("SAFETY: {} on the death-or-suicide item{}",
                         counted(std::ssize(alerts), "open alert"),
                         urgent > 0 ? fmt::format(", {} urgent", urgent) : ""));
  const size_t shown = std::min(alerts.size(), style.most_listed);
  for (size_t i = 0; i < shown; ++i) print_line(alert_line(alerts[i], style.details));
  if (shown < alerts.size()) {
    print_line(fmt::format("  and {} more: {}", alerts.size() - shown, command_line("status --all", style)));
  }
  print_line(fmt::format("  See and acknowledge them with: {}\n", command_line("review", style)));
}

void print_undelivered(int count, const std::string& cause) {
  if (count == 0) return;
  print_line(fmt::format("The alert command has yet to take {}{}. The next scan tries again.\n",
                         counted(count, "alert"), cause.empty() ? "" : " (" + cause + ")"));
}

std::string forms_text(const Overview& counts) {
  return with_parts(counts.forms, counts_text({{"complete", counts.complete},
                                               {"incomplete", counts.incomplete},
                                               {"to review", counts.review}}));
}

void print_counts(const Overview& counts) {
  print_row("Forms", forms_text(counts));
  print_row("", most_first(counts.by_template));
  print_row("Excluded", counts.excluded > 0 ? counted(counts.excluded, "form") : "");
  print_row("Open flags", with_parts(counts.open_flags, most_first(counts.flags_by_kind)));
  print_row("Set aside", most_first(counts.set_aside));
}

void print_list(std::string_view heading, const std::vector<std::string>& lines) {
  if (!lines.empty()) print_line(fmt::format("\n{}\n  {}", heading, fmt::join(lines, "\n  ")));
}

std::vector<std::string> lines_of(const std::vector<SetAside>& pages, std::string_view reason) {
  std::vector<std::string> lines;
  for (const SetAside& page : pages) {
    if (page.reason == reason) lines.push_back(page_name(page.page) + ": " + printable(page.detail));
  }
  return lines;
}

int count_of(const Overview& counts, const std::string& reason) {
  return counts.set_aside.contains(reason) ? counts.set_aside.at(reason) : 0;
}

void print_next_steps(const Overview& whole, const SummaryStyle& style) {
  std::vector<std::string> steps;
  const auto add = [&](std::string_view purpose, std::string_view words) {
    steps.push_back(fmt::format("{:<28}{}", purpose, command_line(words, style)));
  };
  if (whole.open_flags > 0) add("Settle the flags", "review");
  if (count_of(whole, "unrecognised") > 0) add("Add an unrecognised form", "enroll BLANK.pdf");
  if (whole.forms > 0) add("Export the results", "export --output results.csv");
  if (whole.files == 0) add("Read some scans", "scan FOLDER");
  print_list("Next:", steps);
}

}  // namespace

void print_summary(const ScanReport& report, const SummaryStyle& style) {
  print_alerts(report.alerts, style);
  print_undelivered(report.deliveries.failed, {});
  const FileCounts& files = report.files;
  const std::string file_counts = counts_text({{"new", files.added},
                                               {"grown", files.grown},
                                               {"duplicate", files.duplicate},
                                               {"already read", files.unchanged},
                                               {"still being written", static_cast<int>(report.left.size())},
                                               {"passed over (not scans)", report.clutter}});
  print_row("Files", file_counts.empty() ? "none found" : file_counts);
  print_row("Pages", counts_text({{"read", files.pages_read}, {"read again", report.reread.pages}}));
  for (const Lesson& lesson : report.lessons) {
    print_row("Layout", printable(lesson.text));
    print_row("", "Check it in " + printable((style.study / lesson.picture).native()));
  }
  if (report.run > 0) print_counts(report.changes);
  print_row("Alerts sent", report.deliveries.made > 0 ? std::to_string(report.deliveries.made) : "");
  if (report.run == 0 || report.whole.forms != report.changes.forms) {
    print_row("Whole study", fmt::format("{}, {}", counted(report.whole.forms, "form"),
                                         counted(report.whole.open_flags, "open flag")));
  }

  if (style.next_steps) print_next_steps(report.whole, style);
}

void print_problems(const ScanReport& report) {
  for (const std::string& line : lines_of(report.unreadable, "unreadable"))
    print_message("Unreadable: " + line);
  for (const std::string& line : report.reread.problems) print_message("Not read again: " + line);
  for (const std::string& name : report.left) {
    print_message(fmt::format("Left for the next scan: {} is still being written.", printable(name)));
  }
  if (report.deliveries.failed > 0) {
    print_message(fmt::format("The alert command failed: {}. Check alerts.command in study.toml.",
                              report.deliveries.cause));
  }
}

void print_status(const Status& status, const SummaryStyle& style) {
  print_alerts(status.alerts, style);
  print_undelivered(status.undelivered, status.delivery_failure);
  const Overview& counts = status.counts;
  print_row("Scans", fmt::format("{} in {}", counted(counts.pages, "page"), counted(counts.files, "file")));
  print_counts(counts);
  if (status.alerts.empty()) print_row("Safety", "no open alerts");
  if (const std::optional<Run>& run = status.last_run) {
    print_row("Last run", run->finished.empty()
                              ? fmt::format("{}, begun {} and not finished", run->number, run->started)
                              : fmt::format("{}, finished {}", run->number, run->finished));
  }
  if (counts.pages_waiting > 0) {
    print_row("Waiting", counted(counts.pages_waiting, "page") +
                             ": a scan is under way, or was cut short and must be run again");
  }
  for (const auto& [reason, heading] :
       {std::pair("unreadable", "Unreadable:"), {"unrecognised", "Unrecognised:"}}) {
    std::vector<std::string> lines = lines_of(status.set_aside, reason);
    const auto more = count_of(counts, reason) - std::ssize(lines);
    if (more > 0) lines.push_back(fmt::format("and {} more: {}", more, command_line("status --all", style)));
    print_list(heading, lines);
  }
  print_next_steps(counts, style);
}

}  // namespace formtally
