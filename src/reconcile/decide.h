#pragma once

#include <vector>

#include "form/answer.h"
#include "form/marks.h"

namespace formtally {

// Judges the marks on one respondent's pages. Every item on those pages comes back read, flagged, or
// blank when nothing is on it. Whether it may be blank is for the instrument's rules.
Answers decide_marks(const std::vector<const PageMarks*>& pages);

}  // namespace formtally
