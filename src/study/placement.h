#pragma once

#include <string>
#include <vector>

#include "form/overlay.h"
#include "study/study.h"

// Where people have put pages, as decisions, for this folder's own code.

namespace formtally {

// `group` is any name that the form's pages share and no others do.
PageDecision placed_in_form(const std::string& page_id, const std::string& group,
                            const std::string& template_id, size_t index);
PageDecision placed_aside(const std::string& page_id, const std::string& reason,
                          const std::string& replaced_by = {});

// Moves each page to where its latest placement in force puts it, or back into its folder's stack. It needs a
// Transaction, and leaves stale stacks.
void follow_placements(Study& study, const std::vector<PageDecision>& changed);

}  // namespace formtally
