#include "batch/known_pages.h"

#include <fmt/core.h>

#include "base/hash.h"
#include "batch/pipeline.h"
#include "intake/pictures.h"
#include "study/layouts.h"

namespace formtally {
namespace {

struct BlankPage {
  std::shared_ptr<const std::string> picture;
  double width = 0;
  std::string note_key;
  std::string note;  // What the page's Reference::index was made from, and then that index.
};

BlankPage load_blank_page(Study& study, const Layout& layout, int page) {
  const std::string key = fmt::format("page index/{}/{}", layout.id, page);
  return {std::make_shared<std::string>(layout_picture(study, layout.id, page)), layout.pages[page].width,
          key, find_note(study, key).value_or("")};
}

std::string content_of(const BlankPage& blank) {
  return fmt::format("{} {} {}\n", content_hash(*blank.picture), blank.width, FORMTALLY_VERSION);
}

Reference reference_of(const BlankPage& blank, const std::string& content) {
  return {[picture = blank.picture] { return decode_picture(*picture); }, blank.width,
          blank.note.starts_with(content) ? blank.note.substr(content.size()) : ""};
}

}  // namespace

void KnownPages::refresh(Study& study, const Work& work) {
  if (layouts_version(study) == version_) return;
  KnownPages fresh;
  std::vector<BlankPage> blanks;
  {
    const StageClock clock(work.times, Stage::layouts);
    const Snapshot snapshot(study);
    LayoutSet set = load_layouts(study);
    fresh.version_ = set.version;
    for (StoredLayout& stored : set.layouts) {
      for (int page = 0; page < std::ssize(stored.layout.pages); ++page) {
        fresh.places_.push_back({fresh.layouts_.size(), page});
        blanks.push_back(load_blank_page(study, stored.layout, page));
      }
      fresh.layouts_.push_back(std::move(stored.layout));
    }
  }

  const auto prepare = [&](const BlankPage& blank) -> Conclusion {
    const StageClock clock(work.times, Stage::layouts);
    const std::string content = content_of(blank);
    const auto known = by_content_.find(content);
    const Reference reference = known != by_content_.end() ? known->second : reference_of(blank, content);
    return [&, content, reference] {
      fresh.references_.push_back(reference);
      fresh.by_content_.emplace(content, reference);
      const std::string note = content + reference.index();
      if (note != blank.note) put_note(study, blank.note_key, note);
    };
  };
  size_t next = 0;
  run_in_order(job_count(study, work), [&]() -> std::optional<Task> {
    if (next == blanks.size()) return std::nullopt;
    return [&prepare, &blank = blanks[next++]] { return prepare(blank); };
  });
  *this = std::move(fresh);
}

}  // namespace formtally
