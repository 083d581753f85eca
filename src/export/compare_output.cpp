#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/statistics.h"
#include "base/text.h"
#include "export/compare.h"
#include "export/dataset.h"

namespace formtally {
namespace {

// Never rounded up to 100%: one miss in a million must still show.
std::string agreement_percent(double rate) {
  return fmt::format("{:.2f}%", rate < 1 ? std::min(rate * 100, 99.99) : 100.0);
}

std::string disagreement_line(const Disagreement& found) {
  const auto shown = [](const std::string& value) { return value.empty() ? "empty" : value; };
  const std::string whose =
      found.subject + (found.subject.empty() || found.visit.empty() ? "" : " ") + found.visit;
  return printable(fmt::format("  line {}: {}{}{}: keyed {}, {} {}{} ({})", found.line, whose,
                               whose.empty() ? "" : ", ",
                               found.item == "total" ? found.item : "item " + found.item, shown(found.keyed),
                               found.item == "total" ? "computed" : "read", shown(found.read),
                               found.note.empty() ? "" : "; " + found.note, page_place(found.page))) +
         '\n';
}

nlohmann::ordered_json disagreements_json(const std::vector<Disagreement>& list) {
  using Entry = nlohmann::ordered_json;
  const auto or_null = [](const std::string& text) {
    return text.empty() ? Entry() : Entry(valid_utf8(text));
  };
  Entry json = Entry::array();
  for (const Disagreement& found : list) {
    json.push_back({{"line", found.line},
                    {"form", found.form_id},
                    {"subject", or_null(found.subject)},
                    {"visit", or_null(found.visit)},
                    {"file", or_null(found.page.file)},
                    {"page", found.page.page},
                    {"item", found.item},
                    {"keyed", or_null(found.keyed)},
                    {"read", or_null(found.read)},
                    {"note", or_null(found.note)}});
  }
  return json;
}

}  // namespace

std::string comparison_text(const Comparison& comparison) {
  std::string text;
  if (!comparison.disagreements.empty()) text += "The reader and the keyed data disagree:\n";
  for (const Disagreement& found : comparison.disagreements) text += disagreement_line(found);
  if (!comparison.others.empty()) text += "Other differences, which are not in the rate:\n";
  for (const Disagreement& found : comparison.others) text += disagreement_line(found);
  if (!comparison.unmatched.empty()) text += "Rows not compared:\n";
  for (const UnmatchedRow& row : comparison.unmatched)
    text += fmt::format("  line {}: {}\n", row.line, printable(row.reason));
  if (!text.empty()) text += '\n';
  text += fmt::format("Rows matched to a form: {} of {}. Forms with no row: {}.\n", comparison.forms,
                      comparison.rows, comparison.forms_without_row);
  if (comparison.flagged > 0)
    text += fmt::format("Items left to a person, not counted: {}.\n", comparison.flagged);
  if (comparison.skipped_zeros > 0)
    text += fmt::format("Empty halves of pairs keyed as 0, not counted: {}.\n", comparison.skipped_zeros);
  if (comparison.compared == 0) return text + "No item could be compared.\n";
  const Interval interval = binomial_interval(comparison.agreed, comparison.compared);
  return text + fmt::format("Agreement: {} of {} items, {} (95% interval {} to {}).\n", comparison.agreed,
                            comparison.compared,
                            agreement_percent(1.0 * comparison.agreed / comparison.compared),
                            agreement_percent(interval.low), agreement_percent(interval.high));
}

std::string comparison_json(const Comparison& comparison) {
  nlohmann::ordered_json json = {{"rows", comparison.rows},
                                 {"forms", comparison.forms},
                                 {"forms_without_row", comparison.forms_without_row},
                                 {"compared", comparison.compared},
                                 {"agreed", comparison.agreed},
                                 {"rate", nullptr},
                                 {"interval", nullptr},
                                 {"flagged", comparison.flagged},
                                 {"skipped_zeros", comparison.skipped_zeros}};
  if (comparison.compared > 0) {
    const Interval interval = binomial_interval(comparison.agreed, comparison.compared);
    json["rate"] = 1.0 * comparison.agreed / comparison.compared;
    json["interval"] = {interval.low, interval.high};
  }
  json["disagreements"] = disagreements_json(comparison.disagreements);
  json["other_differences"] = disagreements_json(comparison.others);
  json["unmatched"] = nlohmann::ordered_json::array();
  for (const UnmatchedRow& row : comparison.unmatched)
    json["unmatched"].push_back({{"line", row.line}, {"reason", valid_utf8(row.reason)}});
  return json.dump(2) + '\n';
}

}  // namespace formtally
