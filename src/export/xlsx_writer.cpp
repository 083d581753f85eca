#include "export/xlsx_writer.h"

#include <fmt/core.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cctype>
#include <memory>

#include "base/error.h"
#include "base/files.h"

namespace formtally {
namespace {

constexpr int kExcelDayOf1970 = 25569;
constexpr int kFirstSoundExcelDay = 61;  // Excel takes 1900 for a leap year, so earlier days are off.
constexpr size_t kRowsThatSetWidths = 200;
constexpr size_t kWidestExcelColumn = 60;  // Characters.
constexpr size_t kFilterButtonWidth = 3;
constexpr lxw_color_t kHeaderFill = 0xE8EEF4;
constexpr lxw_color_t kAwaitingFill = 0xFFE9A8;

struct SheetFormats {
  lxw_format* header;
  lxw_format* text;
  lxw_format* date;
  lxw_format* awaiting;
};

void check_xlsx(lxw_error error) {
  if (error == LXW_NO_ERROR) return;
  throw Unfinished(fmt::format("The workbook cannot be made: {} Check the free space in {}, or export csv.",
                               lxw_strerror(error), std::filesystem::temp_directory_path().string()));
}

SheetFormats add_sheet_formats(lxw_workbook* book) {
  const SheetFormats formats{workbook_add_format(book), workbook_add_format(book), workbook_add_format(book),
                             workbook_add_format(book)};
  format_set_bold(formats.header);
  format_set_bg_color(formats.header, kHeaderFill);
  format_set_num_format(formats.text, "@");  // Stays text when the cell is edited, too.
  format_set_num_format(formats.date, "yyyy-mm-dd");
  format_set_bg_color(formats.awaiting, kAwaitingFill);
  return formats;
}

// Excel reads _x0020_ as a character's code unless its first underscore is written as one.
std::string without_character_codes(std::string text) {
  constexpr std::string_view kEscapedUnderscore = "_x005F_";
  const auto is_hex = [](unsigned char c) { return std::isxdigit(c) != 0; };
  for (size_t at = text.find("_x"); at != std::string::npos; at = text.find("_x", at + 1)) {
    if (at + 6 < text.size() && text[at + 6] == '_' && std::all_of(&text[at + 2], &text[at + 6], is_hex)) {
      text.replace(at, 1, kEscapedUnderscore);
      at += kEscapedUnderscore.size() - 1;
    }
  }
  return text;
}

class SheetWriter {
 public:
  SheetWriter(lxw_worksheet* sheet, const SheetFormats& formats) : sheet_(sheet), formats_(formats) {}

  void write(const Table& table) {
    const auto columns = static_cast<lxw_col_t>(table.columns.size());
    Table top = table;
    top.rows = std::min(table.rows, kRowsThatSetWidths);
    for (lxw_col_t i = 0; i < columns; ++i) {
      const Column& column = table.columns[i];
      const size_t width = std::max(column.name.size() + kFilterButtonWidth, widest_cell(top, column) + 1);
      check_xlsx(worksheet_set_column(sheet_, i, i, std::min(width, kWidestExcelColumn), nullptr));
      check_xlsx(worksheet_write_string(sheet_, 0, i, column.name.c_str(), formats_.header));
    }
    worksheet_freeze_panes(sheet_, 1, 0);
    check_xlsx(worksheet_autofilter(sheet_, 0, 0, table.rows, columns - 1));
    for (size_t row = 0; row < table.rows; ++row) {
      for (lxw_col_t i = 0; i < columns; ++i) {
        check_xlsx(write_cell(row + 1, i, table.columns[i].type, table.columns[i].cell(row)));
      }
    }
  }

 private:
  lxw_error write_cell(lxw_row_t row, lxw_col_t column, ColumnType type, const Cell& cell) {
    if (cell.gap == Presence::awaiting_review)
      return worksheet_write_blank(sheet_, row, column, formats_.awaiting);
    if (cell.text.empty()) return LXW_NO_ERROR;
    if (type == ColumnType::date) {
      const int day = cell_day(cell).value_or(-kExcelDayOf1970) + kExcelDayOf1970;
      if (day >= kFirstSoundExcelDay) return worksheet_write_number(sheet_, row, column, day, formats_.date);
    } else if (type != ColumnType::text) {
      if (const auto number = cell_number(cell))
        return worksheet_write_number(sheet_, row, column, *number, nullptr);
    }
    return write_text(row, column, without_character_codes(cell.text));
  }

  lxw_error write_text(lxw_row_t row, lxw_col_t column, std::string text) {
    if (!text.starts_with("<r>"))
      return worksheet_write_string(sheet_, row, column, text.c_str(), formats_.text);
    // The library would take this for its own markup and copy it into the sheet unescaped.
    std::string first = "<";
    lxw_rich_string_tuple head{nullptr, first.data()};
    lxw_rich_string_tuple tail{nullptr, text.data() + 1};
    std::array<lxw_rich_string_tuple*, 3> parts{&head, &tail, nullptr};
    return worksheet_write_rich_string(sheet_, row, column, parts.data(), formats_.text);
  }

  lxw_worksheet* sheet_;
  SheetFormats formats_;
};

}  // namespace

std::string write_xlsx(const std::vector<Table>& tables) {
  // The library writes only to files, its working ones included, and they hold health data.
  const TempFolder folder;
  std::string working_folder = folder.path();
  const std::filesystem::path file = folder.path() / "export.xlsx";
  lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = working_folder.data()};
  std::unique_ptr<lxw_workbook, decltype(&workbook_close)> book(workbook_new_opt(file.c_str(), &options),
                                                                workbook_close);
  if (!book) check_xlsx(LXW_ERROR_MEMORY_MALLOC_FAILED);
  const SheetFormats formats = add_sheet_formats(book.get());
  for (const Table& table : tables) {
    lxw_worksheet* sheet = workbook_add_worksheet(book.get(), table.name.c_str());
    if (sheet == nullptr) check_xlsx(LXW_ERROR_CREATING_TMPFILE);
    SheetWriter(sheet, formats).write(table);
    // The library ignores a failed write of its rows, which would leave the sheet short.
    if (std::fflush(sheet->optimize_tmpfile) != 0 || std::ferror(sheet->optimize_tmpfile) != 0) {
      check_xlsx(LXW_ERROR_CREATING_TMPFILE);
    }
  }
  check_xlsx(workbook_close(book.release()));
  return read_file(file);
}

}  // namespace formtally
