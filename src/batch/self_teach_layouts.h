#pragma once

#include <vector>

#include "batch/self_teach.h"
#include "batch/self_teach_notes.h"

namespace formtally {

// Computes and reads the blanks of the pending groups, and saves the layouts that they make or improve.
// It brings `notes` up to date, and gives the same result when repeated after an interruption.
std::vector<Lesson> make_pending_layouts(Study& study, TeachingNotes& notes, const PageLoader& load,
                                         const Work& work);

}  // namespace formtally
