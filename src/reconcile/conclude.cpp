#include "reconcile/conclude.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "reconcile/decide.h"
#include "reconcile/item_rules.h"
#include "reconcile/leaves.h"
#include "reconcile/page_names.h"
#include "reconcile/whose.h"

namespace formtally {
namespace {

// A page whose marks count towards the form.
struct ReadSheet {
  const StoredPage* stored = nullptr;
  const Layout* layout = nullptr;
  PageReading reading;

  const LayoutPage& printed() const { return layout->pages[stored->reading.layout_page]; }
  bool shows_same_page(const ReadSheet& other) const { return &printed() == &other.printed(); }
};

struct ReadSheets {
  std::vector<ReadSheet> first;
  std::vector<ReadSheet> again;      // Further scans of pages that `first` has.
  std::vector<std::string> foreign;  // The names of pages of another questionnaire, which a person put in.
};

ReadSheets read_sheets(const std::vector<const StoredPage*>& pages, const ReadingOf& reading_of,
                       const StudyKnowledge& known) {
  const auto instrument = [&](const Layout* layout) {
    return known.catalog.instrument_of(layout->template_id).id;
  };
  ReadSheets sheets;
  for (const StoredPage* page : pages) {
    const Layout* layout = layout_of(*page, known.layouts);
    if (layout == nullptr) continue;
    if (!sheets.first.empty() && instrument(layout) != instrument(sheets.first[0].layout)) {
      sheets.foreign.push_back(page_name(page->ref));
      continue;
    }
    ReadSheet sheet{page, layout, reading_of(*page)};
    const auto same = [&](const ReadSheet& other) { return sheet.shows_same_page(other); };
    (std::any_of(sheets.first.begin(), sheets.first.end(), same) ? sheets.again : sheets.first)
        .push_back(std::move(sheet));
  }
  return sheets;
}

// The answers of the form's pages, with `substitute` in the place of the page that it repeats.
Answers answers_on(const std::vector<ReadSheet>& sheets, const ReadSheet* substitute = nullptr) {
  std::vector<const PageMarks*> marks;
  marks.reserve(sheets.size());
  for (const ReadSheet& sheet : sheets) {
    const bool replaced = substitute != nullptr && substitute->shows_same_page(sheet);
    marks.push_back(&(replaced ? *substitute : sheet).reading.marks);
  }
  return decide_marks(marks);
}

void flag_differing_scans(const ReadSheets& sheets, Answers& answers) {
  for (const ReadSheet& repeat : sheets.again) {
    Answers other = answers_on(sheets.first, &repeat);
    for (const ItemPlace& item : repeat.printed().items) {
      Answer& answer = answers[item.id];
      if (answer.state == ItemState::flagged || answer == other[item.id]) continue;
      raise_flag(answer, {"scans_differ", fmt::format("The page is here twice, and {} reads differently.",
                                                      page_name(repeat.stored->ref))});
    }
  }
}

std::string why_unseen(const std::string& item_id, const Layout& layout,
                       const std::vector<ReadSheet>& sheets) {
  for (size_t i = 0; i < layout.pages.size(); ++i) {
    const LayoutPage& page = layout.pages[i];
    const bool here =
        std::any_of(sheets.begin(), sheets.end(), [&](const auto& s) { return &s.printed() == &page; });
    if (!here &&
        std::any_of(page.items.begin(), page.items.end(), [&](const auto& p) { return p.id == item_id; })) {
      return fmt::format("Page {} of the form is missing, or was set aside because it could not be read.",
                         i + 1);
    }
  }
  return "The page with this item is missing from every form of this printing so far.";
}

// An item is seen when all of its options are, which may take two pages.
UnseenItems unseen_items(const Instrument& instrument, const std::vector<ReadSheet>& sheets) {
  std::map<std::string, std::set<std::string>> options;
  for (const ReadSheet& sheet : sheets) {
    for (const ItemPlace& item : sheet.printed().items) {
      std::set<std::string>& seen = options[item.id];
      for (const OptionPlace& option : item.options) seen.insert(option.value);
      // A doubted item may lack options on its own page; that has a flag of its own.
      const ItemSpec* spec = instrument.find(item.id);
      if (!item.doubt.empty() && spec != nullptr) seen.insert(spec->values.begin(), spec->values.end());
    }
  }
  UnseenItems unseen;
  for (const ItemSpec& item : instrument.items) {
    if (options[item.id].size() < item.values.size())
      unseen[item.id] = why_unseen(item.id, *sheets[0].layout, sheets);
  }
  return unseen;
}

void flag_doubtful_pages(const Stack& stack, const Group& group, const LayoutsById& layouts,
                         MachineForm& form) {
  std::vector<std::string> names;
  std::set<std::string> items;
  for (const size_t index : group.doubtful) {
    const StoredPage& page = stack.pages[index];
    names.push_back(page_name(page.ref));
    const Layout* layout = layout_of(page, layouts);
    if (layout == nullptr) continue;
    for (const ItemPlace& item : layout->pages[page.reading.layout_page].items) items.insert(item.id);
  }
  if (names.empty()) return;
  for (auto& [id, answer] : form.items) {
    if (items.contains(id))
      raise_flag(answer, {"doubtful_page", "Its page may be someone else's. " + group.doubt});
  }
  form.flags.push_back(
      {"doubtful_page", fmt::format("{} Check whose these are: {}.", group.doubt, listed(names))});
}

void flag_second_scans(const std::vector<const StoredPage*>& pages, const ReadSheets& sheets,
                       MachineForm& form) {
  if (!sheets.again.empty()) {
    form.flags.push_back(
        {"fed_twice", fmt::format("Page {} of the form is here twice. The first scan is used, not {}.",
                                  sheets.again[0].stored->reading.layout_page + 1,
                                  page_name(sheets.again[0].stored->ref))});
  }
  std::vector<std::string> matches;
  for (const ReadSheet& sheet : sheets.first) {
    const std::optional<PageRef>& earlier = sheet.stored->same_as;
    if (!earlier ||
        std::any_of(pages.begin(), pages.end(), [&](const auto* p) { return p->ref.id == earlier->id; }))
      continue;
    matches.push_back(fmt::format("its page {} has the same pen strokes as {}",
                                  sheet.stored->reading.layout_page + 1, page_name(*earlier)));
  }
  if (matches.empty()) return;
  form.flags.push_back(
      {std::string(flag_kind::kRescan), fmt::format("Likely a rescan: {}.", listed(matches))});
}

MachineForm bare_form(const Stack& stack, const Group& group, const std::vector<ReadSheet>& sheets) {
  MachineForm form{.template_id = sheets.at(0).layout->template_id, .flags = group.flags};
  for (const size_t index : group.pages) {
    const StoredPage& page = stack.pages[index];
    form.pages.push_back({page.ref, page.reading.layout_id, page.reading.layout_page, {}});
  }
  for (const ReadSheet& sheet : sheets) {
    for (const FieldReading& field : sheet.reading.fields) {
      if (field_named(form, field.name) == nullptr) form.fields.push_back(field);
    }
  }
  return form;
}

}  // namespace

MachineForm conclude(const Stack& stack, const Group& group, const ReadingOf& reading_of,
                     const StudyKnowledge& known) {
  std::vector<const StoredPage*> pages;
  for (const auto* places : {&group.pages, &group.repeats}) {
    for (const size_t index : *places) pages.push_back(&stack.pages[index]);
  }
  const ReadSheets sheets = read_sheets(pages, reading_of, known);
  MachineForm form = bare_form(stack, group, sheets.first);
  const Instrument& instrument = known.catalog.instrument_of(form.template_id);

  Answers marked = answers_on(sheets.first);
  flag_differing_scans(sheets, marked);
  apply_item_rules(instrument, std::move(marked), unseen_items(instrument, sheets.first), form);
  flag_doubtful_pages(stack, group, known.layouts, form);
  flag_second_scans(pages, sheets, form);
  if (!sheets.foreign.empty()) {
    form.flags.push_back({"foreign_page", fmt::format("Not read, being of another questionnaire: {}.",
                                                      listed(sheets.foreign))});
  }
  identify_form(pages, known.ids, form);
  return form;
}

}  // namespace formtally
