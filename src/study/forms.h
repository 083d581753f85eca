#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "form/form_record.h"
#include "study/study.h"

namespace formtally {

enum class Excluded { without, with, only };

// What is left empty lets every form through.
struct FormFilter {
  std::vector<FormStatus> statuses;
  std::string instrument_id;
  std::string template_id;
  std::string date_from;  // ISO 8601, inclusive. A form with no date passes neither bound.
  std::string date_to;
  int since_run = 0;  // Added or changed in this run or later.
  std::string text;   // Part of its id, subject, visit or a file's name, in any case.
  bool open_alert = false;
  Excluded excluded = Excluded::without;
  int offset = 0;
  int limit = -1;
};

std::optional<FormRecord> find_form(Study& study, std::string_view form_id);
std::optional<FormRecord> form_of_page(Study& study, std::string_view page_id);
// What the machine read, before any decision.
std::optional<MachineForm> find_machine_form(Study& study, std::string_view form_id);

// In stack order, one at a time, all from one moment. `visit` may read the study but not write to it.
void for_each_form(Study& study, const FormFilter& filter, const std::function<void(FormRecord&&)>& visit);
std::vector<FormRecord> list_forms(Study& study, const FormFilter& filter = {});
// Without regard to offset and limit.
int count_forms(Study& study, const FormFilter& filter = {});

}  // namespace formtally
