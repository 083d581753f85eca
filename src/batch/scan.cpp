#include "batch/scan.h"

#include <algorithm>

#include "batch/interrupt.h"
#include "batch/pass.h"
#include "batch/settle.h"
#include "study/pages.h"

namespace formtally {
namespace {

constexpr double kLookAgainSeconds = 0.2;

void move_onto(std::vector<FoundFile>& files, std::vector<FoundFile> more) {
  if (files.empty()) return files.swap(more);
  std::move(more.begin(), more.end(), std::back_inserter(files));
}

// Reads the files as they settle, and gives back those that did not in time.
std::vector<FoundFile> read_when_settled(Pass& pass, const ScanSettings& settings, const Work& work) {
  std::vector<FoundFile> waiting = pass.find_files();
  std::vector<FoundFile> settled;
  Settling settling(settings.settle_seconds);
  // Files that were copied in together settle moments apart. Reading them together keeps them in order.
  const double gathering = settings.settle_seconds + kLookAgainSeconds;
  const double patience = std::max(settings.wait_seconds, gathering);
  bool told = false;
  for (double waited = 0;; waited += kLookAgainSeconds) {
    move_onto(settled, settling.take_settled(waiting));
    if (waiting.empty() || waited >= gathering) {
      sort_files(settled);
      const bool read_any = !settled.empty();
      move_onto(waiting, pass.read(std::exchange(settled, {})));
      // Reading takes time, in which more may have settled.
      if (waiting.empty() || (waited >= patience && !read_any) || waited >= patience + gathering)
        return waiting;
      if (!std::exchange(told, true)) work.message("Waiting for files that are still being written.");
    }
    pause_for(kLookAgainSeconds);
  }
}

}  // namespace

ScanReport scan(const ScanRequest& request, const Work& work) {
  Study study = open_for_scanning(request, work);
  const ScanLock lock = wait_for_turn(study, work);
  PageReader reader(work);
  note_reader_crashes(study, request.reread);
  if (request.reread) {
    request_reread_of_all(study);
    reconsider_unrecognised_pages(study);
  }

  Pass pass(study, request, reader);
  const std::vector<FoundFile> left = read_when_settled(pass, study.settings().scan, work);
  ScanReport report = pass.finish();
  for (const FoundFile& file : left) report.left.push_back(file.name());
  report.deliveries = deliver_alerts(study);
  report.whole = overview(study);
  report.alerts = open_alerts(study);
  return report;
}

}  // namespace formtally
