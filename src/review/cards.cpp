#include "review/cards.h"

#include <fmt/core.h>

#include <algorithm>

#include "form/catalog.h"
#include "form/pair_rules.h"
#include "review/views.h"
#include "study/forms.h"

namespace formtally {
namespace {

// Handwriting strays from its line, and the label beside it says what was asked. In millimetres.
constexpr double kFieldMarginAcross = 45;
constexpr double kFieldMarginDown = 9;
constexpr double kSentenceShown = 120;

std::string_view kind_of_keying(FieldKind kind) {
  if (kind == FieldKind::checkbox) return "checkbox";
  if (kind == FieldKind::number) return "number";
  return kind == FieldKind::date ? "date" : "text";
}

// The ends of long sentences are given up, so that the marks are large.
Box close_up(const ItemPlace& item, const LayoutPage& page) {
  Box box = item_surroundings(item, page);
  double last_option = box.x;
  for (const OptionPlace& option : item.options) last_option = std::max(last_option, option.at.right());
  box.width = std::min(box.width, last_option + kSentenceShown - box.x);
  return box;
}

class CardMaker {
 public:
  CardMaker(Call& call, const FormRecord& form)
      : study_(call.study),
        form_(form),
        instrument_(call.study.catalog().instrument_of(form.template_id)),
        layouts_(call.workspace.layouts(call.study)) {}

  Json blind_item(const std::string& id, const std::string& beside = {}) const {
    const ItemSpec* spec = instrument_.find(id);
    if (!spec) throw Refusal(404, fmt::format("{} has no item \"{}\".", instrument_.name, id));
    const bool labelled = spec->label != "Item " + id;
    Json card = start(Target::item, id, "Item " + id + (labelled ? ": " + spec->label : ""));
    card["pictures"] = item_crops(id, beside);
    card["multiple"] = spec->multiple;
    // The instruments' own labels only rank the digits; a form file's say what each option means.
    const bool named = !spec->value_labels.empty() && instrument_.domains.empty();
    for (size_t i = 0; i < spec->values.size(); ++i) {
      card["choices"].push_back({{"value", spec->values[i]}, {"label", named ? spec->value_labels[i] : ""}});
    }
    return card;
  }

  Json item(const std::string& id) const {
    const ItemSpec* partner = instrument_.partner(id);
    Json card = blind_item(id, partner ? partner->id : "");
    const Answer answer = answer_to(id);
    card["form"] = brief_view(form_, instrument_);
    card["safety"] = id == instrument_.safety_item;
    card["flags"] = view_of(answer.state == ItemState::flagged ? answer.flags : std::vector<Flag>());
    card["values"] = answer.values;
    card["suggestion"] = answer.suggestion;
    if (partner) {
      card["partner"] = {{"id", partner->id},
                         {"values", answer_to(partner->id).values},
                         {"presence", presence_name(presence(instrument_, form_.items, partner->id))}};
    }
    if (instrument_.scores(id)) {
      for (Json& choice : card["choices"]) choice["outcome"] = outcome(id, {choice["value"]});
      card["unanswered"] = outcome(id, {});
    }
    return card;
  }

  Json field(const std::string& name) const {
    const FieldSpec* spec = study_.catalog().template_of(form_.template_id).find_field(name);
    if (!spec) throw Refusal(404, fmt::format("This form has no field \"{}\".", name));
    Json card = start(Target::field, name, spec->label);
    card["form"] = brief_view(form_, instrument_);
    card["field_kind"] = kind_of_keying(spec->kind);
    card["pictures"] = field_crops([&](const std::string& other) { return other == name; });
    if (const Field* read = form_.find_field(name)) {
      if (read->flag) card["flags"] = view_of(std::vector{*read->flag});
      if (read->value) card["values"].push_back(*read->value);
      if (read->suggestion) card["suggestion"].push_back(*read->suggestion);
    }
    return card;
  }

  Json flag(const std::string& kind) const {
    const auto found = std::find_if(form_.flags.begin(), form_.flags.end(),
                                    [&](const Flag& open) { return open.kind == kind; });
    if (found == form_.flags.end()) throw Refusal(404, "This flag has been settled.");
    Json card = start(Target::flag, kind, "");
    card["form"] = brief_view(form_, instrument_);
    card["flags"] = view_of(std::vector{*found});
    if (kind == flag_kind::kStaffTotal) {
      card["pictures"] = field_crops([](const std::string& name) { return name.starts_with("score_"); });
      card["scores"] = score_rows(form_, instrument_);
    } else if (kind == flag_kind::kRescan || kind == flag_kind::kDuplicateVisit) {
      card["related"] = related();
    }
    return card;
  }

 private:
  Json start(Target target, const std::string& key, const std::string& title) const {
    Json card = {{"target", target_name(target)}, {"key", key}, {"title", title}};
    card["form"] = {{"id", form_.id}, {"revision", form_.revision}};
    for (const char* list : {"flags", "values", "suggestion", "choices", "pictures"})
      card[list] = Json::array();
    card["pages"] = whole_pages(form_);
    return card;
  }

  Answer answer_to(const std::string& id) const {
    const auto found = form_.items.find(id);
    return found == form_.items.end() ? Answer() : found->second;
  }

  Json whole_pages(const FormRecord& form) const {
    Json pages = Json::array();
    for (const FormPage& page : form.pages) pages.push_back(page_view(page, nullptr));
    return pages;
  }

  // What the total would be.
  Json outcome(const std::string& id, std::vector<std::string> values) const {
    Answers answers = form_.items;
    answers[id] = {ItemState::reviewed, std::move(values)};
    settle_pairs(instrument_, answers);
    const Score scored = score(instrument_, answers);
    return {{"total", view_of(scored.total)}, {"severity", scored.severity}};
  }

  // One from each page that bears the item. An either/or item is shown with its other half.
  Json item_crops(const std::string& id, const std::string& beside) const {
    Json crops = Json::array();
    for (const FormPage& page : form_.pages) {
      const LayoutPage* layout = layout_page_of(*layouts_, page);
      if (!layout) continue;
      Box region;
      Json outlines = Json::array();
      for (const ItemPlace& place : layout->items) {
        if (place.id != id) continue;
        region = id == instrument_.safety_item ? item_surroundings(place, *layout) : close_up(place, *layout);
        for (const OptionPlace& option : place.options)
          outlines.push_back(outline_view(id, option.value, option.at));
      }
      if (region.empty()) continue;
      for (const ItemPlace& place : layout->items) {
        if (place.id != beside) continue;
        const Box both = united(region, close_up(place, *layout));
        if (both.height < layout->height / 2) region = both;
      }
      crops.push_back(crop_view(page, *layout, region, std::move(outlines)));
    }
    return crops;
  }

  Json field_crops(const std::function<bool(const std::string&)>& wanted) const {
    Json crops = Json::array();
    for (const FormPage& page : form_.pages) {
      const LayoutPage* layout = layout_page_of(*layouts_, page);
      if (!layout) continue;
      Box all;
      Json outlines = Json::array();
      for (const FieldPlace& place : layout->fields) {
        if (!wanted(place.name)) continue;
        all = united(all, place.at);
        outlines.push_back(outline_view(place.name, "", place.at));
      }
      if (all.empty()) continue;
      const double left = std::max(0.0, all.x - kFieldMarginAcross);
      const double right = std::min(layout->width, all.right() + kFieldMarginAcross);
      const Box region{left, all.y - kFieldMarginDown, right - left, all.height + 2 * kFieldMarginDown};
      crops.push_back(crop_view(page, *layout, region, std::move(outlines)));
    }
    return crops;
  }

  Json related() const {
    Json forms = Json::array();
    for (const std::string& id : form_.related) {
      const auto other = find_form(study_, id);
      if (!other) continue;
      Json differing = Json::array();
      for (const ItemSpec& spec : instrument_.items) {
        const auto theirs = other->items.find(spec.id);
        if (theirs == other->items.end() || theirs->second.values != answer_to(spec.id).values) {
          differing.push_back(spec.id);
        }
      }
      forms.push_back({{"form", brief_view(*other, study_.catalog().instrument_of(other->template_id))},
                       {"pages", whole_pages(*other)},
                       {"differing", differing}});
    }
    return forms;
  }

  Study& study_;
  const FormRecord& form_;
  const Instrument& instrument_;
  std::shared_ptr<const LayoutSet> layouts_;
};

}  // namespace

Json make_card(Call& call, const FormRecord& form, Target target, const std::string& key) {
  const CardMaker maker(call, form);
  if (target == Target::item) return maker.item(key);
  if (target == Target::field) return maker.field(key);
  if (target == Target::flag) return maker.flag(key);
  throw Refusal(400, "\"target\" must be item, field or flag.");
}

Json make_blind_card(Call& call, const FormRecord& form, const std::string& item) {
  return CardMaker(call, form).blind_item(item);
}

}  // namespace formtally
