#include "specimen/wording.h"

#include <fmt/format.h>

#include "base/error.h"
#include "specimen/printing.h"

namespace formtally::specimen {
namespace {

constexpr const char* kCircleOne =
    "Under each heading, circle the number of the answer that fits your last seven days.";
constexpr const char* kStaffOnly = "THIS BOX IS FOR STUDY PERSONNEL ONLY.";

void reword(Wording& wording, const std::map<std::string, std::string>& headings) {
  for (ItemText& item : wording.items) {
    if (const auto found = headings.find(item.id); found != headings.end()) item.heading = found->second;
  }
}

std::vector<std::string> score_rows(bool numbered, const std::string& single, const std::string& total) {
  std::vector<std::string> rows = {"Highest score among the sleep items (1-4)", single + " 5",
                                   "Highest score of any one appetite/weight item (6-9)"};
  for (int item = 10; item <= 14; ++item) rows.push_back(fmt::format("{} {}", single, item));
  rows.emplace_back("Highest score of the psychomotor items (15 and 16)");
  for (size_t i = 0; numbered && i < rows.size(); ++i) rows[i] = fmt::format("{}. {}", i + 1, rows[i]);
  rows.push_back(total);
  return rows;
}

Wording epi0905() {
  Wording wording{
      .template_id = "qids-sr16-epi0905",
      .marker = Marker::box,
      .title = "QUICK INVENTORY OF DEPRESSIVE SYMPTOMATOLOGY (SELF-REPORT)",
      .instruction = "UNDER EACH HEADING, PLEASE CHECKMARK THE BOX OF THE ANSWER THAT FITS YOUR LAST 7 DAYS.",
      .staff_box = {kStaffOnly,
                    "These answers were given on visit date [box:on_visit_date] if not, the date completed:  "
                    "[date:date_completed]",
                    "DD-Mon-YYYY"},
      .preface = "The rest is for the patient (subject) alone.",
      .page_starts = {"6", "13"},
      .pair_notes = {{"6", "Only one of 6 and 7 is needed"}, {"8", "Only one of 8 and 9 is needed"}},
      .items = qids_items(),
      .closing = {"After Rush et al, Biol Psychiatry (2003).", "EPI0905.QIDSSR"},
      .signature =
          "I confirm these answers. Patient's/Subject's initials: [text:initials] Date: [date:signed_date]",
      .score = {"QUICK INVENTORY OF DEPRESSIVE SYMPTOMATOLOGY (SCORE SHEET)",
                "NOTE: TO BE COMPLETED BY STUDY PERSONNEL ONLY.", true,
                score_rows(false, "Item", "Total Score (Range: 0-27)")}};
  reword(wording, {{"8", "Decreased weight (within the last 14 days)"},
                   {"9", "Increased weight (within the last 14 days)"},
                   {"10", "Concentration/decision-making"},
                   {"11", "Perception of myself"},
                   {"12", "Thoughts of my own death or suicide"},
                   {"15", "Feeling more sluggish than usual"},
                   {"16", "Feeling restless (agitated, not relaxed, fidgety)"}});
  return wording;
}

Wording plain() {
  Wording wording{
      .template_id = "qids-sr16-plain",
      .title = "QUICK INVENTORY OF DEPRESSIVE SYMPTOMATOLOGY",
      .instruction = kCircleOne,
      .page_starts = {"10"},
      .items = qids_items(),
      .score = {"", "SCORING: (Total score range 0-27)", false,
                score_rows(true, "Enter score on item", "10. Sum the item scores as the total score")}};
  wording.score.rows[2] = "3. Highest score among the appetite/weight items (6-9)";
  wording.score.rows[8] = "9. The higher score of item 15 or 16";
  return wording;
}

Wording clinic() {
  Wording wording{
      .template_id = "qids-sr16-clinic",
      .title = "Self-Report-QIDS",
      .instruction =
          "Under each heading, circle the number of the answer that describes the patient this past week.",
      .title_on_every_page = false,
      .letter_o = true,
      .items = qids_items(),
      .score = {"", "To score:", false, score_rows(true, "Item", "Total Score (Range 0-27)")}};
  reword(wording, {{"3", "Waking up to early"},
                   {"8", "Decreased Weight within the last two weeks"},
                   {"9", "Increased Weight within the last two weeks"}});
  return wording;
}

Wording rush2003() {
  return {.template_id = "qids-sr16-rush2003",
          .title = "Quick Inventory of Depressive Symptomatology—Self-Report (QIDS-SR)",
          .instruction = kCircleOne,
          .page_starts = {"7", "13"},
          .items = qids_items(),
          .closing = {"After Rush AJ, Trivedi MH, Ibrahim HM, et al., a psychometric evaluation. Biol "
                      "Psychiatry 2003;54:573–583."}};
}

Wording ids_sr30() {
  return {
      .template_id = "ids-sr30",
      .title = "INVENTORY OF DEPRESSIVE SYMPTOMATOLOGY (SELF-REPORT)",
      .instruction =
          "With 4 responses to each item on offer, ring the number that fits your last seven days.",
      .staff_box =
          {kStaffOnly,
           "Was there time to perform self-evaluation? No [box:not_performed] (say why in comments)",
           "Answers were given on visit date [box:on_visit_date] else specify date:  [date:date_completed]",
           "DD-Mon-YYYY", "Comments: [text:comments]"},
      .preface = "The rest is for the subject alone.",
      .page_starts = {"7", "13", "21", "27"},
      .pair_notes = {{"11", "Only one of 11 and 12 is needed"}, {"13", "Only one of 13 and 14 is needed"}},
      .items = ids_items(),
      .closing = {"Thank you."}};
}

Wording qids_reworded() {
  Wording wording{.template_id = "qids-sr16-general",
                  .title = "Weekly Mood Check (16 items)",
                  .instruction = "Ring one number under each heading.",
                  .items = qids_items()};
  reword(wording, {{"1", "Trouble falling asleep"},
                   {"2", "Waking during the night"},
                   {"3", "Waking too early"},
                   {"5", "Sad mood"},
                   {"6", "Appetite (decreased)"},
                   {"7", "Appetite (increased)"},
                   {"8", "Weight loss"},
                   {"9", "Weight gain"},
                   {"10", "Concentration"},
                   {"12", "Suicidal thoughts"},
                   {"14", "Energy"},
                   {"16", "Restlessness"}});
  return wording;
}

Wording qids_tick_lines() {
  return {.template_id = "qids-sr16-general",
          .marker = Marker::tick_line,
          .title = "Depression Symptom Checklist",
          .instruction = "Check one line under each heading.",
          .title_on_every_page = false,
          .items = qids_items()};
}

Wording ids_reworded() {
  Wording wording{.template_id = "ids-sr30-general",
                  .title = "Thirty Questions About Your Week",
                  .instruction = "Ring one number under each heading.",
                  .items = ids_items()};
  reword(wording, {{"1", "Trouble falling asleep"},
                   {"5", "Sad mood"},
                   {"13", "Decreased weight"},
                   {"14", "Increased weight"},
                   {"20", "Energy"},
                   {"24", "Restlessness"}});
  return wording;
}

Wording letter() {
  Wording wording{.title = "Notice to all study sites", .instruction = "Dear colleagues,"};
  for (const std::string& ending : long_endings()) {
    wording.closing.push_back(
        "The boxes of completed questionnaires will be collected from the records room next month" + ending +
        ". Please keep each visit's papers together and remove all staples before then.");
  }
  return wording;
}

Wording ward_survey(size_t items) {
  return {.title = "QUICK INVENTORY OF WARD EXPERIENCE (SELF-REPORT)",
          .instruction = kCircleOne,
          .items = foreign_items(items)};
}

}  // namespace

const std::vector<std::string>& variants() {
  static const std::vector<std::string> names = {"qids-sr16-epi0905", "qids-sr16-plain", "qids-sr16-clinic",
                                                 "qids-sr16-rush2003", "ids-sr30"};
  return names;
}

const std::vector<std::string>& off_variants() {
  static const std::vector<std::string> names = {"qids-reworded", "qids-tick-lines", "ids-reworded"};
  return names;
}

const std::vector<std::string>& foreign_sheets() {
  static const std::vector<std::string> names = {"letter", "other-survey", "lookalike"};
  return names;
}

Wording wording_of(const std::string& name) {
  if (name == "qids-sr16-epi0905") return epi0905();
  if (name == "qids-sr16-plain") return plain();
  if (name == "qids-sr16-clinic") return clinic();
  if (name == "qids-sr16-rush2003") return rush2003();
  if (name == "ids-sr30") return ids_sr30();
  if (name == "qids-reworded") return qids_reworded();
  if (name == "qids-tick-lines") return qids_tick_lines();
  if (name == "ids-reworded") return ids_reworded();
  if (name == "letter") return letter();
  if (name == "other-survey") return ward_survey(6);
  if (name == "lookalike") return ward_survey(16);
  throw UsageError(fmt::format("There is no variant '{}'. Choose from {}, {}, {}.", name,
                               fmt::join(variants(), ", "), fmt::join(off_variants(), ", "),
                               fmt::join(foreign_sheets(), ", ")));
}

}  // namespace formtally::specimen
