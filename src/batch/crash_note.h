#pragma once

#include <filesystem>
#include <set>
#include <string>

namespace formtally {

// Decoders run in child processes, but the reader does not. Should one page ever crash it, that page is
// noted as the program dies and is set aside by the next run, so that it cannot block every later night.
// A kill or a power cut notes nothing, since no page is to blame.

// From now on, a crash appends the page that its thread was reading to this file.
void note_crashes_in(const std::filesystem::path& file, unsigned mode);

std::set<std::string> crashed_pages(const std::filesystem::path& file);

// While it lives, its thread is reading this page.
class PageAtRisk {
 public:
  explicit PageAtRisk(const std::string& label);
  PageAtRisk(const PageAtRisk&) = delete;
  PageAtRisk& operator=(const PageAtRisk&) = delete;
  ~PageAtRisk();

 private:
  std::string line_;
};

}  // namespace formtally
