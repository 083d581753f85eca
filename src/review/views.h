#pragma once

#include "form/instrument.h"
#include "form/layout.h"
#include "review/call.h"

// The study's values as the page takes them. web/lib/types.js names the same shapes.

namespace formtally {

Json view_of(const Box& box);
Json view_of(const Tally& tally);
Json view_of(const PageRef& page);
Json view_of(const std::vector<Flag>& flags);
Json view_of(const AuditEntry& entry);
Json view_of(const Alert& alert);

// What names a form and how it stands, for lists and headings.
Json brief_view(const FormRecord& form, const Instrument& instrument);

// The domains, each with the staff's own subscore beside the computed one, and then the total.
Json score_rows(const FormRecord& form, const Instrument& instrument);

// A printed place, and the address of a picture with the region of the layout page that it spans.
Json outline_view(const std::string& item, const std::string& value, const Box& at);
Json crop_view(const FormPage& page, const LayoutPage& layout, const Box& focus, Json outlines);
Json page_view(const FormPage& page, const LayoutPage* layout);

// For a query string or a header.
std::string percent_encoded(std::string_view text);

// Reads [x, y, width, height]. Throws Refusal.
Box box_from(const Json& numbers);

}  // namespace formtally
