#include "synthetic/synthetic.h"

#include <fmt/core.h>

#include <fstream>
#include <random>

#include "base/files.h"
#include "base/hash.h"
#include "form/catalog.h"
#include "form/pair_rules.h"
#include "study/layouts.h"
#include "study/regrouping.h"
#include "study/runs.h"

namespace formtally::synthetic {
namespace {

constexpr int kItemsOnFirstPage = 9;
constexpr int kItems = 16;

Box option_box(int item, int value) {
  return {20, 20.0 + 26 * ((item - 1) % kItemsOnFirstPage) + 5 * value, 2, 3};
}

void take_answers(const PageReading& reading, MachineForm& form) {
  for (const ItemMarks& item : reading.marks.items) {
    Answer& answer = form.items[item.id] = {};
    if (item.marks.size() == 1) answer = {ItemState::read, {item.marks.front().value}};
    if (item.marks.size() > 1) raise_flag(answer, {"several_marks", "Two options are marked."});
  }
  form.fields.insert(form.fields.end(), reading.fields.begin(), reading.fields.end());
}

MachineForm form_of(const std::vector<const StoredPage*>& pages, Regrouping& regrouping,
                    const Instrument& instrument) {
  MachineForm form{.template_id = std::string(kTemplateId)};
  for (const ItemSpec& item : instrument.items) raise_flag(form.items[item.id], {"missing_page", "No page."});
  for (const StoredPage* stored : pages) {
    form.pages.push_back({stored->ref, stored->reading.layout_id, stored->reading.layout_page});
    take_answers(regrouping.reading(*stored), form);
    if (stored->same_as) form.flags = {{std::string(flag_kind::kRescan), "Likely a rescan."}};
  }
  for (auto& [id, answer] : form.items) {
    if (answer.state == ItemState::blank && instrument.partner(id) == nullptr) {
      raise_flag(answer, {"unanswered", "No mark was found."});
    }
  }
  settle_pairs(instrument, form.items);
  const std::string name = std::filesystem::path(pages.front()->ref.file).stem();
  if (const size_t bar = name.find('_'); bar != std::string::npos) {
    form.subject = name.substr(0, bar);
    form.visit = name.substr(bar + 1);
  }
  return form;
}

std::vector<std::vector<const StoredPage*>> groups_of(const Stack& stack) {
  std::vector<std::vector<const StoredPage*>> groups;
  bool wants_second = false;
  for (const StoredPage& stored : stack.pages) {
    wants_second = wants_second && !stored.elsewhere;
    if (stored.elsewhere || stored.reading.kind != PageKind::form) continue;
    if (!wants_second || stored.reading.layout_page == 0) groups.emplace_back();
    groups.back().push_back(&stored);
    wants_second = stored.reading.layout_page == 0;
  }
  return groups;
}

}  // namespace

void add_layout(Study& study) {
  Layout layout{.id = std::string(kLayoutId),
                .template_id = std::string(kTemplateId),
                .pages = {{.width = 210, .height = 297}, {.width = 210, .height = 297}}};
  for (int item = 1; item <= kItems; ++item) {
    ItemPlace place{.id = std::to_string(item)};
    for (int value = 0; value < 4; ++value)
      place.options.push_back({std::to_string(value), option_box(item, value)});
    layout.pages[item > kItemsOnFirstPage ? 1 : 0].items.push_back(place);
  }
  save_layout(study, layout, {"", ""});
}

ReadPage page(std::string_view answers, unsigned pen) {
  const bool first = answers.size() == kItemsOnFirstPage;
  ReadPage made{
      .key = content_hash(fmt::format("{} {}", answers, pen)),
      .reading = {.kind = PageKind::form, .layout_id = std::string(kLayoutId), .layout_page = first ? 0 : 1},
      .layouts_version = 1};
  std::mt19937 hand(pen);
  int item = first ? 0 : kItemsOnFirstPage;
  for (const char answer : answers) {
    ItemMarks marks{.id = std::to_string(++item)};
    for (int value = 0; value < 4; ++value) {
      if (answer != '0' + value && (answer != '?' || value % 2 == 0)) continue;
      marks.marks.push_back(
          {.shape = MarkShape::ring,
           .value = std::to_string(value),
           .extent = option_box(item, value).grown(1 + static_cast<double>(hand() % 30) / 10),
           .length = 20,
           .density = 1,
           .darkness = 200});
    }
    made.reading.marks.items.push_back(marks);
  }
  return made;
}

Original original(const Study& study, std::string_view bytes) {
  const TempFolder scratch;
  std::ofstream(scratch.path() / "scan") << bytes;
  return keep_original(study, scratch.path() / "scan");
}

Arrival arrival(const std::string& name) {
  const std::filesystem::path path = "/nonexistent/" + name;
  return {.path = path, .name = name, .folder = path.parent_path(), .order = path.filename()};
}

void regroup(Study& study) {
  const Instrument& instrument = study.catalog().instrument_of(kTemplateId);
  for (const std::int64_t stack : stale_stacks(study)) {
    Regrouping regrouping(study, stack);
    for (const auto& group : groups_of(regrouping.stack())) {
      std::vector<std::string> ids;
      ids.reserve(group.size());
      for (const StoredPage* stored : group) ids.push_back(stored->ref.id);
      if (!regrouping.keep(ids, "")) regrouping.put(form_of(group, regrouping, instrument), "");
    }
    regrouping.commit();
  }
}

void add_forms(Study& study, int count, unsigned seed) {
  constexpr int kFilesACommit = 200;
  add_layout(study);
  std::mt19937 random(seed);
  Filing filing(study);
  for (int form = 0; form < count; ++form) {
    // Most people give the mildest answer, as in real studies.
    std::string answers;
    const unsigned worst = random() % 4;
    for (int item = 1; item <= kItems; ++item) answers += static_cast<char>('0' + random() % (worst + 1));
    answers[5 + random() % 2] = answers[7 + random() % 2] = '-';
    if (random() % 10 == 0) answers[random() % kItems] = '?';
    const std::string name = fmt::format("S{:02}{:05}_week{}.tif", seed, form / 4, form % 4 * 4);
    const Original kept = original(study, name);
    for (int number = 1; number <= 2; ++number) {
      ReadPage made = page(
          number == 1 ? answers.substr(0, kItemsOnFirstPage) : answers.substr(kItemsOnFirstPage), random());
      made.number = number;
      filing.add_page(kept, made);
    }
    filing.add_file(arrival(name), kept);
    if ((form + 1) % kFilesACommit == 0) filing.commit();
  }
  filing.commit();
  regroup(study);
  finish_run(study);
}

}  // namespace formtally::synthetic
