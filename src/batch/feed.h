#pragma once

#include <string>
#include <vector>

#include "batch/page_reader.h"
#include "batch/walk.h"

namespace formtally {

struct FileCounts {
  int added = 0;
  int grown = 0;
  int duplicate = 0;
  int unchanged = 0;
  int pages_read = 0;
};

struct Fed {
  FileCounts counts;
  std::vector<FoundFile> changed;  // While they were being copied, so they were not read.
  std::vector<Obstacle> obstacles;
};

// Copies files into the study and reads their pages, those of one long stack in parallel too. It adds to
// `fed`, and leaves the pages to be grouped.
void feed_files(Study& study, const std::vector<FoundFile>& files, const std::string& name_pattern,
                PageReader& reader, Fed& fed);

}  // namespace formtally
