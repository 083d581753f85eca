#include "study/arrange.h"

#include <fmt/format.h>

#include <algorithm>

#include "form/catalog.h"
#include "study/audit.h"
#include "study/forms.h"
#include "study/ledger.h"
#include "study/pages.h"
#include "study/placement.h"

namespace formtally {
namespace {

// A form as a person is rearranging it.
struct Bundle {
  std::string form_id;
  std::string template_id;
  std::vector<StoredPage> pages;
};

std::string page_in_words(const PageRef& page) {
  return page.page == 0 ? page.file : fmt::format("{} p{}", page.file, page.page);
}

std::string bundle_in_words(const Bundle& bundle) {
  std::vector<std::string> words;
  words.reserve(bundle.pages.size());
  for (const StoredPage& page : bundle.pages) words.push_back(page_in_words(page.ref));
  return fmt::format("[{}]", fmt::join(words, ", "));
}

void remove_from(Bundle& bundle, std::string_view page_id) {
  std::erase_if(bundle.pages, [&](const StoredPage& page) { return page.ref.id == page_id; });
}

// One change of arrangement: take up forms and pages, put every page down again, and commit.
class Rearranging {
 public:
  Rearranging(Study& study, const Signature& by)
      : study_(study), by_(by), transaction_(study.db(), Durability::at_once) {}

  StoredPage page(std::string_view page_id) {
    std::optional<StoredPage> found = find_page(study_, page_id);
    if (!found) throw Conflict(fmt::format("There is no page {}. Look at the pages again.", page_id));
    require_unchanged(study_.db(), page_id, {Target::placement}, by_);
    return std::move(*found);
  }

  Bundle take_form(std::string_view form_id) {
    const std::optional<FormRecord> form = find_form(study_, form_id);
    if (!form) throw Conflict(fmt::format("Form {} has been regrouped. Look at its pages again.", form_id));
    Bundle bundle{form->id, form->template_id};
    for (const FormPage& each : form->pages) bundle.pages.push_back(page(each.ref.id));
    if (form_id_.empty()) form_id_ = form->id;
    before_.push_back(bundle_in_words(bundle));
    return bundle;
  }

  // The form that a page is in, with that page; empty for a page that is set aside.
  Bundle take_home_of(const StoredPage& held) {
    Rows place = study_.db().query("SELECT form, aside FROM pages WHERE id = ?", {held.ref.id});
    if (!place.next() || place.text(1) == "pending") {
      throw Conflict(fmt::format("{} is being grouped. Try again in a moment.", page_in_words(held.ref)));
    }
    if (!place.text(0).empty()) return take_form(place.text(0));
    before_.push_back(fmt::format("{} set aside ({})", page_in_words(held.ref), place.text(1)));
    return {};
  }

  // Empty for a page that was not read.
  std::string template_of(const StoredPage& held) {
    return study_.db()
        .text("SELECT template FROM layouts WHERE id = ?", {held.reading.layout_id})
        .value_or("");
  }

  void put_form(Bundle bundle) {
    const auto is_cover = [](const StoredPage& each) { return each.reading.kind == PageKind::cover; };
    if (std::ranges::all_of(bundle.pages, is_cover)) {
      for (const StoredPage& cover : bundle.pages) put_aside(cover, "cover");
      return;
    }
    std::ranges::stable_sort(bundle.pages, {}, [&](const StoredPage& each) {
      return std::tuple(!is_cover(each), each.reading.kind != PageKind::form, each.reading.layout_page);
    });
    check(bundle);
    const std::string group = fmt::format("{}.{}", audit_length(study_) + 1, after_.size() + 1);
    for (size_t i = 0; i < bundle.pages.size(); ++i) {
      placements_.push_back(placed_in_form(bundle.pages[i].ref.id, group, bundle.template_id, i));
    }
    after_.push_back(bundle_in_words(bundle));
  }

  void put_aside(const StoredPage& held, const std::string& reason, const std::string& replaced_by = {}) {
    placements_.push_back(placed_aside(held.ref.id, reason, replaced_by));
    after_.push_back(fmt::format("{} set aside ({})", page_in_words(held.ref), reason));
  }

  AuditEntry commit(const std::string& action, const std::string& key) {
    AuditEntry entry = append_entry(study_.db(),
                                    {.action = action,
                                     .form_id = form_id_,
                                     .key = key,
                                     .old_value = fmt::format("{}", fmt::join(before_, "; ")),
                                     .new_value = fmt::format("{}", fmt::join(after_, "; "))},
                                    by_, placements_);
    follow_placements(study_, placements_);
    transaction_.commit();
    return entry;
  }

 private:
  void check(const Bundle& bundle) {
    const StoredPage* previous = nullptr;
    for (const StoredPage& each : bundle.pages) {
      if (each.reading.kind != PageKind::form) continue;
      if (const std::string own = template_of(each); !own.empty() && own != bundle.template_id) {
        throw UsageError(fmt::format("{} is a page of {}, so it cannot be part of a {} form.",
                                     page_in_words(each.ref), own, bundle.template_id));
      }
      if (previous != nullptr && previous->reading.layout_id != each.reading.layout_id) {
        throw UsageError(
            fmt::format("{} and {} are from different printings, so they cannot be read as one form. Key the "
                        "items by hand.",
                        page_in_words(previous->ref), page_in_words(each.ref)));
      }
      if (previous != nullptr && previous->reading.layout_page == each.reading.layout_page) {
        throw UsageError(
            fmt::format("{} and {} are both page {} of the form. Replace one, or move it out first.",
                        page_in_words(previous->ref), page_in_words(each.ref), each.reading.layout_page + 1));
      }
      previous = &each;
    }
  }

  Study& study_;
  const Signature& by_;
  Transaction transaction_;
  std::string form_id_;
  std::vector<std::string> before_;
  std::vector<std::string> after_;
  std::vector<PageDecision> placements_;
};

}  // namespace

AuditEntry split_form(Study& study, std::string_view page_id, const Signature& by) {
  Rearranging change(study, by);
  const StoredPage page = change.page(page_id);
  Bundle front = change.take_home_of(page);
  const auto cut =
      std::ranges::find_if(front.pages, [&](const StoredPage& each) { return each.ref.id == page_id; });
  if (cut == front.pages.begin())
    throw UsageError("A form is split at one of its pages other than the first.");
  const Bundle back{"", front.template_id, {cut, front.pages.end()}};
  front.pages.erase(cut, front.pages.end());
  change.put_form(front);
  change.put_form(back);
  return change.commit("split", page_in_words(page.ref));
}

AuditEntry join_forms(Study& study, std::string_view form_id, std::string_view other_id,
                      const Signature& by) {
  if (form_id == other_id) throw UsageError("Choose two different forms to join.");
  Rearranging change(study, by);
  Bundle joined = change.take_form(form_id);
  for (StoredPage& page : change.take_form(other_id).pages) joined.pages.push_back(std::move(page));
  change.put_form(joined);
  return change.commit("join", std::string(other_id));
}

AuditEntry move_page(Study& study, std::string_view page_id, std::string_view form_id, const Signature& by) {
  Rearranging change(study, by);
  const StoredPage page = change.page(page_id);
  Bundle from = change.take_home_of(page);
  if (!form_id.empty() && from.form_id == form_id) throw UsageError("The page is in that form already.");
  Bundle to = form_id.empty() ? Bundle{"", change.template_of(page)} : change.take_form(form_id);
  if (to.template_id.empty()) to.template_id = from.template_id;
  if (to.template_id.empty()) {
    throw UsageError(fmt::format("{} could not be read as a form. Key it by hand.", page_in_words(page.ref)));
  }
  remove_from(from, page_id);
  to.pages.push_back(page);
  change.put_form(from);
  change.put_form(to);
  return change.commit("move", page_in_words(page.ref));
}

AuditEntry replace_page(Study& study, std::string_view old_id, std::string_view new_id, const Signature& by) {
  Rearranging change(study, by);
  const StoredPage old_page = change.page(old_id);
  const StoredPage new_page = change.page(new_id);
  Bundle form = change.take_home_of(old_page);
  if (form.pages.empty()) throw UsageError("The page to be replaced is in no form.");
  if (old_page.reading.kind == PageKind::form && new_page.reading.kind == PageKind::form &&
      old_page.reading.layout_page != new_page.reading.layout_page) {
    throw UsageError(fmt::format("{} is page {} of its form, so it cannot replace page {}.",
                                 page_in_words(new_page.ref), new_page.reading.layout_page + 1,
                                 old_page.reading.layout_page + 1));
  }
  Bundle from = change.take_home_of(new_page);
  if (from.form_id == form.form_id) throw UsageError("The new page is in that form already.");
  remove_from(from, new_id);
  remove_from(form, old_id);
  form.pages.push_back(new_page);
  change.put_form(from);
  change.put_form(form);
  change.put_aside(old_page, "duplicate", new_page.ref.id);
  return change.commit("replace", page_in_words(old_page.ref));
}

AuditEntry set_page_aside(Study& study, std::string_view page_id, std::string_view reason,
                          const Signature& by) {
  if (reason != "blank" && reason != "duplicate" && reason != "excluded") {
    throw UsageError("A page is set aside as blank, duplicate or excluded.");
  }
  Rearranging change(study, by);
  const StoredPage page = change.page(page_id);
  Bundle from = change.take_home_of(page);
  remove_from(from, page_id);
  change.put_form(from);
  change.put_aside(page, std::string(reason));
  return change.commit("set_aside", page_in_words(page.ref));
}

AuditEntry key_by_hand(Study& study, const std::vector<std::string>& page_ids, std::string_view template_id,
                       const Signature& by) {
  if (page_ids.empty()) throw UsageError("Choose the pages that the form is keyed from.");
  Rearranging change(study, by);
  Bundle form{"", study.catalog().template_of(template_id).id};
  for (const std::string& id : page_ids) {
    remove_from(form, id);
    form.pages.push_back(change.page(id));
    if (change.take_home_of(form.pages.back()).pages.empty()) continue;
    throw UsageError(
        fmt::format("{} is part of a form already. Correct that form, or set the page aside first.",
                    page_in_words(form.pages.back().ref)));
  }
  change.put_form(form);
  return change.commit("key_by_hand", std::string(template_id));
}

}  // namespace formtally
