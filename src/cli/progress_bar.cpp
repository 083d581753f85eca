#include "cli/progress_bar.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "batch/settle.h"
#include "cli/terminal.h"

namespace formtally {
namespace {

constexpr double kRedrawSeconds = 0.1;
constexpr double kEstimateAfterSeconds = 2;  // Before that, the estimate jumps about.
constexpr int kBarCells = 24;

bool can_redraw() {
  const char* kind = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

size_t terminal_columns() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string time_left(double elapsed, double share) {
  if (elapsed < kEstimateAfterSeconds || share <= 0) return {};
  const double seconds = elapsed * (1 - share) / share;
  return seconds < 90 ? fmt::format("  {:.0f} s left", std::ceil(seconds))
                      : fmt::format("  {:.0f} min left", seconds / 60);
}

}  // namespace

ProgressBar::ProgressBar() : enabled_(can_redraw()) {}

Work ProgressBar::work() {
  return {.progress = [this](const Progress& progress) { show(progress); },
          .message =
              [this](const std::string& text) {
                clear();
                print_message(text);
              }};
}

void ProgressBar::clear() {
  if (drawn_) std::fputs("\r\033[K", stderr);
  drawn_ = false;
  task_.clear();
}

void ProgressBar::show(const Progress& progress) {
  if (!enabled_) return;
  const double now = steady_seconds();
  if (progress.task != task_) {
    task_ = progress.task;
    task_began_ = now;
  }
  if (now - last_drawn_ < kRedrawSeconds) return;
  last_drawn_ = now;

  const double share = std::clamp(progress.share, 0.0, 1.0);
  const std::string line =
      fmt::format("{} [{:-<{}}] {:3.0f}%{}{}", task_, std::string(std::lround(share * kBarCells), '#'),
                  kBarCells, 100 * share, progress.pages > 0 ? "  " + counted(progress.pages, "page") : "",
                  time_left(now - task_began_, share));
  std::fputs(('\r' + line.substr(0, terminal_columns() - 1) + "\033[K").c_str(), stderr);
  drawn_ = true;
}

}  // namespace formtally
