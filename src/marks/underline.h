#pragma once

#include <optional>

#include "marks/figure.h"

namespace formtally {

// A line that touches the words above it picks up the edges of their letters. If that is all there is
// to the trace, this gives the line alone.
std::optional<Trace> line_without_letters(const Trace& trace, const Masking& masking);

}  // namespace formtally
