#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "form/form_record.h"
#include "form/stored_page.h"
#include "study/study.h"

namespace formtally {

// Names all that forms depend on besides their pages: the roster, the patterns, the program's version.
// When it differs from the last one given, every stack is stale and no form is kept.
void set_grouping_basis(Study& study, std::string_view basis);

// The stacks whose pages changed since their forms were made. This outlives a crash.
std::vector<std::int64_t> stale_stacks(Study& study);

// Replaces the forms of one stack, all at once or not at all. Other writers wait while it lives.
class Regrouping {
 public:
  Regrouping(Study& study, std::int64_t stack_id);
  ~Regrouping();

  const Stack& stack() const;
  PageReading reading(const StoredPage& page);

  // Keeps the stored form of just these pages and returns true, if none of them has changed and it was put
  // with the same `context`: any text that tells what else it was made from, such as doubts and a cover.
  bool keep(const std::vector<std::string>& page_ids, std::string_view context);
  void put(MachineForm form, std::string_view context);
  void set_aside(const std::string& page_id, std::string_view reason, std::string_view detail);

  // Sets aside, by their kind, the pages that were not mentioned. To leave out a PageKind::form is a fault.
  void commit();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace formtally
