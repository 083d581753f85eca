#include "batch/known_pages.h"

#include "base/hash.h"
#include "batch/pipeline.h"
#include "intake/pictures.h"
#include "study/layouts.h"

namespace formtally {

void KnownPages::refresh(Study& study, const Work& work) {
  if (layouts_version(study) == version_) return;
  KnownPages fresh;
  std::vector<std::string> pictures;
  {
    const Snapshot snapshot(study);
    LayoutSet set = load_layouts(study);
    fresh.version_ = set.version;
    for (StoredLayout& stored : set.layouts) {
      for (int page = 0; page < std::ssize(stored.layout.pages); ++page) {
        fresh.places_.push_back({fresh.layouts_.size(), page});
        pictures.push_back(layout_picture(study, stored.layout.id, page));
      }
      fresh.layouts_.push_back(std::move(stored.layout));
    }
  }

  const auto prepare = [&](size_t index) -> Conclusion {
    const StageClock clock(work.times, Stage::layouts);
    const double width = fresh.layout_of(index).pages[fresh.page_of(index)].width;
    const std::string content = content_hash(pictures[index]) + std::to_string(width);
    const auto known = by_content_.find(content);
    const Reference reference =
        known != by_content_.end() ? known->second : Reference(decode_picture(pictures[index]), width);
    return [&fresh, content, reference] {
      fresh.references_.push_back(reference);
      fresh.by_content_.emplace(content, reference);
    };
  };
  size_t next = 0;
  run_in_order(job_count(study, work), [&]() -> std::optional<Task> {
    if (next == pictures.size()) return std::nullopt;
    return [&prepare, index = next++] { return prepare(index); };
  });
  *this = std::move(fresh);
}

}  // namespace formtally
