#pragma once

#include <functional>

#include "form/catalog.h"
#include "form/form_record.h"
#include "identity/id_rules.h"
#include "reconcile/group.h"

namespace formtally {

// What a study knows apart from its pages.
struct StudyKnowledge {
  const Catalog& catalog;
  const LayoutsById& layouts;
  const IdRules& ids;
};

// Fetches a page's whole reading, with the marks and fields that a Stack leaves out.
using ReadingOf = std::function<PageReading(const StoredPage&)>;

// Makes the form of one group: its answers under the instrument's rules, its fields, whose it is, and all
// flags that do not depend on people's decisions.
MachineForm conclude(const Stack& stack, const Group& group, const ReadingOf& reading_of,
                     const StudyKnowledge& known);

}  // namespace formtally
