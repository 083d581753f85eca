#pragma once

#include <functional>

#include "batch/scan.h"

namespace formtally {

// Scans again and again until interrupted, and reports each round that has news. It polls, since shares send
// no word of changes. The study is free for other scans between rounds, and its settings are read each time.
void watch(const ScanRequest& request, const Work& work,
           const std::function<void(const ScanReport&)>& report);

}  // namespace formtally
