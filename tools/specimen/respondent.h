#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "specimen/marks.h"
#include "specimen/printing.h"

namespace formtally::specimen {

// What a reader may make of an item: its value; its value or a flag; a flag; blank or a flag.
enum class Expect { read, either, flag, blank };

struct ItemTruth {
  std::optional<std::string> value;
  Expect expect = Expect::read;
  std::string kind;  // Of mark, mishap or damage.
};

struct FormTruth {
  std::string template_id;
  std::string pen;
  std::map<std::string, ItemTruth> items;
  std::map<std::string, std::string> fields;  // As written; "true" or "false" for a box.
};

// crossed-correction, scribbled-correction, cancelled-only, double, between, faint, stray-dot, specks,
// margin-note, unanswered.
const std::vector<std::string>& mishap_kinds();

struct Respondent {
  Hand hand;
  std::string kind = "circle";  // One of answer_kinds, kept throughout; "unfilled" leaves the form empty.
  double severity = 1;          // The value that answers cluster around.
  double mishap_rate = 0;       // The share of items that get one of mishap_kinds.
  bool staff_wrote = true;      // The staff box, signature line and scoring block are filled in.
  std::map<std::string, std::string> answers;  // By item id, in place of chance.
  std::map<std::string, std::string> mishaps;  // Likewise.
};

Respondent random_respondent(Marking marking, Random& random);

// Marks `pages`, which are all the printing's blank pages.
FormTruth fill_form(std::vector<Paper>& pages, const Printing& printing, const Respondent& respondent,
                    Random& random);

// The total by the published rule, or none when a scored item has no certain value.
std::optional<int> true_total(const FormTruth& truth);

}  // namespace formtally::specimen
