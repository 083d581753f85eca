#pragma once

#include "batch/enroll.h"
#include "form/form_file.h"
#include "learn/learn.h"

// From a request's files to a printing. Nothing here touches a study.

namespace formtally {

// Finds the options and fields by OCR.
Printing read_blank(const EnrollRequest& request, const Catalog& catalog, const Work& work);

// Takes them from a form file, whose fractions are of the pages just as they are in the files.
Printing described_blank(const EnrollRequest& request, const FormFile& form);

// The files' names, for messages.
std::string blank_names(const EnrollRequest& request);

}  // namespace formtally
