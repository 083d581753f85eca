#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "form/form_record.h"
#include "form/page_reading.h"

// How values are kept in the database: as CBOR, which unlike JSON takes file names that are not UTF-8.
// A struct is a list of its members and an enum is its number, so new ones of either go last.
// Reading throws Damaged.

namespace formtally {

std::string encode_reading(const PageReading& reading);
PageReading decode_reading(std::string_view bytes);

// The same without its marks and fields.
std::string encode_outline(PageReading reading);

// Just the names of the items and fields that the page bears.
std::string encode_contents(const PageReading& reading);
void decode_contents(std::string_view bytes, FormPage& page);

std::string encode_machine_form(const MachineForm& form);
MachineForm decode_machine_form(std::string_view bytes);

// Without what is found afresh on each fetch: score, alerts, related forms, runs and revision.
std::string encode_record(const FormRecord& form);
FormRecord decode_record(std::string_view bytes);

// A JSON list, for what people decided, which should be plain to read with any tool.
std::string encode_values(const std::vector<std::string>& values);
std::vector<std::string> decode_values(std::string_view text);

std::string_view page_kind_name(PageKind kind);

// The hash of the parts, each written as a netstring: its length in bytes, a colon, itself and a comma.
std::string hash_of_parts(const std::vector<std::string>& parts);

}  // namespace formtally
