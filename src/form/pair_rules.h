#pragma once

#include "form/answer.h"
#include "form/instrument.h"

namespace formtally {

// Brings the flags of each either/or pair into line with its answers as they stand: both halves empty is
// "unanswered", both above 0 is "contradictory". It raises and drops only those two, and never touches a
// reviewed half, so it serves after decisions as well as before. Not for a form that was not performed.
void settle_pairs(const Instrument& instrument, Answers& answers);

}  // namespace formtally
