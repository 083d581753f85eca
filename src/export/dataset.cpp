#include "export/dataset.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "study/layouts.h"
#include "study/pages.h"

namespace formtally {
namespace {

ListedFlag open_item_flag(const FormRecord& form, const ItemSpec& item, const Answer& answer) {
  ListedFlag open{
      .form = &form, .item = &item, .suggestion = fmt::to_string(fmt::join(answer.suggestion, "|"))};
  for (const Flag& flag : answer.flags) {
    open.kinds += (open.kinds.empty() ? "" : " ") + flag.kind;
    open.reason += (open.reason.empty() ? "" : " ") + flag.reason;
  }
  return open;
}

}  // namespace

bool lets_all_through(const FormFilter& filter) {
  return filter.statuses.empty() && filter.instrument_id.empty() && filter.template_id.empty() &&
         filter.date_from.empty() && filter.date_to.empty() && filter.since_run == 0 && filter.text.empty() &&
         !filter.open_alert && filter.excluded == Excluded::without && filter.offset == 0 && filter.limit < 0;
}

Dataset::Dataset(Study& study, const ExportRequest& request)
    : study_(study), request_(request), snapshot_(study), catalog_(study.catalog()) {
  check_filter();
  every_form_ = list_forms(study, {.excluded = Excluded::with});
  for (FormRecord& form : every_form_) {
    // These may come from a file's name, which need not be text.
    form.subject = valid_utf8(form.subject);
    form.visit = valid_utf8(form.visit);
  }
  choose_forms();
  find_templates();
}

void Dataset::check_filter() const {
  const FormFilter& filter = request_.filter;
  if (!filter.template_id.empty()) catalog_.template_of(filter.template_id);
  if (!filter.instrument_id.empty() && catalog_.find_instrument(filter.instrument_id) == nullptr) {
    std::vector<std::string> known;
    for (const Instrument& instrument : catalog_.instruments()) known.push_back(instrument.id);
    throw UsageError(
        fmt::format("There is no instrument \"{}\". Use {}.", filter.instrument_id, listed(known, "or")));
  }
  if (!filter.date_to.empty() && filter.date_from > filter.date_to) {
    throw UsageError(
        fmt::format("No date is both from {} and up to {}. Swap them.", filter.date_from, filter.date_to));
  }
}

void Dataset::choose_forms() {
  const FormFilter& filter = request_.filter;
  const bool all = lets_all_through(filter);
  std::set<std::string> passing;
  if (!all) for_each_form(study_, filter, [&](FormRecord&& form) { passing.insert(std::move(form.id)); });
  size_t undated = 0;
  for (const FormRecord& form : every_form_) {
    if (all ? form.excluded.empty() : passing.contains(form.id)) chosen_.push_back(&form);
    undated += form.excluded.empty() && form.date.empty();
  }
  if (undated > 0 && !(filter.date_from.empty() && filter.date_to.empty())) {
    warn(fmt::format("A filter on dates leaves out the forms that have no date: {} in this study.", undated));
  }
}

void Dataset::find_templates() {
  const FormFilter& filter = request_.filter;
  std::set<std::string> used;
  for (const FormRecord& form : every_form_) used.insert(form.template_id);
  if (used.empty()) {
    for (const StoredLayout& stored : load_layouts(study_).layouts) used.insert(stored.layout.template_id);
  }
  for (const std::string& id : used) {
    const Template& form = catalog_.template_of(id);
    if (!filter.instrument_id.empty() && form.instrument != filter.instrument_id) continue;
    if (filter.template_id.empty() || id == filter.template_id) templates_.push_back(&form);
  }
  for (const Instrument& instrument : catalog_.instruments()) {
    if (instrument.id == filter.instrument_id ||
        std::ranges::count(templates_, instrument.id, &Template::instrument) > 0) {
      instruments_.push_back(&instrument);
    }
  }
}

std::string Dataset::study_name() const {
  return valid_utf8((study_.folder() / "").lexically_normal().parent_path().filename().string());
}

const Instrument& Dataset::instrument_of(const FormRecord& form) const {
  return catalog_.instrument_of(form.template_id);
}

std::vector<SetAside> Dataset::set_aside() const {
  return list_set_aside(study_, {.since_run = request_.filter.since_run});
}

const std::vector<std::string>& settled_values(const FormRecord& form, const std::string& item_id) {
  static const std::vector<std::string> kNone;
  const auto found = form.items.find(item_id);
  return found == form.items.end() || found->second.state == ItemState::flagged ? kNone
                                                                                : found->second.values;
}

std::optional<std::string> settled_value(const Field& field) {
  return field.flag || !field.value ? std::nullopt : std::optional(valid_utf8(*field.value));
}

std::string page_place(const PageRef& page) {
  return page.page == 0 ? valid_utf8(page.file)
                        : fmt::format("{}, page {}", valid_utf8(page.file), page.page);
}

std::string form_place(const FormRecord& form) {
  return form.pages.empty() ? form.id : page_place(form.pages.front().ref);
}

std::vector<ListedFlag> list_open_flags(const Dataset& data) {
  std::vector<ListedFlag> flags;
  for (const FormRecord* form : data.forms()) {
    const Instrument& instrument = data.instrument_of(*form);
    for (const Flag& flag : form->flags)
      flags.push_back({.form = form, .kinds = flag.kind, .reason = flag.reason});
    for (const ItemSpec& item : instrument.items) {
      const auto answer = form->items.find(item.id);
      if (answer == form->items.end() || answer->second.state != ItemState::flagged) continue;
      flags.push_back(open_item_flag(*form, item, answer->second));
      flags.back().safety = item.id == instrument.safety_item;
    }
    for (const Field& field : form->fields) {
      if (!field.flag) continue;
      flags.push_back(
          {form, nullptr, field.name, field.flag->kind, field.flag->reason, field.suggestion.value_or("")});
    }
  }
  std::stable_partition(flags.begin(), flags.end(), [](const ListedFlag& flag) { return flag.safety; });
  return flags;
}

PageRef page_of_flag(const ListedFlag& flag) {
  for (const FormPage& page : flag.form->pages) {
    if (flag.item != nullptr && std::ranges::count(page.items, flag.item->id) > 0) return page.ref;
  }
  return flag.form->pages.empty() ? PageRef{} : flag.form->pages.front().ref;
}

}  // namespace formtally
