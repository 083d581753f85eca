#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "form/form_record.h"
#include "study/queue.h"
#include "study/study.h"

// Keeps what follows from readings and decisions (each form's record, flags and alert) in step with them.

namespace formtally {

// Of the program's version, the settings that overlay() uses and the study's own instruments.
std::string rules_digest(const Settings& settings, const std::filesystem::path& folder);

// Works every form out again if the study's rules are not those that it was last worked out by.
void follow_rules(Study& study);

// What the stored record should be. It writes nothing.
FormRecord work_out(Study& study, std::string_view form_id, const MachineForm& machine);

// What awaits a person on this form, in the order in which it is asked.
std::vector<OpenFlag> flags_of(const FormRecord& form, const Instrument& instrument);

// The other forms that hold the same ink or are for the same visit; at most a few.
std::vector<std::string> related_forms(Database& db, std::string_view form_id);

// These need a Transaction.

// Also refreshes the forms that this one may duplicate. Nothing happens if there is no such form.
void refresh_form(Study& study, const std::string& form_id);
// For a page that has left the results: the forms that repeat it, and its alert.
void refresh_around_page(Study& study, const std::string& page_id);
// The forms left alone at a visit by drop_form.
void refresh_vacated_visits(Study& study);

}  // namespace formtally
