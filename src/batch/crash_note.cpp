#include "batch/crash_note.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <csignal>
#include <fstream>

namespace formtally {
namespace {

// A signal handler can neither take arguments nor allocate.
std::array<char, PATH_MAX> note_file{};
unsigned note_mode = 0;
thread_local const std::string* line_at_risk = nullptr;

void on_crash(int number) {
  if (line_at_risk != nullptr) {
    const int fd = ::open(note_file.data(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, note_mode);
    [[maybe_unused]] const ssize_t written = ::write(fd, line_at_risk->data(), line_at_risk->size());
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void note_crashes_in(const std::filesystem::path& file, unsigned mode) {
  note_file.fill('\0');
  file.native().copy(note_file.data(), note_file.size() - 1);
  note_mode = mode;
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) std::signal(number, on_crash);
}

std::set<std::string> crashed_pages(const std::filesystem::path& file) {
  std::set<std::string> labels;
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) labels.insert(line);
  return labels;
}

PageAtRisk::PageAtRisk(const std::string& label) : line_(label + '\n') { line_at_risk = &line_; }

PageAtRisk::~PageAtRisk() { line_at_risk = nullptr; }

}  // namespace formtally
