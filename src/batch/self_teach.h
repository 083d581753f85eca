#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "batch/work.h"
#include "study/study.h"

namespace formtally {

// A layout that was learned or improved from filled pages.
struct Lesson {
  std::string text;  // A sentence for the summary.
  std::string template_id;
  std::filesystem::path picture;  // Of the options and fields that were found, from the study folder.
};

// Learns layouts from the pages that fit none, and improves those learned from few copies. It calls
// `read_again` whenever layouts have changed, which must bring the study's pages_to_reread up to date.
// It costs next to nothing when no page is new to it, and takes up where an interrupted call left off.
std::vector<Lesson> self_teach(Study& study, const Work& work, const std::function<void()>& read_again);

// Has the next self_teach look afresh at the pages that it could make nothing of.
void reconsider_unrecognised_pages(Study& study);

// Removes the learned layouts whose printing has since been enrolled from a real blank, unless a person
// edited them. Returns how many; their pages are left in pages_to_reread.
int retire_learned_layouts(Study& study);

}  // namespace formtally
