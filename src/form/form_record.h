#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "form/answer.h"
#include "form/field_reading.h"
#include "form/score.h"
#include "form/stored_page.h"

namespace formtally {

// Kinds of a form's own flags that the study itself raises or settles. It passes any other kind through.
namespace flag_kind {
// Deciding the subject settles these two.
constexpr std::string_view kMissingSubject = "missing_subject";
constexpr std::string_view kUnknownSubject = "unknown_subject";
constexpr std::string_view kUnknownVisit = "unknown_visit";  // Settled by deciding the subject or visit.
// Settled by deciding the subject or, where the subject is not in dispute, the visit or date.
constexpr std::string_view kIdentityConflict = "identity_conflict";
constexpr std::string_view kRescan = "rescan";  // Settled once no related form is left in the study.
constexpr std::string_view kDuplicateVisit = "duplicate_visit";
constexpr std::string_view kMarkedNotPerformed = "marked_not_performed";  // Settled by deciding that box.
constexpr std::string_view kStaffTotal = "staff_total";
}  // namespace flag_kind

struct FormPage {
  PageRef ref;
  std::string layout_id;  // Empty for a page that was not read.
  int layout_page = 0;
  std::vector<std::string> items;  // Those printed on it. The study fills in these two.
  std::vector<std::string> fields;
};

// What the machine makes of a group of pages, before any person's decision.
struct MachineForm {
  std::string template_id;
  std::vector<FormPage> pages;  // In reading order.
  Answers items;                // All of the instrument's.
  std::vector<FieldReading> fields;
  std::string subject;  // These three are empty when unknown.
  std::string visit;
  std::string date;         // ISO 8601.
  std::vector<Flag> flags;  // At most one of a kind.
  bool not_performed = false;
};

// The first page that was read, or else the first. It gives the form its id. There must be a page.
const FormPage& leading_page(const std::vector<FormPage>& pages);

// The page that bears an item, or null if that page is missing or was not read.
const FormPage* page_of_item(const std::vector<FormPage>& pages, std::string_view item_id);

enum class FormStatus { review, incomplete, complete };

std::string_view status_name(FormStatus status);
std::optional<FormStatus> parse_status(std::string_view name);

struct Field : FieldReading {
  bool reviewed = false;     // The value is a person's.
  std::optional<Flag> flag;  // It awaits keying.
};

// A warning about the safety item. It stays open until a person acknowledges it.
struct Alert {
  std::string id;
  std::string form_id;  // Empty once its page is part of no form.
  std::string subject;
  std::string visit;
  PageRef page;
  std::string item;
  bool urgent = false;
  std::optional<std::string> value;  // Nothing when the item is flagged or unanswered.
  std::string reason;
  std::string acknowledged_by;  // Empty while open.
  std::string acknowledged_at;

  bool open() const { return acknowledged_by.empty(); }
};

// A form as it stands: the machine's readings with people's decisions laid over them.
struct FormRecord {
  std::string id;
  std::string template_id;
  std::string instrument_id;
  FormStatus status = FormStatus::review;
  std::string subject;
  std::string visit;
  std::string date;
  std::vector<FormPage> pages;
  Answers items;
  std::vector<Field> fields;
  Score score;
  std::vector<Flag> flags;           // The form's own that are still open.
  std::vector<std::string> related;  // The ids of forms that this one may duplicate.
  std::vector<Alert> alerts;
  bool not_performed = false;
  bool by_hand = false;  // A person put its pages together.
  std::string excluded;  // Why a person left it out of the results; empty for a form that counts.
  int first_run = 0;
  int last_run = 0;           // The latest run in which, or after which, it changed.
  std::int64_t revision = 0;  // The audit trail's length when this was fetched.

  const Field* find_field(std::string_view name) const;
};

}  // namespace formtally
