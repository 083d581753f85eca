#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "form/decision.h"
#include "study/study.h"

namespace formtally {

// A person's word on which pages belong together. Every form that one of these touches is fixed from then on,
// whatever is read or scanned later. The forms change when the stale stacks are next regrouped, which should
// follow at once; form_of_page then finds them. Decisions on items stay with the pages that bear the items.

// The page and those after it become a form of their own.
AuditEntry split_form(Study& study, std::string_view page_id, const Signature& by);
AuditEntry join_forms(Study& study, std::string_view form_id, std::string_view other_id, const Signature& by);

// From a form or from those set aside, into a form, or into a new one if `form_id` is empty.
AuditEntry move_page(Study& study, std::string_view page_id, std::string_view form_id, const Signature& by);

// The new page takes the old one's place and the values decided on it; the old one is set aside.
AuditEntry replace_page(Study& study, std::string_view old_id, std::string_view new_id, const Signature& by);

// `reason` is "blank", "duplicate" or "excluded".
AuditEntry set_page_aside(Study& study, std::string_view page_id, std::string_view reason,
                          const Signature& by);

// Makes a form of pages that could not be read, with every item flagged until it is keyed.
AuditEntry key_by_hand(Study& study, const std::vector<std::string>& page_ids, std::string_view template_id,
                       const Signature& by);

}  // namespace formtally
