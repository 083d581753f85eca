#include "review/views.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"

namespace formtally {
namespace {

template <typename T>
Json value_or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json staff_value(const FormRecord& form, const std::string& name) {
  const Field* field = form.find_field(name);
  return field ? value_or_null(field->value) : Json();
}

// The box with as much of the page around it as fills the space that a laptop has for it.
Box framed(const Box& box, const LayoutPage& page) {
  constexpr double kShape = 1.65;
  constexpr double kNarrowest = 105;  // Millimetres. Any closer, and the scan's pixels show.
  const double width = std::min(page.width, std::max(box.width, kNarrowest));
  const double height = std::min(page.height, std::max(box.height, width / kShape));
  return {std::clamp(box.centre().x - width / 2, 0.0, page.width - width),
          std::clamp(box.centre().y - height / 2, 0.0, page.height - height), width, height};
}

}  // namespace

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const unsigned char c : text) {
    encoded += std::isalnum(c) || c == '-' || c == '.' ? std::string(1, c) : fmt::format("%{:02X}", c);
  }
  return encoded;
}

Json view_of(const Box& box) { return Json::array({box.x, box.y, box.width, box.height}); }

Box box_from(const Json& numbers) {
  const auto is_number = [](const Json& value) { return value.is_number(); };
  if (!numbers.is_array() || numbers.size() != 4 || !std::all_of(numbers.begin(), numbers.end(), is_number)) {
    throw Refusal(400, "A box must be four numbers: x, y, width and height.");
  }
  return {numbers[0], numbers[1], numbers[2], numbers[3]};
}

Json view_of(const Tally& tally) {
  return {{"value", value_or_null(tally.value)}, {"low", tally.low}, {"high", tally.high}};
}

Json view_of(const PageRef& page) {
  return {{"id", page.id},
          {"file", valid_utf8(page.file)},
          {"page", page.page},
          {"url", "/picture/page?id=" + percent_encoded(page.id)}};
}

Json view_of(const std::vector<Flag>& flags) {
  Json list = Json::array();
  for (const Flag& flag : flags) list.push_back({{"kind", flag.kind}, {"reason", valid_utf8(flag.reason)}});
  return list;
}

Json view_of(const AuditEntry& entry) {
  return {{"number", entry.number},
          {"at", entry.at},
          {"who", entry.who},
          {"action", entry.action},
          {"form", entry.form_id},
          {"key", entry.key},
          {"old", entry.old_value},
          {"new", entry.new_value},
          {"reason", entry.reason},
          {"undoes", entry.undoes},
          {"undone_by", entry.undone_by}};
}

Json view_of(const Alert& alert) {
  return {{"id", alert.id},
          {"form", alert.form_id},
          {"subject", alert.subject},
          {"visit", alert.visit},
          {"page", view_of(alert.page)},
          {"item", alert.item},
          {"urgent", alert.urgent},
          {"value", value_or_null(alert.value)},
          {"reason", alert.reason},
          {"acknowledged_by", alert.acknowledged_by},
          {"acknowledged_at", alert.acknowledged_at}};
}

Json brief_view(const FormRecord& form, const Instrument& instrument) {
  const auto flagged = [](const auto& item) { return item.second.state == ItemState::flagged; };
  const auto to_key = [](const Field& field) { return field.flag.has_value(); };
  const auto open = [](const Alert& alert) { return alert.open(); };
  const bool scored = !instrument.domains.empty() && !form.not_performed;
  return {
      {"id", form.id},
      {"subject", form.subject},
      {"visit", form.visit},
      {"date", form.date},
      {"template", form.template_id},
      {"instrument", instrument.name},
      {"status", status_name(form.status)},
      {"not_performed", form.not_performed},
      {"excluded", form.excluded},
      {"total", scored ? view_of(form.score.total) : Json()},
      {"severity", form.score.severity},
      {"open_flags", std::count_if(form.items.begin(), form.items.end(), flagged) +
                         std::count_if(form.fields.begin(), form.fields.end(), to_key) + form.flags.size()},
      {"open_alert", std::any_of(form.alerts.begin(), form.alerts.end(), open)},
      {"source", view_of(form.pages.empty() ? PageRef() : form.pages.front().ref)},
      {"page_count", form.pages.size()},
      {"revision", form.revision}};
}

Json score_rows(const FormRecord& form, const Instrument& instrument) {
  Json rows = Json::array();
  const auto add = [&](const Domain& domain, const Tally& computed) {
    rows.push_back({{"label", domain.label},
                    {"items", domain.items},
                    {"computed", view_of(computed)},
                    {"field", domain.staff_field},
                    {"staff", staff_value(form, domain.staff_field)}});
  };
  for (size_t i = 0; i < std::min(instrument.domains.size(), form.score.domains.size()); ++i) {
    add(instrument.domains[i], form.score.domains[i]);
  }
  if (!rows.empty()) add({.label = "Total", .staff_field = "score_total"}, form.score.total);
  return rows;
}

Json outline_view(const std::string& item, const std::string& value, const Box& at) {
  return {{"item", item}, {"value", value}, {"at", view_of(at)}};
}

Json crop_view(const FormPage& page, const LayoutPage& layout, const Box& focus, Json outlines) {
  const Box region = framed(focus, layout);
  const std::string url =
      fmt::format("/picture/crop?id={}&box={:.2f},{:.2f},{:.2f},{:.2f}", percent_encoded(page.ref.id),
                  region.x, region.y, region.width, region.height);
  return {{"url", url},
          {"page", view_of(page.ref)},
          {"region", view_of(region)},
          {"focus", view_of(focus)},
          {"outlines", std::move(outlines)}};
}

Json page_view(const FormPage& page, const LayoutPage* layout) {
  Json view = {{"page", view_of(page.ref)}, {"region", nullptr}, {"outlines", Json::array()}};
  view["url"] = view["page"]["url"];
  if (!layout) return view;
  view["region"] = view_of(Box{0, 0, layout->width, layout->height});
  for (const ItemPlace& item : layout->items) {
    for (const OptionPlace& option : item.options) {
      view["outlines"].push_back(outline_view(item.id, option.value, option.at));
    }
  }
  return view;
}

}  // namespace formtally
