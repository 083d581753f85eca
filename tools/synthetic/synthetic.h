#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "study/filing.h"
#include "study/study.h"

// Fills a study with made-up QIDS-SR16 forms that have no pictures, for tests and benchmarks of what comes
// after reading.

namespace formtally::synthetic {

// Two pages: items 1 to 9, and 10 to 16.
constexpr std::string_view kLayoutId = "synthetic";
constexpr std::string_view kTemplateId = "qids-sr16-plain";

void add_layout(Study& study);

// One character an item: its digit, '-' for no mark or '?' for two marks. Nine make page 1 and seven page 2.
// Pages with the same `pen` and answers show the same ink.
ReadPage page(std::string_view answers, unsigned pen);

// Stores `bytes` as an original.
Original original(const Study& study, std::string_view bytes);
Arrival arrival(const std::string& name);

// Stands in for src/reconcile: a form is a page 1 and the page 2 after it, and a file named
// SUBJECT_VISIT.ext says whose it is.
void regroup(Study& study);

// A file a form, a tenth of them with a flag, with ids and four visits a subject.
void add_forms(Study& study, int count, unsigned seed);

}  // namespace formtally::synthetic
