#pragma once

#include <string>

#include "study/filing.h"
#include "study/page_rows.h"

namespace formtally {

// Turns the incoming pages of whole files into rows of files and pages. It needs a Transaction.
class FileWriter {
 public:
  explicit FileWriter(Study& study) : study_(study), db_(study.db()) {}

  FiledFile add(const Arrival& arrival, const Original& original);
  FiledFile add_unopened(const Arrival& arrival, const std::string& cause);
  void reopen(const std::string& page_id);

  // The open run, which this starts if there is none.
  std::int64_t run();

 private:
  std::int64_t same_file(const Arrival& arrival, const Original& original);
  std::int64_t shorter_self(const Arrival& arrival, const Original& original);
  bool holds_all_pages(const Original& original, std::int64_t file);
  std::int64_t insert_file(const Arrival& arrival, bool counts_as_use);
  void describe(std::int64_t file, const Arrival& arrival);
  void note_seen(std::int64_t file, const Arrival& arrival);
  void take_incoming(std::int64_t file, const std::string& hash);
  void place_page(std::int64_t file, std::string page_id, const ReadPage& page);
  FiledFile report(std::int64_t file, FileOutcome outcome);

  Study& study_;
  Database& db_;
};

}  // namespace formtally
