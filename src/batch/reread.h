#pragma once

#include <string>
#include <vector>

#include "batch/work.h"
#include "study/study.h"

namespace formtally {

class PageReader;

struct Reread {
  int pages = 0;
  int recognised = 0;                 // Of those, the ones that are now pages of a form.
  std::vector<std::string> problems;  // Originals that are lost or damaged. Their pages keep their readings.
};

// Reads the study's pages_to_reread again from their originals, and regroups. Call it after a layout is
// saved, edited or removed, and after request_reread. Safe beside a scan.
Reread reread(Study& study, const Work& work = {});

// The same without regrouping. It adds to `tally`.
void reread_pages(Study& study, PageReader& reader, Reread& tally);

}  // namespace formtally
