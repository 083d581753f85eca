#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "form/decision.h"
#include "form/form_record.h"
#include "study/study.h"

namespace formtally {

// The gravest first.
std::vector<Alert> open_alerts(Study& study, int limit = -1, int offset = 0);

// Also for an alert that has lost its form. It opens again if the item turns out worse.
AuditEntry acknowledge_alert(Study& study, std::string_view alert_id, const Signature& by);

// An open alert that the study's command has not yet taken, or that has grown worse since.
struct Delivery {
  Alert alert;
  int gravity = 0;
  int failures = 0;
  std::string last_failure;
};

std::vector<Delivery> undelivered_alerts(Study& study);
void record_delivered(Study& study, const Delivery& delivery);
void record_delivery_failure(Study& study, const Delivery& delivery, std::string_view cause);

}  // namespace formtally
