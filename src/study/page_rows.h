#pragma once

#include <string>
#include <string_view>

#include "form/stored_page.h"
#include "study/database.h"
#include "study/filing.h"

// The rows of the pages table, for this folder's own code. Writing needs a Transaction.

namespace formtally {

// Follow with conditions on p (pages) and f (files); stored_page reads the row.
constexpr std::string_view kSelectPages =
    "SELECT p.id, f.name, p.number, p.key, f.original, f.path, f.name_pattern, f.id, f.pages, f.round, "
    "p.placed <> 0 OR f.duplicate_of IS NOT NULL, p.outline, twin.id, twin_file.name, twin.number, twin.key "
    "FROM pages p JOIN files f ON f.id = p.file LEFT JOIN pages twin ON twin.id = p.same_as "
    "LEFT JOIN files twin_file ON twin_file.id = twin.file ";
StoredPage stored_page(const Rows& row);

PageReading reading_of(Database& db, std::string_view page_id);

// Stores a page's reading, and finds the page that shows the same ink.
void store_reading(Database& db, const std::string& page_id, const ReadPage& page);

// Takes the page out of its form, which is dropped, and sets it aside.
void put_aside(Database& db, std::string_view page_id, std::string_view reason, std::string_view detail);

// Deletes a form, which leaves its pages pending. The caller sees to it that they are grouped again.
void drop_form(Database& db, std::string_view form_id);

// Deletes a page that stood for something unreadable. Returns false, and leaves it, if a person has used it.
bool drop_unused_page(Database& db, std::string_view page_id);

void mark_stacks_stale(Database& db, std::string_view page_id);

}  // namespace formtally
