#include "batch/pass.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "batch/interrupt.h"
#include "batch/regroup.h"
#include "identity/id_rules.h"
#include "identity/name_pattern.h"
#include "study/pages.h"

namespace formtally {
namespace {

constexpr double kTurnPollSeconds = 0.2;

void make_debug_folder(const std::filesystem::path& folder) {
  std::error_code error;
  if (std::filesystem::create_directories(folder, error)) {
    std::filesystem::permissions(folder, std::filesystem::perms::owner_all, error);
  }
  if (!error) return;
  throw UsageError(fmt::format("{}: cannot be made: {}. Give --debug another folder.",
                               printable(folder.native()), error.message()));
}

}  // namespace

Study open_for_scanning(const ScanRequest& request, const Work& work) {
  for (const std::filesystem::path& path : request.paths) check_scan_path(path, request.study);
  if (!request.name_pattern.empty()) check_name_pattern(request.name_pattern);
  if (!work.debug_folder.empty()) make_debug_folder(work.debug_folder);
  Study study = request.paths.empty() ? Study::open(request.study) : Study::open_or_create(request.study);
  // Faulty templates and rosters are refused before anything is read.
  study.catalog();
  const IdRules checked(study.settings().identity);
  return study;
}

ScanLock wait_for_turn(const Study& study, const Work& work) {
  for (bool told = false;; pause_for(kTurnPollSeconds)) {
    if (std::optional<ScanLock> lock = ScanLock::try_take(study)) return std::move(*lock);
    if (!std::exchange(told, true))
      work.message("Another scan is at work on this study; waiting for it to end.");
  }
}

Pass::Pass(Study& study, const ScanRequest& request, PageReader& reader)
    : study_(study), request_(request), reader_(reader) {}

std::vector<FoundFile> Pass::find_files() {
  const StageClock clock(reader_.work().times, Stage::walk);
  const Snapshot snapshot(study_);
  const auto is_known = [&](const FoundFile& file) {
    return is_filed(study_, file.arrival(request_.name_pattern));
  };
  Listing listing = walk(request_.paths, {{study_.folder(), reader_.work().debug_folder}, is_known});
  fed_.counts.unchanged += listing.known;
  fed_.obstacles = std::move(listing.obstacles);
  report_.clutter = listing.clutter;
  return std::move(listing.files);
}

std::vector<FoundFile> Pass::read(const std::vector<FoundFile>& files) {
  feed_files(study_, files, request_.name_pattern, reader_, fed_);
  return std::exchange(fed_.changed, {});
}

// What could not be opened stays listed in the study until it opens or is gone.
void Pass::file_obstacles() {
  const std::vector<std::string> listed = unopened_paths(study_);
  std::set<std::string> cleared(listed.begin(), listed.end());
  Filing filing(study_);
  for (const Obstacle& obstacle : fed_.obstacles) {
    if (cleared.erase(obstacle.where.path()) == 0)
      filing.add_unopened(obstacle.where.arrival(""), obstacle.cause);
  }
  filing.commit();
  for (const std::string& path : cleared) {
    if (is_within_any(path, request_.paths)) forget_unopened(study_, path);
  }
}

ScanReport Pass::finish() {
  file_obstacles();
  reread_pages(study_, reader_, report_.reread);
  if (request_.learn)
    report_.lessons =
        self_teach(study_, reader_.work(), [&] { reread_pages(study_, reader_, report_.reread); });
  regroup(study_, reader_.work());

  report_.files = fed_.counts;
  const std::optional<Run> run = finish_run(study_);
  const Snapshot snapshot(study_);
  if (run) {
    report_.run = run->number;
    report_.changes = overview(study_, run->number);
    report_.unreadable = list_set_aside(study_, {.reason = "unreadable", .since_run = run->number});
  }
  for (const Obstacle& obstacle : fed_.obstacles) {
    const SetAside entry{{.file = obstacle.where.name()}, "unreadable", obstacle.cause};
    const auto same = [&](const SetAside& other) { return other.page.file == entry.page.file; };
    if (std::none_of(report_.unreadable.begin(), report_.unreadable.end(), same))
      report_.unreadable.push_back(entry);
  }
  return std::move(report_);
}

}  // namespace formtally
