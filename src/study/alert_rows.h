#pragma once

#include <string_view>
#include <vector>

#include "form/form_record.h"
#include "study/study.h"

// The rows of the alerts table, for this folder's own code. Writing needs a Transaction.

namespace formtally {

// Raises the form's alert, or makes it graver. No decision and no new reading takes back or softens an alert
// that an answer raised.
void refresh_alert(Study& study, const MachineForm& machine, const FormRecord& form);

// A plain alert that was only for want of an answer goes when its cause does, as when a late page comes in.
void withdraw_unclear_alert(Database& db, std::string_view page_id);

std::vector<Alert> alerts_of_form(Database& db, std::string_view form_id);

}  // namespace formtally
