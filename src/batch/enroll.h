#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "batch/work.h"
#include "form/layout.h"
#include "study/study.h"

namespace formtally {

struct EnrollRequest {
  std::vector<std::filesystem::path> blanks;  // The pages of one printing.
  std::string template_id;                    // Empty to have it recognised.
  std::string form_text;                      // A form file's bytes, for a form that has no template.
  std::string form_name = "the form file";    // For messages.
};

struct Enrolled {
  Layout layout;
  bool added = false;             // False when the study had this printing already.
  int replaced = 0;               // Earlier layouts of the same printing.
  std::filesystem::path picture;  // Of the options and fields that were found.
  std::vector<std::string> notes;
};

// Adds a printing to the study. The pages that it may affect are left for reread().
// Throws UsageError for a blank that is refused, having saved no more than a picture of what was found.
Enrolled enroll(Study& study, const EnrollRequest& request, const Work& work = {});

// The same for a study that need not exist. It is created only once there is something to keep in it.
Enrolled enroll(const std::filesystem::path& study_folder, const EnrollRequest& request,
                const Work& work = {});

}  // namespace formtally
