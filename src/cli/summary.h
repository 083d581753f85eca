#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "batch/scan.h"
#include "batch/status.h"

namespace formtally {

struct SummaryStyle {
  std::filesystem::path study;  // As the user gave it, for the commands to run next.
  bool details = false;         // Whose each alert is, and what was answered.
  size_t most_listed = 10;
  bool next_steps = true;
};

void print_summary(const ScanReport& report, const SummaryStyle& style);
// On standard error, so that a nightly job can mail these alone.
void print_problems(const ScanReport& report);
void print_status(const Status& status, const SummaryStyle& style);

// Each of these is one line. `seconds` is CPU time by stage, and is left out when empty.
std::string summary_json(const ScanReport& report, bool details,
                         const std::map<std::string, double>& seconds = {});
std::string status_json(const Status& status);

}  // namespace formtally
