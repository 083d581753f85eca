#pragma once

#include <vector>

#include "learn/gather.h"

namespace formtally {

// Whether the two could be different pages of one printing: of one template, with no item or field on both.
bool may_share_a_printing(const PageClaim& a, const PageClaim& b);

// What several pages of one printing claim together.
PageClaim joint_claim(const PageClaim& a, const PageClaim& b);

// How unlike the pages of two groups are set, as style_distance gives it.
using StyleDistance = std::function<double(size_t a, size_t b)>;

// Works out which groups are the pages of one printing, from their items, their order in the stack and their
// type. Each printing is a list of indices into `groups`. A group with no claim joins only as the steady
// follower of one with a claim, since it may hold the last options of an item.
std::vector<std::vector<size_t>> sort_into_printings(const std::vector<PageGroup>& groups,
                                                     const StyleDistance& style, const Catalog& catalog);

}  // namespace formtally
