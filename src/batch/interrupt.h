#pragma once

#include <atomic>

namespace formtally {

// From now on SIGINT, SIGTERM and SIGHUP ask the work to stop. A second SIGINT ends the program at once.
void catch_interrupts();

const std::atomic<bool>& interrupted();

// Throws Unfinished once interrupted.
void stop_if_interrupted();

// Sleeps, and throws Unfinished as soon as interrupted.
void pause_for(double seconds);

}  // namespace formtally
