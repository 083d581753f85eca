#include "batch/interrupt.h"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <thread>

#include "base/error.h"

namespace formtally {
namespace {

constexpr int kUnfinishedStatus = 3;
constexpr std::chrono::duration<double> kLongestNap{0.1};

std::atomic<bool> stop_asked{false};

void on_interrupt(int number) {
  if (stop_asked.exchange(true) && number == SIGINT) ::_exit(kUnfinishedStatus);
}

}  // namespace

void catch_interrupts() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    const bool under_nohup = std::signal(number, on_interrupt) == SIG_IGN && number == SIGHUP;
    if (under_nohup) std::signal(number, SIG_IGN);
  }
}

const std::atomic<bool>& interrupted() { return stop_asked; }

void stop_if_interrupted() {
  if (stop_asked) throw Unfinished("interrupted. Finished work is kept; run the command again to carry on.");
}

void pause_for(double seconds) {
  using Clock = std::chrono::steady_clock;
  const auto end = Clock::now() + std::chrono::duration<double>(seconds);
  for (stop_if_interrupted(); Clock::now() < end; stop_if_interrupted()) {
    std::this_thread::sleep_for(std::min<std::chrono::duration<double>>(end - Clock::now(), kLongestNap));
  }
}

}  // namespace formtally
