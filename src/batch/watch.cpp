#include "batch/watch.h"

#include <algorithm>
#include <map>
#include <set>

#include "base/error.h"
#include "batch/interrupt.h"
#include "batch/pass.h"
#include "batch/settle.h"
#include "study/forms.h"

namespace formtally {
namespace {

constexpr double kRetrySeconds = 60;
// A form that arrives a page at a time lacks its safety item for a while. That is no cause to page anyone.
constexpr double kMissingPageGraceSeconds = 600;
constexpr double kShortestPollSeconds = 0.1;

bool awaits_a_page(Study& study, const Alert& alert) {
  const std::optional<FormRecord> form = alert.value ? std::nullopt : find_form(study, alert.form_id);
  if (!form) return false;
  return std::none_of(form->pages.begin(), form->pages.end(), [&](const FormPage& page) {
    return std::find(page.items.begin(), page.items.end(), alert.item) != page.items.end();
  });
}

class Watcher {
 public:
  Watcher(const ScanRequest& request, const Work& work, const ScanSettings& settings)
      : request_(request),
        work_(work),
        reader_(work),
        settings_(settings),
        settling_(settings.settle_seconds) {}

  // Nothing if there is no news.
  std::optional<ScanReport> round() {
    Study study = Study::open(request_.study);
    settings_ = study.settings().scan;
    settling_.set_quiet_seconds(settings_.settle_seconds);
    const std::optional<ScanLock> lock = ScanLock::try_take(study);
    if (!lock) return std::nullopt;

    Pass pass(study, request_, reader_);
    std::vector<FoundFile> waiting = pass.find_files();
    const bool changed = !pass.read(settling_.take_settled(waiting)).empty();
    expecting_ = changed || !waiting.empty();
    ScanReport report = pass.finish();
    report.deliveries =
        deliver_alerts(study, [&](const Delivery& delivery) { return is_due(study, delivery); });
    const bool new_problems = has_new_problems(report);
    if (!new_problems && report.run == 0 && report.deliveries.made + report.deliveries.failed == 0) {
      return std::nullopt;
    }
    report.whole = overview(study);
    report.alerts = open_alerts(study);
    return report;
  }

  double seconds_to_next_round() const {
    const double soon = expecting_ ? settings_.settle_seconds : settings_.poll_seconds;
    return std::max(std::min(soon, settings_.poll_seconds), kShortestPollSeconds);
  }

 private:
  bool is_due(Study& study, const Delivery& delivery) {
    const double now = steady_seconds();
    const std::string key = delivery.alert.id + '/' + std::to_string(delivery.gravity);
    const double first_seen = first_seen_.try_emplace(key, now).first->second;
    if (now - first_seen < kMissingPageGraceSeconds && awaits_a_page(study, delivery.alert)) return false;
    double& next_try = next_try_[key];
    if (now < next_try) return false;
    next_try = now + kRetrySeconds;
    return true;
  }

  // A folder that stays locked, or a share that stays away, is news only once.
  bool has_new_problems(const ScanReport& report) {
    std::set<std::string> problems(report.reread.problems.begin(), report.reread.problems.end());
    for (const SetAside& entry : report.unreadable) problems.insert(entry.page.file);
    const bool known = std::includes(problems_.begin(), problems_.end(), problems.begin(), problems.end());
    problems_ = std::move(problems);
    return !known;
  }

  const ScanRequest& request_;
  const Work& work_;
  PageReader reader_;
  ScanSettings settings_;
  Settling settling_;
  bool expecting_ = false;
  std::set<std::string> problems_;
  std::map<std::string, double> first_seen_;
  std::map<std::string, double> next_try_;
};

ScanSettings prepare_to_watch(const ScanRequest& request, const Work& work) {
  const Study study = open_for_scanning(request, work);
  note_reader_crashes(study, false);
  return study.settings().scan;
}

}  // namespace

void watch(const ScanRequest& request, const Work& work,
           const std::function<void(const ScanReport&)>& report) {
  Watcher watcher(request, work, prepare_to_watch(request, work));
  work.message("Watching for scans. Stop with Ctrl-C.");
  std::string complaint;
  try {
    for (;; pause_for(watcher.seconds_to_next_round())) {
      try {
        if (const std::optional<ScanReport> news = watcher.round()) report(*news);
        complaint.clear();
      } catch (const UsageError& error) {
        // Someone is editing the settings or the roster. The files will keep until they are right.
        if (std::exchange(complaint, error.what()) != error.what()) work.message("Paused: " + complaint);
      }
    }
  } catch (const Unfinished&) {
    if (!interrupted()) throw;
  }
}

}  // namespace formtally
