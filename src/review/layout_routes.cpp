#include <fmt/core.h>

#include "form/catalog.h"
#include "review/views.h"
#include "study/audit.h"

namespace formtally {
namespace {

constexpr double kSmallestPlace = 0.2;  // In millimetres: a printed line.

Json layout_page_view(const Layout& layout, size_t index) {
  const LayoutPage& page = layout.pages[index];
  Json view = {{"url", fmt::format("/picture/layout?id={}&page={}", percent_encoded(layout.id), index)},
               {"width", page.width},
               {"height", page.height},
               {"items", Json::array()},
               {"fields", Json::array()}};
  for (const ItemPlace& item : page.items) {
    Json options = Json::array();
    for (const OptionPlace& option : item.options)
      options.push_back({{"value", option.value}, {"at", view_of(option.at)}});
    view["items"].push_back({{"id", item.id}, {"doubt", item.doubt}, {"options", options}});
  }
  for (const FieldPlace& field : page.fields)
    view["fields"].push_back({{"value", field.name}, {"at", view_of(field.at)}});
  return view;
}

Reply get_layouts(Call& call) {
  const Snapshot snapshot(call.study);
  const auto set = call.workspace.layouts(call.study);
  Json list = Json::array();
  for (const StoredLayout& stored : set->layouts) {
    const Layout& layout = stored.layout;
    const Template* printed = call.study.catalog().find_template(layout.template_id);
    Json pages = Json::array();
    for (size_t i = 0; i < layout.pages.size(); ++i) pages.push_back(layout_page_view(layout, i));
    list.push_back({{"id", layout.id},
                    {"template", layout.template_id},
                    {"name", printed ? printed->name : layout.template_id},
                    {"learned_from", layout.learned_from},
                    {"edited", stored.edited},
                    {"forms", count_layout_forms(call.study, layout.id)},
                    {"pages", pages}});
  }
  return json_reply({{"layouts", list}, {"revision", audit_length(call.study)}});
}

Box place_on(const LayoutPage& page, const Json& place) {
  const Box box = box_from(place.at("at"));
  const bool fits = box.width <= page.width && box.height <= page.height;
  if (std::min(box.width, box.height) < kSmallestPlace || !fits ||
      !Box{0, 0, page.width, page.height}.contains(box.centre())) {
    throw Refusal(400, "A box is too small or lies off the page.");
  }
  return box;
}

const Json& list_as_long_as(const Json& list, size_t size) {
  if (!list.is_array() || list.size() != size)
    throw Conflict("The layout has changed meanwhile. Open it again.");
  return list;
}

void move_options(ItemPlace& item, const Json& edited, const LayoutPage& page) {
  const Json& options = list_as_long_as(edited.at("options"), item.options.size());
  for (size_t i = 0; i < item.options.size(); ++i) {
    OptionPlace& option = item.options[i];
    const Box moved = place_on(page, options[i]);
    // An option that was on the wrong line had the wrong sentence too.
    if (std::abs(moved.centre().y - option.at.centre().y) > option.at.height) option.sentence = {};
    option.at = moved;
  }
  if (edited.value("doubt", item.doubt).empty()) item.doubt.clear();
}

// One mark would count for both.
void refuse_stacked_options(const LayoutPage& page) {
  std::vector<std::pair<std::string, Box>> placed;
  for (const ItemPlace& item : page.items) {
    for (const OptionPlace& option : item.options) {
      const std::string name = fmt::format("option {} of item {}", option.value, item.id);
      for (const auto& [other, box] : placed) {
        if (item.doubt.empty() && box.contains(option.at.centre())) {
          throw Refusal(400, fmt::format("The box of {} lies on that of {}. Move one of them.", name, other));
        }
      }
      if (item.doubt.empty()) placed.emplace_back(name, option.at);
    }
  }
}

Reply post_layout(Call& call) {
  const auto set = call.workspace.layouts(call.study);
  const StoredLayout* stored = stored_layout(*set, call.text("id"));
  if (!stored) throw Refusal(404, "There is no such layout. A newer one may have replaced it.");
  Layout layout = stored->layout;
  const Json& pages = list_as_long_as(call.body.at("pages"), layout.pages.size());
  for (size_t p = 0; p < layout.pages.size(); ++p) {
    LayoutPage& page = layout.pages[p];
    const Json& items = list_as_long_as(pages[p].at("items"), page.items.size());
    for (size_t i = 0; i < page.items.size(); ++i) move_options(page.items[i], items[i], page);
    const Json& fields = list_as_long_as(pages[p].at("fields"), page.fields.size());
    for (size_t i = 0; i < page.fields.size(); ++i) page.fields[i].at = place_on(page, fields[i]);
    refuse_stacked_options(page);
  }
  const AuditEntry entry = edit_layout(call.study, layout, call.signature());
  call.workspace.rereading.request();
  return json_reply({{"entry", view_of(entry)}});
}

}  // namespace

std::vector<Route> layout_routes() {
  return {{Verb::get, "/api/layouts", get_layouts}, {Verb::post, "/api/layout", post_layout}};
}

}  // namespace formtally
