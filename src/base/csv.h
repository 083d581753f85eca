#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace formtally {

struct CsvRow {
  int line = 0;                    // Where it starts in the file, from 1.
  std::vector<std::string> cells;  // Trimmed text, one for each column: 007 stays 007.
};

struct CsvTable {
  std::vector<std::string> header;
  std::vector<CsvRow> rows;
  bool encoding_guessed = false;  // See DecodedText.
};

struct CsvOptions {
  std::string encoding;  // For a file that is not Unicode; see decode_text.
  // Tells the header from titles and notes above it. Without it, or when no row passes, the header is
  // the first row that is about as full as the fullest.
  std::function<bool(const std::vector<std::string>& cells)> is_header;
};

// Reads a table as people save it: any encoding; commas, semicolons, tabs or bars; Excel's "sep=" line
// and ="007" cells; titles, empty rows, # comments and repeated headers. Throws UsageError, which
// starts with `name` and gives the line.
CsvTable read_csv(std::string_view bytes, std::string_view name, const CsvOptions& options = {});

// A heading without case, spaces and punctuation: "Subject ID" and subject_id both give "subjectid".
std::string heading_key(std::string_view heading);

// One row by RFC 4180, with its CRLF. Cells are quoted where they must be and otherwise unchanged.
std::string csv_line(const std::vector<std::string>& cells);

// Puts an apostrophe before text that a spreadsheet would run as a formula.
std::string spreadsheet_safe(std::string_view text);

}  // namespace formtally
