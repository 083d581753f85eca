#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "study/forms.h"
#include "study/study.h"

namespace formtally {

struct CompareRequest {
  std::filesystem::path keyed;
  FormFilter filter;
  std::vector<std::string> missing_codes;  // The site's own for "no answer", such as -9.
  std::string encoding;
};

// Values are empty where there is none.
struct Disagreement {
  int line = 0;
  std::string form_id;
  std::string subject;
  std::string visit;
  PageRef page;
  std::string item;  // Or "total".
  std::string keyed;
  std::string read;
  std::string note;
};

struct UnmatchedRow {
  int line = 0;
  std::string reason;
};

// The rate is the reader's own: a person's later correction neither helps nor harms it.
struct Comparison {
  int rows = 0;
  int forms = 0;  // Matched to a row.
  int forms_without_row = 0;
  int compared = 0;  // Items that the reader settled by itself.
  int agreed = 0;
  int flagged = 0;        // Items that it left to a person.
  int skipped_zeros = 0;  // Empty halves of pairs that were keyed as 0, which scores the same.
  std::vector<Disagreement> disagreements;  // With the reader: compared - agreed of them.
  std::vector<Disagreement> others;         // With a reviewer's value, or with a total.
  std::vector<UnmatchedRow> unmatched;
  std::vector<std::string> notes;
};

// Checks the study against a table that the site has typed in. Throws UsageError.
Comparison compare_with_keyed(Study& study, const CompareRequest& request);

std::string comparison_text(const Comparison& comparison);
std::string comparison_json(const Comparison& comparison);

}  // namespace formtally
