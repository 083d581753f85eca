#include "batch/regroup.h"

#include <fmt/core.h>

#include "batch/interrupt.h"
#include "reconcile/conclude.h"
#include "study/layouts.h"
#include "study/regrouping.h"

namespace formtally {
namespace {

void regroup_stack(Regrouping& regrouping, const StudyKnowledge& known, const Work& work) {
  const Stack& stack = regrouping.stack();
  const Grouping grouping = group_pages(stack, known.layouts, known.ids);
  const auto reading_of = [&](const StoredPage& page) { return regrouping.reading(page); };
  int done = 0;
  for (const Group& group : grouping.groups) {
    stop_if_interrupted();
    const std::string context = context_of(stack, group);
    if (!regrouping.keep(page_ids(stack, group), context)) {
      regrouping.put(conclude(stack, group, reading_of, known), context);
    }
    work.progress({.task = "Making forms", .share = 1.0 * ++done / grouping.groups.size()});
  }
  for (const Leftover& leftover : grouping.leftovers) {
    regrouping.set_aside(stack.pages[leftover.page].ref.id, leftover.reason, leftover.detail);
  }
  regrouping.commit();
}

}  // namespace

void regroup(Study& study, const Work& work) {
  const StageClock clock(work.times, Stage::group);
  const IdRules ids(study.settings().identity);
  set_grouping_basis(study, fmt::format("{} {}", FORMTALLY_VERSION, ids.fingerprint()));

  LayoutsById layouts;
  std::int64_t version = -1;
  for (const std::int64_t stack_id : stale_stacks(study)) {
    Regrouping regrouping(study, stack_id);
    // Only now can no one else change the layouts.
    if (layouts_version(study) != version) {
      LayoutSet set = load_layouts(study);
      version = set.version;
      layouts.clear();
      for (const StoredLayout& stored : set.layouts) layouts.emplace(stored.layout.id, stored.layout);
    }
    regroup_stack(regrouping, {study.catalog(), layouts, ids}, work);
  }
}

}  // namespace formtally
