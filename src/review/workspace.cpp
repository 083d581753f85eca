#include "review/workspace.h"

#include <fmt/core.h>

#include "base/error.h"
#include "batch/alert_command.h"
#include "batch/reread.h"

namespace formtally {
namespace {

std::string read_pages_again(Study& study, const Chore::Report& report) {
  Work work;
  work.progress = [&](const Progress& progress) { report(progress.share); };
  const Reread done = reread(study, work);
  if (!done.problems.empty()) throw Unfinished(done.problems.front());
  return fmt::format("{} {} read again.", done.pages, done.pages == 1 ? "page" : "pages");
}

std::string run_alert_command(Study& study) {
  const Deliveries deliveries = deliver_alerts(study);
  if (deliveries.failed > 0) throw Unfinished(deliveries.cause);
  return "";
}

}  // namespace

Workspace::Workspace(std::filesystem::path study_folder)
    : folder_(std::move(study_folder)),
      alerting([this](const Chore::Report&) { return run_alert_command(*borrow_study()); }),
      rereading([this](const Chore::Report& report) {
        std::string outcome = read_pages_again(*borrow_study(), report);
        alerting.request();
        return outcome;
      }) {}

std::shared_ptr<Study> Workspace::borrow_study() {
  std::unique_ptr<Study> study;
  if (const std::scoped_lock lock(mutex_); !idle_.empty()) {
    study = std::move(idle_.back());
    idle_.pop_back();
  }
  if (!study) study = std::make_unique<Study>(Study::open(folder_));
  return {study.release(), [this](Study* returned) {
            const std::scoped_lock lock(mutex_);
            idle_.emplace_back(returned);
          }};
}

std::shared_ptr<const LayoutSet> Workspace::layouts(Study& study) {
  const std::int64_t version = layouts_version(study);
  if (const std::scoped_lock lock(mutex_); layouts_ && layouts_->version == version) return layouts_;
  auto loaded = std::make_shared<const LayoutSet>(load_layouts(study));
  const std::scoped_lock lock(mutex_);
  return layouts_ = std::move(loaded);
}

const StoredLayout* stored_layout(const LayoutSet& set, const std::string& id) {
  for (const StoredLayout& stored : set.layouts) {
    if (stored.layout.id == id) return &stored;
  }
  return nullptr;
}

const LayoutPage* layout_page_of(const LayoutSet& set, const FormPage& page) {
  const StoredLayout* stored = stored_layout(set, page.layout_id);
  if (!stored || page.layout_page >= std::ssize(stored->layout.pages)) return nullptr;
  return &stored->layout.pages[page.layout_page];
}

}  // namespace formtally
