#pragma once

#include <functional>
#include <string>
#include <vector>

#include "form/decision.h"
#include "form/form_record.h"
#include "form/settings.h"

namespace formtally {

// A decision as it is kept: tied to a page, not to a form, so that it outlives regrouping.
struct PageDecision : Decision {
  std::string page_id;
  std::string instrument_id;  // It means nothing under another.
  std::string scope;          // What it was made about; see tie_to_pages.
  bool inherited = false;     // It was made on a page that this one has replaced.
};

// The decisions to keep for one made on this form as it stands. They are tied so that none can come to speak,
// unnoticed, for pages that the person did not see.
std::vector<PageDecision> tie_to_pages(const Decision& decision, const FormRecord& form);

// All that a form depends on apart from its own readings and decisions.
struct FormSurroundings {
  const Instrument& instrument;
  const Settings& settings;
  bool rescan_settled = false;                          // The pages that it repeats no longer count.
  std::function<bool(const FormRecord&)> shares_visit;  // Asked once its subject and visit are known.
};

// The form as it stands, given the decisions in force on its pages, oldest first. Its id, alerts and runs are
// the study's to add.
FormRecord overlay(const MachineForm& machine, const std::vector<PageDecision>& decisions,
                   const FormSurroundings& surroundings);

}  // namespace formtally
