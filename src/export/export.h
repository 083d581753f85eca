#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "form/form_record.h"
#include "study/forms.h"
#include "study/study.h"

namespace formtally {

struct ExportFormat {
  std::string name;
  std::string extension;  // Without its dot.
  std::string mime;
  std::string summary;
  bool binary = false;
};

const std::vector<ExportFormat>& export_formats();
const ExportFormat* find_export_format(std::string_view name);

// A PNG or JPEG of one item as it is on the paper; empty when there is none, as for a lost page.
using ItemCropper = std::function<std::string(const FormRecord& form, const std::string& item_id)>;

struct ExportRequest {
  std::string format = "csv";
  FormFilter filter;
  bool prorate = false;        // Even if the study's settings do not ask for it.
  bool raw = false;            // CSV for programs: no byte-order mark and no guard on formulas.
  bool skip_unusable = false;  // Leave out, and name, the forms that a format cannot take.
  bool form_ids = false;       // A form with no subject goes under its own id where a format needs one.
  ItemCropper crop;            // Without it the report has no pictures.
};

struct Exported {
  std::string bytes;
  std::vector<std::string> warnings;  // For the user to see, whatever is done with the bytes.
};

// The study as it stands at one moment. Throws UsageError, naming the forms that the format cannot take.
Exported export_study(Study& study, const ExportRequest& request);

}  // namespace formtally
