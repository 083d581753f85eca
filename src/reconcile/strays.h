#pragma once

#include <vector>

#include "reconcile/drafts.h"

namespace formtally {

// The division takes each form's pages to lie together. This adds the doubts that remain when they do not:
// where the faults of a stack add up, a page has strayed, and may have taken the place of another.
void doubt_strayed_pages(std::vector<Draft>& drafts);

}  // namespace formtally
