#include "specimen/respondent.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"

namespace formtally::specimen {
namespace {

using ItemGroups = std::vector<std::vector<std::string>>;

// The scoring rules are stated again here, so that the truth owes nothing to the code under test.
bool is_ids(const FormTruth& truth) { return truth.template_id.starts_with("ids"); }

ItemGroups pairs_of(const FormTruth& truth) {
  return is_ids(truth) ? ItemGroups{{"11", "12"}, {"13", "14"}} : ItemGroups{{"6", "7"}, {"8", "9"}};
}

ItemGroups domains_of(const FormTruth& truth) {
  if (!is_ids(truth))
    return {{"1", "2", "3", "4"}, {"5"}, {"6", "7", "8", "9"}, {"10"}, {"11"}, {"12"}, {"13"}, {"14"},
            {"15", "16"}};
  ItemGroups domains = pairs_of(truth);
  for (int item = 1; item <= 30; ++item) {
    if (item < 11 || item > 14) domains.push_back({std::to_string(item)});
  }
  return domains;
}

std::string partner_of(const FormTruth& truth, const std::string& id) {
  for (const auto& pair : pairs_of(truth)) {
    if (pair[0] == id || pair[1] == id) return pair[pair[0] == id ? 1 : 0];
  }
  return "";
}

int highest(const FormTruth& truth, const std::vector<std::string>& items) {
  int most = 0;
  for (const std::string& id : items)
    most = std::max(most, std::stoi(truth.items.at(id).value.value_or("0")));
  return most;
}

// One person filling in one form.
class Sitting {
 public:
  Sitting(std::vector<Paper>& pages, const Layout& layout, const Respondent& respondent, Random& random)
      : pages_(pages),
        layout_(layout),
        respondent_(respondent),
        random_(random),
        truth_{layout.template_id, respondent.hand.pen.name} {
    for (size_t page = 0; page < layout.pages.size(); ++page) {
      for (const ItemPlace& item : layout.pages[page].items) {
        for (size_t i = 0; i < item.options.size(); ++i) spots_[item.id].push_back({page, &item, i});
      }
    }
  }

  FormTruth run() {
    if (respondent_.kind == "unfilled") {
      for (const auto& item : spots_) truth_.items[item.first] = {{}, Expect::blank, "unfilled"};
      return truth_;
    }
    choose_answers();
    for (auto& item : truth_.items) {
      if (item.second.value) mark_item(item.first, item.second);
    }
    if (respondent_.staff_wrote && !layout_.template_id.empty()) write_fields();
    return truth_;
  }

 private:
  struct Spot {
    size_t page;
    const ItemPlace* item;
    size_t option;
  };

  void choose_answers() {
    for (const auto& [id, spots] : spots_) {
      const long value =
          std::clamp<long>(std::lround(respondent_.severity + random_.normal(0.8)), 0, spots.size() - 1);
      truth_.items[id] = {std::to_string(value), Expect::read, respondent_.kind};
    }
    for (const auto& pair : layout_.template_id.empty() ? ItemGroups{} : pairs_of(truth_)) {
      const bool first_given = respondent_.answers.contains(pair[0]) || respondent_.mishaps.contains(pair[0]);
      const bool second_given =
          respondent_.answers.contains(pair[1]) || respondent_.mishaps.contains(pair[1]);
      ItemTruth& spare = truth_.items.at(pair[first_given ? 1 : second_given ? 0 : random_.below(2)]);
      spare.value = "0";
      if (!(first_given && second_given) && random_.chance(0.6)) spare = {{}, Expect::read, "skipped"};
    }
    for (const auto& [id, value] : respondent_.answers)
      truth_.items.at(id) = {value, Expect::read, respondent_.kind};
  }

  Box mark(const std::string& kind, const Spot& spot, const Hand& hand) {
    return draw_mark(pages_.at(spot.page), kind, *spot.item, spot.option, hand, random_);
  }
  Box mark(const std::string& kind, const Spot& spot) { return mark(kind, spot, respondent_.hand); }

  void mark_and_cancel(const Spot& spot, bool scribbled) {
    const Box box = mark(respondent_.kind, spot);
    cancel_mark(pages_.at(spot.page), scribbled ? "scribble" : "cross-out", box, respondent_.hand, random_);
  }

  // The upper of the two options that lie closest: beside a wrapped sentence a mark is between nothing.
  static const Spot& closest_pair(const std::vector<Spot>& spots) {
    const auto gap = [](const Spot& spot) {
      const auto& options = spot.item->options;
      return spot.option + 1 < options.size()
                 ? std::abs(options[spot.option + 1].at.y - options[spot.option].at.y)
                 : 1e9;
    };
    return *std::min_element(spots.begin(), spots.end(),
                             [&](const Spot& a, const Spot& b) { return gap(a) < gap(b); });
  }

  // Leaves out what no reader could be blamed for: a faint mark may vanish where a blank is allowed,
  // and scribble over shading is just more shading.
  std::string mishap_at(const std::string& id) {
    if (const auto given = respondent_.mishaps.find(id); given != respondent_.mishaps.end())
      return given->second;
    if (!random_.chance(respondent_.mishap_rate) || respondent_.answers.contains(id)) return "";
    const std::string& mishap = random_.one_of(mishap_kinds());
    const std::string partner = partner_of(truth_, id);
    const bool may_be_blank =
        id == "9A" || id == "9B" || (truth_.items.contains(partner) && truth_.items.at(partner).value);
    if (may_be_blank && (mishap == "faint" || mishap == "unanswered")) return "";
    return respondent_.kind == "shaded" && mishap == "cancelled-only" ? "" : mishap;
  }

  void mark_item(const std::string& id, ItemTruth& item) {
    const std::vector<Spot>& spots = spots_.at(id);
    const size_t value = std::stoul(item.value.value_or("0"));
    const Spot& chosen = spots.at(value);
    const Spot& other = spots[(value + 1 + random_.below(spots.size() - 1)) % spots.size()];
    const std::string mishap = mishap_at(id);
    if (!mishap.empty()) item = {item.value, Expect::either, mishap};
    if (mishap == "unanswered") {
      item = {{}, Expect::blank, mishap};
    } else if (mishap == "faint") {
      Hand light = respondent_.hand;
      light.pen = {"pencil", cv::Vec3b::all(static_cast<uchar>(random_.between(150, 205))), 0.3, 0.4};
      mark(respondent_.kind, chosen, light);
    } else if (mishap == "cancelled-only") {
      mark_and_cancel(chosen, true);
    } else if (mishap == "between") {
      mark("between", closest_pair(spots));
    } else {
      mark(respondent_.kind, chosen);
      add_second_mark(mishap, other);
    }
    if (mishap == "cancelled-only" || mishap == "between" || mishap == "double")
      item = {{}, Expect::flag, mishap};
    // With this half of a pair in doubt, it is fair to ask about the skipped half too.
    const auto partner = truth_.items.find(partner_of(truth_, id));
    if (!mishap.empty() && partner != truth_.items.end() && partner->second.kind == "skipped")
      partner->second.expect = Expect::blank;
  }

  void add_second_mark(const std::string& mishap, const Spot& spot) {
    if (mishap.ends_with("-correction")) {
      mark_and_cancel(spot, mishap == "scribbled-correction");
    } else if (mishap == "double") {
      mark(respondent_.kind, spot);
    } else if (mishap == "stray-dot") {
      mark("dot", spot);
    } else if (mishap == "specks" || mishap == "margin-note") {
      mark(mishap, spot);
    } else if (!mishap.empty()) {
      throw UsageError(
          fmt::format("There is no mishap '{}'. Choose from {}.", mishap, fmt::join(mishap_kinds(), ", ")));
    }
  }

  std::map<std::string, std::string> entries() {
    const std::string date = fmt::format("{:02}-Mar-2026", 1 + random_.below(28));
    const bool on_visit_date = random_.chance(0.8);
    std::map<std::string, std::string> written = {{"on_visit_date", on_visit_date ? "true" : "false"},
                                                  {"not_performed", "false"},
                                                  {"initials", "AB"},
                                                  {"signed_date", date}};
    if (!on_visit_date) written["date_completed"] = date;
    const std::optional<int> total = true_total(truth_);
    if (!total || is_ids(truth_)) return written;
    int number = 0;
    for (const auto& domain : domains_of(truth_))
      written[fmt::format("score_{}", ++number)] = std::to_string(highest(truth_, domain));
    written["score_total"] = std::to_string(*total);
    return written;
  }

  void write_fields() {
    const std::map<std::string, std::string> written = entries();
    const Hand staff{.pen = pen_named(random_.one_of({"ballpoint", "blue"}))};
    for (size_t page = 0; page < layout_.pages.size(); ++page) {
      for (const FieldPlace& field : layout_.pages[page].fields) {
        const auto entry = written.find(field.name);
        if (entry == written.end()) continue;
        const std::string& text = truth_.fields[field.name] = entry->second;
        if (field.kind != FieldKind::checkbox) {
          const double height = field.kind == FieldKind::date ? 3.3 : random_.between(3.6, 4.6);
          const cv::Point2d start{field.at.x + random_.between(1, 4),
                                  field.at.bottom() - random_.between(0.4, 1)};
          draw(pages_.at(page), handwriting(text, start, height, random_), staff.pen, random_);
        } else if (text == "true") {
          draw_mark(pages_.at(page), random_.one_of({"tick", "cross"}), {.options = {{"", field.at}}}, 0,
                    staff, random_);
        }
      }
    }
  }

  std::vector<Paper>& pages_;
  const Layout& layout_;
  const Respondent& respondent_;
  Random& random_;
  FormTruth truth_;
  std::map<std::string, std::vector<Spot>> spots_;
};

}  // namespace

const std::vector<std::string>& mishap_kinds() {
  static const std::vector<std::string> kinds = {"crossed-correction",
                                                 "scribbled-correction",
                                                 "cancelled-only",
                                                 "double",
                                                 "between",
                                                 "faint",
                                                 "stray-dot",
                                                 "specks",
                                                 "margin-note",
                                                 "unanswered"};
  return kinds;
}

Respondent random_respondent(Marking marking, Random& random) {
  Respondent respondent{.hand = random_hand(random)};
  if (random.chance(0.6)) {
    respondent.kind = random.one_of(answer_kinds());
  } else {
    respondent.kind = marking == Marking::circle ? "circle" : random.one_of({"tick", "cross"});
  }
  respondent.severity = random.between(-0.4, 2.2);
  respondent.staff_wrote = random.chance(0.8);
  return respondent;
}

FormTruth fill_form(std::vector<Paper>& pages, const Printing& printing, const Respondent& respondent,
                    Random& random) {
  return Sitting(pages, printing.layout, respondent, random).run();
}

std::optional<int> true_total(const FormTruth& truth) {
  int total = 0;
  for (const auto& domain : domains_of(truth)) {
    for (const std::string& id : domain) {
      const ItemTruth& item = truth.items.at(id);
      const std::string partner = partner_of(truth, id);
      const bool excused = item.expect != Expect::flag && !partner.empty() && truth.items.at(partner).value;
      if (!item.value && !excused) return std::nullopt;
    }
    total += highest(truth, domain);
  }
  return total;
}

}  // namespace formtally::specimen
