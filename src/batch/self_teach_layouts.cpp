#include "batch/self_teach_layouts.h"

#include <fmt/format.h>

#include <algorithm>
#include <opencv2/core.hpp>

#include "base/files.h"
#include "base/text.h"
#include "batch/interrupt.h"
#include "batch/layout_files.h"
#include "batch/pipeline.h"
#include "intake/pictures.h"
#include "learn/printings.h"
#include "learn/retouch.h"
#include "study/layouts.h"

namespace formtally {
namespace {

// Part of a printing, seen less often than this, is more likely a few ruined pages of one that is known.
constexpr int kCopiesOfAPart = 3;

// The ids of the items that are placed; with `doubted`, of those that will be flagged on every form.
std::set<std::string> items_of(const Layout& layout, bool doubted = false) {
  std::set<std::string> ids;
  for (const LayoutPage& page : layout.pages) {
    for (const ItemPlace& item : page.items) {
      if (!doubted || !item.doubt.empty()) ids.insert(item.id);
    }
  }
  return ids;
}

size_t readable_items(const Layout& layout) {
  return items_of(layout).size() - items_of(layout, true).size();
}

// A page so odd that the image code gives up on it must not stop this and every later scan.
// Returns the cause, or nothing when all went well.
std::string failure_of(const std::function<void()>& step) {
  try {
    step();
  } catch (const cv::Exception& error) {
    return "Learning a layout failed, so its pages stay as they were: " + error.err;
  }
  return {};
}

struct LayoutDraft {
  Printing printing;
  std::vector<std::string> groups;
  std::vector<int> copies;  // Behind each page.
};

class LayoutMaker {
 public:
  LayoutMaker(Study& study, TeachingNotes& notes, const PageLoader& load, const Work& work)
      : study_(study), catalog_(study.catalog()), notes_(notes), load_(load), work_(work) {
    for (StoredLayout& stored : load_layouts(study).layouts)
      stored_.emplace(stored.layout.id, std::move(stored));
  }

  std::vector<Lesson> run() {
    examine([&](const PageGroup& group) { return notes_.pending.contains(group.id()); });
    const std::vector<PageGroup> fresh = groups_;
    examine([&](const PageGroup& group) {
      return !notes_.pending.contains(group.id()) && is_affected(group, fresh);
    });
    std::vector<LayoutDraft> drafts;
    const auto style = [&](size_t a, size_t b) { return style_distance(pages_[a], pages_[b], catalog_); };
    for (const std::vector<size_t>& pages : sort_into_printings(groups_, style, catalog_))
      report(failure_of([&] { drafts.push_back(draft_of(pages)); }));
    std::stable_sort(drafts.begin(), drafts.end(),
                     [&](const LayoutDraft& a, const LayoutDraft& b) { return is_whole(a) && !is_whole(b); });
    for (LayoutDraft& draft : drafts) {
      bool wanted = false;
      report(failure_of([&] { wanted = draft.printing.problems.empty() && is_worth_keeping(draft); }));
      if (wanted) keep(draft);
    }
    notes_.pending.clear();
    return std::move(lessons_);
  }

 private:
  void report(const std::string& failure) const {
    if (!failure.empty()) work_.message(failure);
  }

  void explain(const std::string& text) const {
    if (!work_.debug_folder.empty()) work_.message(text);
  }

  // Computes the blank of each chosen group and reads it.
  void examine(const std::function<bool(const PageGroup&)>& chosen) {
    std::vector<PageGroup*> queue;
    for (PageGroup& group : notes_.groups) {
      if (chosen(group)) queue.push_back(&group);
    }
    size_t next = 0;
    run_in_order(job_count(study_, work_), [&]() -> std::optional<Task> {
      if (next == queue.size()) return std::nullopt;
      PageGroup* group = queue[next++];
      return [this, group, share = 1.0 * next / queue.size()] { return examine_one(*group, share); };
    });
  }

  Conclusion examine_one(PageGroup& group, double share) {
    stop_if_interrupted();
    PrintedPage page;
    PageClaim claim;
    int copies = 0;
    const std::string failure = failure_of([&] {
      const Blank blank = compute_blank(group, load_);
      if (blank.copies == 0) return;
      page = read_printed_page(blank.picture, kLayoutDpi);
      claim = claim_of(page, catalog_);
      copies = blank.copies;
    });
    return [this, &group, share, copies, page, claim, failure] {
      report(failure);
      work_.progress({"Learning layouts", share});
      group.examined = group.sample.size();
      group.claim = claim;
      if (copies == 0) return;
      explain(fmt::format("Blank {}, from {} of {} copies: {}; items {}; {} fields.", group.id(), copies,
                          group.copies, claim.templates.empty() ? "no form" : claim.templates[0],
                          fmt::join(claim.items, " "), claim.fields.size()));
      if (!work_.debug_folder.empty())
        write_file(work_.debug_folder / ("blank-" + group.id() + ".png"), encode_png(page.picture));
      groups_.push_back(group);
      pages_.push_back(page);
      copies_.push_back(copies);
    };
  }

  // Whether an earlier group must be assembled again: a page of its layout changed, or one may join it.
  bool is_affected(const PageGroup& group, const std::vector<PageGroup>& fresh) const {
    const TeachingNotes::Learned* layout = notes_.layout_with(group.id());
    PageClaim claim = group.claim;
    for (const std::string& id : layout != nullptr ? layout->groups : std::vector<std::string>{}) {
      if (notes_.pending.contains(id)) return true;
      const PageGroup* sibling = notes_.find_group(id);
      if (sibling != nullptr && !sibling->claim.templates.empty()) claim = joint_claim(claim, sibling->claim);
    }
    return std::ranges::any_of(fresh, [&](const PageGroup& other) {
      return notes_.layout_with(other.id()) == nullptr && may_share_a_printing(claim, other.claim);
    });
  }

  LayoutDraft draft_of(const std::vector<size_t>& indices) const {
    std::vector<PrintedPage> pages;
    pages.reserve(indices.size());
    for (const size_t index : indices) pages.push_back(pages_[index]);
    LayoutDraft draft{assemble(pages, catalog_, {.lenient = true})};
    if (!draft.printing.problems.empty()) {
      explain(fmt::format("No layout from blank {} and {} more: {}", groups_[indices[0]].id(),
                          indices.size() - 1, fmt::join(draft.printing.problems, " ")));
    }
    for (const int source : draft.printing.sources) {
      draft.groups.push_back(groups_[indices[source]].id());
      draft.copies.push_back(copies_[indices[source]]);
    }
    return draft;
  }

  bool is_whole(const LayoutDraft& draft) const {
    const Layout& layout = draft.printing.layout;
    return draft.printing.problems.empty() &&
           items_of(layout).size() == catalog_.instrument_of(layout.template_id).items.size();
  }

  // The learned layouts that share a page with the draft, or whose pages all turned out to be damaged copies.
  std::set<std::string> forerunners(const LayoutDraft& draft) const {
    std::set<std::string> ids;
    for (const TeachingNotes::Learned& earlier : notes_.learned) {
      const auto in_draft = [&](const std::string& id) { return std::ranges::count(draft.groups, id) > 0; };
      const auto is_known = [&](const std::string& id) { return notes_.find_group(id) != nullptr; };
      const auto stored = stored_.find(earlier.layout_id);
      const bool same_form =
          stored == stored_.end() || stored->second.layout.template_id == draft.printing.layout.template_id;
      if (std::ranges::any_of(earlier.groups, in_draft) ||
          (same_form && std::ranges::none_of(earlier.groups, is_known)))
        ids.insert(earlier.layout_id);
    }
    return ids;
  }

  // Retouches the draft on the way, since that decides how many items it can read.
  bool is_worth_keeping(LayoutDraft& draft) const {
    Layout& layout = draft.printing.layout;
    if (items_of(layout).empty()) return false;
    const std::set<std::string> replaced = forerunners(draft);
    layout.learned_from = *std::ranges::min_element(draft.copies);
    const auto is_known = [&](const auto& entry) {
      const Layout& known = entry.second.layout;
      if (known.template_id != layout.template_id || known.id == layout.id || replaced.contains(known.id))
        return false;
      // The copies of a page may have been sorted into two groups, and the second would take pages from the
      // first.
      return layout.learned_from < kCopiesOfAPart ||
             is_covered_by(study_, layout, draft.printing.pictures, known);
    };
    if (!is_whole(draft) && replaced.empty() && std::ranges::any_of(stored_, is_known)) return false;
    retouch(draft.printing, draft.copies);
    return std::ranges::all_of(replaced, [&](const std::string& id) {
      const auto old = stored_.find(id);
      return old == stored_.end() ||
             (!old->second.edited && readable_items(old->second.layout) <= readable_items(layout));
    });
  }

  void keep(const LayoutDraft& draft) {
    stop_if_interrupted();
    const Layout& layout = draft.printing.layout;
    std::vector<std::string> pictures;
    pictures.reserve(layout.pages.size());
    for (const cv::Mat& picture : draft.printing.pictures) pictures.push_back(encode_png(picture));
    study_.write(picture_of(layout), encode_png(draw_layout(layout, draft.printing.pictures)));
    save_layout(study_, layout, pictures);
    const std::set<std::string> replaced = forerunners(draft);
    for (const std::string& id : replaced) {
      std::erase_if(notes_.learned,
                    [&](const TeachingNotes::Learned& earlier) { return earlier.layout_id == id; });
      if (id == layout.id || !stored_.contains(id)) continue;
      discard_layout(study_, stored_.at(id).layout);
      stored_.erase(id);
    }
    notes_.learned.push_back({layout.id, draft.groups});
    stored_[layout.id] = {layout};
    lessons_.push_back({describe(draft, !replaced.empty()), layout.template_id, picture_of(layout)});
  }

  std::string describe(const LayoutDraft& draft, bool improved) const {
    const Layout& layout = draft.printing.layout;
    std::string text = fmt::format("{} a {}-page printing of {} from {} filled {}.",
                                   improved ? "Improved" : "Learned", layout.pages.size(), layout.template_id,
                                   layout.learned_from, layout.learned_from == 1 ? "copy" : "copies");
    const std::set<std::string> doubted = items_of(layout, true);
    std::vector<std::string> ids(doubted.begin(), doubted.end());
    std::sort(ids.begin(), ids.end(), natural_less);
    if (!ids.empty())
      text += fmt::format(" It is unsure of item {}, which will be flagged on every form.", listed(ids));
    for (const std::string& note : draft.printing.notes) text += " " + note;
    return text;
  }

  Study& study_;
  const Catalog& catalog_;
  TeachingNotes& notes_;
  const PageLoader& load_;
  const Work& work_;
  std::map<std::string, StoredLayout> stored_;
  // Of the groups examined in this call.
  std::vector<PageGroup> groups_;
  std::vector<PrintedPage> pages_;
  std::vector<int> copies_;
  std::vector<Lesson> lessons_;
};

}  // namespace

std::vector<Lesson> make_pending_layouts(Study& study, TeachingNotes& notes, const PageLoader& load,
                                         const Work& work) {
  return LayoutMaker(study, notes, load, work).run();
}

}  // namespace formtally
