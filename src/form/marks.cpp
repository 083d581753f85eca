#include "form/marks.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace formtally {

NLOHMANN_JSON_SERIALIZE_ENUM(MarkShape, {{MarkShape::other, "other"},
                                         {MarkShape::dot, "dot"},
                                         {MarkShape::fragments, "fragments"},
                                         {MarkShape::ring, "ring"},
                                         {MarkShape::tick, "tick"},
                                         {MarkShape::cross, "cross"},
                                         {MarkShape::slash, "slash"},
                                         {MarkShape::underline, "underline"},
                                         {MarkShape::writing, "writing"},
                                         {MarkShape::blot, "blot"},
                                         {MarkShape::tangle, "tangle"}})
NLOHMANN_JSON_SERIALIZE_ENUM(MarkPlace, {{MarkPlace::aside, "aside"},
                                         {MarkPlace::option, "option"},
                                         {MarkPlace::sentence, "sentence"}})
NLOHMANN_JSON_SERIALIZE_ENUM(ItemView, {{ItemView::misfit, "misfit"},
                                        {ItemView::clear, "clear"},
                                        {ItemView::hidden, "hidden"}})

namespace {

// Marks are rows, and their measures whole hundredths, since a study keeps hundreds of thousands.
nlohmann::json mark_row(const Mark& mark) {
  nlohmann::json row = {mark.shape, mark.place, mark.value, mark.darkness};
  for (const double measure : {mark.lean, mark.stray, mark.extent.x, mark.extent.y, mark.extent.width,
                               mark.extent.height, mark.length, mark.density, mark.fill, mark.weight}) {
    row.push_back(std::lround(measure * 100));
  }
  if (mark.foot_elsewhere || mark.middle_elsewhere) {
    row.push_back(mark.foot_elsewhere);
    row.push_back(mark.middle_elsewhere);
  }
  return row;
}

Mark mark_from_row(const nlohmann::json& row) {
  Mark mark{.shape = row.at(0), .place = row.at(1), .value = row.at(2), .darkness = row.at(3)};
  size_t next = 4;
  for (double* measure : {&mark.lean, &mark.stray, &mark.extent.x, &mark.extent.y, &mark.extent.width,
                          &mark.extent.height, &mark.length, &mark.density, &mark.fill, &mark.weight}) {
    *measure = row.at(next++).get<double>() / 100;
  }
  if (next < row.size()) {
    mark.foot_elsewhere = row.at(next);
    mark.middle_elsewhere = row.at(next + 1);
  }
  return mark;
}

}  // namespace

std::string name_of(MarkShape shape) { return nlohmann::json(shape); }

std::string marks_to_json(const PageMarks& marks) {
  nlohmann::json items = nlohmann::json::array();
  for (const ItemMarks& item : marks.items) {
    nlohmann::json entry = {{"id", item.id}, {"marks", nlohmann::json::array()}};
    if (item.multiple) entry["multiple"] = true;
    if (item.view != ItemView::clear) entry["view"] = item.view;
    if (!item.doubt.empty()) entry["doubt"] = item.doubt;
    for (const Mark& mark : item.marks) entry["marks"].push_back(mark_row(mark));
    items.push_back(std::move(entry));
  }
  return items.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

PageMarks marks_from_json(const std::string& text) {
  PageMarks marks;
  for (const nlohmann::json& entry : nlohmann::json::parse(text)) {
    ItemMarks item{.id = entry.at("id"),
                   .multiple = entry.value("multiple", false),
                   .view = entry.value("view", ItemView::clear),
                   .doubt = entry.value("doubt", "")};
    for (const nlohmann::json& row : entry.at("marks")) item.marks.push_back(mark_from_row(row));
    marks.items.push_back(std::move(item));
  }
  return marks;
}

}  // namespace formtally
