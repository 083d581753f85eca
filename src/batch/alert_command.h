#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "study/alerts.h"

namespace formtally {

struct Deliveries {
  int made = 0;
  int failed = 0;     // They are tried again next time.
  std::string cause;  // Of the last failure.
};

// Gives each open alert that it has not yet taken to the study's alert command, if it has one.
// Should the program die just after the command has run, the alert is given again: twice is better than
// never.
Deliveries deliver_alerts(Study& study, const std::function<bool(const Delivery&)>& is_due = {});

// Without `details`, nothing that tells who the subject is or what they answered.
nlohmann::ordered_json alert_json(const Alert& alert, bool details);

}  // namespace formtally
