#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "specimen/damage.h"
#include "specimen/respondent.h"
#include "specimen/scan_file.h"
#include "specimen/scanner.h"

namespace formtally::specimen {

enum class Filing { by_form, by_page, one_stack };

// One page on its way to the scanner.
struct Leaf {
  Paper paper;
  const LayoutPage* layout = nullptr;
  Hidden hidden;
  std::string damage;  // What hides part of it.
};

// Scans sheets into a case's folder and keeps the truth about them.
class Stack {
 public:
  // Throws UsageError when the folder already holds scans.
  Stack(std::filesystem::path folder, Scanner scanner, Filing filing, uint64_t seed);

  void add_blank(const std::string& name, const Printing& printing) const;

  // Names the file that the next pages go to, when there is a file a form.
  void begin_file(const std::string& name) { form_file_ = name; }

  // `trouble` says what befalls the form's pages, for the report.
  void begin_form(FormTruth truth, const std::string& trouble = "");

  // Scans a page of the current form. Items that the scan hides or cuts off must then be flagged.
  void feed(const Leaf& leaf);
  void lose(const Leaf& leaf);

  // Scans a page that must be set aside for `reason`.
  void feed_stray(const Paper& paper, const std::string& reason);

  // Closes the last file and writes truth.json. Returns the number of pages.
  int finish();

 private:
  struct Form {
    FormTruth truth;
    std::string trouble;
    std::vector<std::string> pages;            // As JSON, like the rest.
    std::map<std::string, std::string> crops;  // By item.
  };

  std::string write_page(const Paper& paper, const Scanner& fed);
  void note_losses(const Leaf& leaf, const Scanner& fed, const ItemPlace& item);
  std::string json_of(const Form& form) const;

  std::filesystem::path folder_;
  Scanner scanner_;
  Filing filing_;
  Random random_;
  std::unique_ptr<ScanFile> file_;
  std::string form_file_;
  std::string file_name_;
  int pages_in_file_ = 0;
  int pages_ = 0;
  std::vector<Form> forms_;
  std::vector<std::string> set_aside_;
};

}  // namespace formtally::specimen
