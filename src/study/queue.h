#pragma once

#include <string>
#include <vector>

#include "form/answer.h"
#include "form/decision.h"
#include "study/study.h"

namespace formtally {

// One thing that awaits a person: an item (with its first flag), a field, or one of the form's own flags.
struct OpenFlag {
  std::string form_id;
  Target target = Target::item;
  std::string key;
  Flag flag;
  bool safety = false;
  std::string cursor;  // Printable. It keeps its place in the queue after the flag is settled.
};

struct QueueFilter {
  std::string after;  // A cursor.
  std::string kind;
  std::string form_id;
  int since_run = 0;
  int limit = -1;
};

// Flags on the safety item first; then form by form, in stack order. Excluded forms have none.
std::vector<OpenFlag> open_flags(Study& study, const QueueFilter& filter = {});

}  // namespace formtally
