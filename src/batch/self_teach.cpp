#include "batch/self_teach.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "batch/interrupt.h"
#include "batch/layout_files.h"
#include "batch/originals.h"
#include "batch/self_teach_layouts.h"
#include "study/layouts.h"
#include "study/pages.h"

namespace formtally {
namespace {

// A round gathers pages until these limits, which bound its memory, and then learns from them. Whatever the
// new layouts recognise need never be gathered.
constexpr size_t kPagesARound = 400;
constexpr size_t kNewGroupsARound = 24;
constexpr int kUselessPagesInARow = 16;

// Thumbnails, logos and strips of till roll are not worth looking into.
bool could_be_a_form(cv::Size picture) {
  constexpr int kShortestSide = 500;
  const int shorter = std::min(picture.width, picture.height);
  return shorter >= kShortestSide && std::max(picture.width, picture.height) <= 3 * shorter;
}

void forget_unrecognised(Study& study, TeachingNotes& notes) {
  std::erase_if(notes.groups,
                [&](const PageGroup& group) { return notes.layout_with(group.id()) == nullptr; });
  for (const PageSource& page : pages_of_kind(study, PageKind::unrecognised))
    notes.gathered.erase(page.ref.id);
}

std::set<std::string> learnable_templates(const Catalog& catalog) {
  std::set<std::string> ids;
  for (const Template& form : catalog.templates()) {
    if (!form.from_form_file) ids.insert(form.id);
  }
  return ids;
}

class Teacher {
 public:
  Teacher(Study& study, const Work& work)
      : study_(study), work_(work), notes_(TeachingNotes::load(study)), originals_(study) {}

  std::vector<Lesson> run(const std::function<void()>& read_again) {
    // What was foreign may be a form of a template that the study has since been given.
    const std::set<std::string> templates = learnable_templates(study_.catalog());
    if (std::exchange(notes_.templates, templates) != templates) forget_unrecognised(study_, notes_);
    std::vector<Lesson> lessons;
    while (!notes_.pending.empty() || gather_round()) {
      find_samples();
      const std::vector<Lesson> more = make_pending_layouts(study_, notes_, load_, work_);
      notes_.trim();
      notes_.save(study_);
      if (more.empty()) continue;
      read_again();
      lessons.insert(lessons.end(), more.begin(), more.end());
    }
    // A later round may have improved on an earlier one, whose picture is then gone.
    std::erase_if(lessons, [&](const Lesson& lesson) {
      return !std::filesystem::exists(study_.folder() / lesson.picture);
    });
    return lessons;
  }

 private:
  // The pages not yet gathered that fit no layout, or one that more copies would improve.
  std::vector<PageSource> new_pages() {
    std::vector<PageSource> pages = pages_of_kind(study_, PageKind::unrecognised);
    const size_t unrecognised = pages.size();
    for (const TeachingNotes::Learned& layout : notes_.learned) {
      if (!notes_.is_young(layout)) continue;
      const std::vector<PageSource> read = pages_of_layout(study_, layout.layout_id);
      pages.insert(pages.end(), read.begin(), read.end());
    }
    const bool in_order = pages.size() == unrecognised;
    std::set<std::string> still_here;
    std::erase_if(pages, [&](const PageSource& page) {
      return notes_.gathered.contains(page.ref.id) && still_here.insert(page.ref.id).second;
    });
    notes_.gathered = std::move(still_here);
    if (in_order) return pages;
    std::stable_sort(pages.begin(), pages.end(), [](const PageSource& a, const PageSource& b) {
      return a.ref.file != b.ref.file ? natural_less(a.ref.file, b.ref.file) : a.ref.page < b.ref.page;
    });
    return pages;
  }

  // Looked up beforehand, since pages are loaded on several threads and a Study serves one.
  void find_samples() {
    for (const PageGroup& group : notes_.groups) {
      for (const std::string& id : group.sample) {
        if (sources_.contains(id)) continue;
        if (const auto page = find_page(study_, id)) sources_[id] = {page->ref, page->original};
      }
    }
  }

  ScannedPage load(const std::string& id) {
    stop_if_interrupted();
    const auto source = sources_.find(id);
    if (source == sources_.end()) return {};
    const Page page = originals_.page(source->second, Detail::full);
    if (!could_be_a_form(page.grey.size())) return {};
    return {page.grey, page.dpi.value_or(0)};
  }

  bool gather_round() {
    const std::vector<PageSource> pages = new_pages();
    if (pages.empty()) return false;
    find_samples();
    std::vector<PageGroup> settled;
    std::vector<PageGroup> open;
    for (const PageGroup& group : notes_.groups) {
      const TeachingNotes::Learned* layout = notes_.layout_with(group.id());
      (layout != nullptr && !notes_.is_young(*layout) ? settled : open).push_back(group);
    }
    Gathering gathering(std::move(open), load_);
    const size_t count = std::min(pages.size(), kPagesARound);
    int useless = 0;
    for (size_t i = 0;
         i < count && useless < kUselessPagesInARow && gathering.new_groups() < kNewGroupsARound; ++i) {
      work_.progress({"Sorting unknown pages", 1.0 * i / count});
      sources_[pages[i].ref.id] = pages[i];
      useless = gathering.add(pages[i].ref.id) ? 0 : useless + 1;
      notes_.gathered.insert(pages[i].ref.id);
    }
    notes_.groups = std::move(settled);
    for (PageGroup& group : gathering.finish()) {
      if (group.has_new_evidence()) notes_.pending.insert(group.id());
      notes_.groups.push_back(std::move(group));
    }
    // Saved before any layout is, so that an interrupted run is finished from the same groups.
    notes_.save(study_);
    return true;
  }

  Study& study_;
  const Work& work_;
  TeachingNotes notes_;
  Originals originals_;
  std::map<std::string, PageSource> sources_;
  PageLoader load_ = [this](const std::string& id) { return load(id); };
};

}  // namespace

void reconsider_unrecognised_pages(Study& study) {
  TeachingNotes notes = TeachingNotes::load(study);
  if (notes.gathered.empty()) return;
  forget_unrecognised(study, notes);
  notes.save(study);
}

int retire_learned_layouts(Study& study) {
  TeachingNotes notes = TeachingNotes::load(study);
  if (notes.learned.empty()) return 0;
  const LayoutSet set = load_layouts(study);
  const std::set<std::string> compared = notes.compared;
  int retired = 0;
  for (const StoredLayout& learned : set.layouts) {
    for (const StoredLayout& enrolled : set.layouts) {
      if (learned.layout.learned_from == 0 || learned.edited || enrolled.layout.learned_from > 0) continue;
      const auto instrument = [&](const StoredLayout& stored) {
        return study.catalog().instrument_of(stored.layout.template_id).id;
      };
      if (instrument(learned) != instrument(enrolled) ||
          !notes.compared.insert(learned.layout.id + enrolled.layout.id).second)
        continue;
      if (!is_covered_by(study, learned.layout, blanks_of(study, learned.layout), enrolled.layout)) continue;
      discard_layout(study, learned.layout);
      notes.forget(learned.layout.id);
      ++retired;
      break;
    }
  }
  if (notes.compared != compared) notes.save(study);
  return retired;
}

std::vector<Lesson> self_teach(Study& study, const Work& work, const std::function<void()>& read_again) {
  if (retire_learned_layouts(study) > 0) read_again();
  return Teacher(study, work).run(read_again);
}

}  // namespace formtally
