// made_up_study STUDY PLAN.json: adds one run's forms to a study, with no scans and no reading.
// tests/end_to_end/made_up.py writes the plan.

#include <fmt/core.h>

#include "base/files.h"
#include "base/hash.h"
#include "form/json_reader.h"
#include "study/decisions.h"
#include "study/filing.h"
#include "study/forms.h"
#include "study/regrouping.h"
#include "study/runs.h"

namespace formtally {
namespace {

using Plans = std::map<std::string, JsonValue>;  // By file name.

PageReading made_up_reading(const JsonValue& plan) {
  if (plan.find("template")) return {.kind = PageKind::form, .layout_id = "made-up"};
  constexpr std::array kKinds = {PageKind::blank, PageKind::unrecognised, PageKind::unreadable};
  return {kKinds.at(plan.at("reason").choice({"blank", "unrecognised", "unreadable"})),
          plan.text_or("detail")};
}

void file_pages(Study& study, const Plans& plans, const std::string& folder) {
  const TempFolder scratch;
  Filing filing(study);
  for (const auto& [name, plan] : plans) {
    write_file(scratch.path() / "scan", name);
    const Original original = keep_original(study, scratch.path() / "scan");
    const PageReading reading = made_up_reading(plan);
    const int pages = reading.kind == PageKind::form ? 2 : reading.kind == PageKind::unreadable ? 0 : 1;
    for (int page = std::min(pages, 1); page <= pages; ++page) {
      filing.add_page(original,
                      {page, page == 0 ? "" : content_hash(fmt::format("{} {}", name, page)), reading});
    }
    filing.add_file({.path = "/" + name, .name = name, .folder = folder, .order = name}, original);
  }
  filing.commit();
}

std::vector<Flag> made_up_flags(const JsonValue& owner) {
  std::vector<Flag> flags;
  for (const std::string& kind : owner.texts_or_none("flags"))
    flags.push_back({kind, "Made up: " + kind + "."});
  return flags;
}

MachineForm made_up_form(const JsonValue& plan) {
  MachineForm form{.template_id = plan.at("template").text(),
                   .subject = plan.text_or("subject"),
                   .visit = plan.text_or("visit"),
                   .date = plan.text_or("date"),
                   .flags = made_up_flags(plan),
                   .not_performed = plan.flag_or("not_performed")};
  for (const auto& [id, item] : plan.at("items").entries()) {
    const auto state = static_cast<ItemState>(item.at("state").choice({"read", "blank", "flagged"}));
    form.items[id] = {state, item.texts_or_none("values"), item.texts_or_none("suggestion"),
                      made_up_flags(item)};
  }
  for (const auto& [name, field] : plan.at("fields").entries()) {
    form.fields.push_back({name, true, field.text().empty() ? std::nullopt : std::optional(field.text())});
  }
  return form;
}

void group_forms(Study& study, const Plans& plans) {
  for (const std::int64_t stack : stale_stacks(study)) {
    Regrouping regrouping(study, stack);
    std::map<std::string, std::vector<FormPage>> pages;
    for (const StoredPage& page : regrouping.stack().pages) {
      if (page.reading.kind == PageKind::form)
        pages[page.ref.file].push_back({page.ref, "made-up", page.ref.page - 1});
    }
    for (auto& [name, of_form] : pages) {
      MachineForm form = made_up_form(plans.at(name));
      form.pages = std::move(of_form);
      regrouping.put(std::move(form), "");
    }
    regrouping.commit();
  }
}

void make_decisions(Study& study, const Plans& plans) {
  for (const FormRecord& form : list_forms(study)) {
    const auto plan = plans.find(form.pages.front().ref.file);
    if (plan == plans.end()) continue;
    for (const JsonValue& step : plan->second.list_or_none("decisions")) {
      const Decision decision{parse_target(step.text_or("target", "item")).value(), step.text_or("key"),
                              step.texts_or_none("values"), step.flag_or("cannot_tell")};
      decide(study, form.id, decision, {"manager1", step.text_or("reason", "Seen on the paper")});
    }
  }
}

}  // namespace
}  // namespace formtally

int main(int count, char** words) try {
  using namespace formtally;
  if (count != 3) throw std::runtime_error("usage: made_up_study STUDY PLAN.json");
  Study study = Study::open_or_create(words[1]);
  Plans plans;
  for (const JsonValue& plan : JsonValue::load(words[2]).list()) plans.emplace(plan.at("file").text(), plan);
  file_pages(study, plans, fmt::format("run {}", list_runs(study).size()));
  group_forms(study, plans);
  finish_run(study);
  make_decisions(study, plans);
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
