#pragma once

#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "form/page_reading.h"
#include "study/originals.h"
#include "study/study.h"

namespace formtally {

struct FileStamp {
  std::int64_t size = 0;
  std::int64_t modified = 0;  // Nanoseconds.
  std::int64_t changed = 0;   // Of the inode, which a copy that keeps old times cannot set back.

  bool operator==(const FileStamp&) const = default;
};

// A file as it was found. All of these are bytes, not necessarily UTF-8.
struct Arrival {
  std::string path;          // Absolute.
  std::string name;          // As shown to people, such as "box4/S1001.pdf".
  std::string folder;        // Files with the same one make a Stack.
  std::string order;         // Sorts the files of a folder, bytewise.
  std::string name_pattern;  // From the command line, or empty to leave it as it is.
  FileStamp stamp;
};

struct ReadPage {
  int number = 0;   // From 1; 0 for a whole file that is unreadable, with the cause in reading.detail.
  std::string key;  // Empty for a page that could not be decoded.
  PageReading reading;
  std::int64_t layouts_version = 0;  // LayoutSet::version of the layouts that it was read with.
};

// Whether this path was filed with this stamp and name pattern, so that it need not be opened.
bool is_filed(Study& study, const Arrival& arrival);

// Whether the study has this content's pages already, so that add_file needs none.
bool has_content(Study& study, const Original& original);

// The pages of this content that an interrupted run has added, which need not be added again.
std::set<int> pages_added(Study& study, const Original& original);

enum class FileOutcome { added, unchanged, duplicate, grown };

struct FiledFile {
  std::string name;
  FileOutcome outcome = FileOutcome::added;
  int pages = 0;
  std::vector<std::string> unreadable;  // The cause for the file, or for each such page.
};

// Gathers readings in memory and stores them in one short transaction at each commit, after making their
// originals durable. Commit every second or few hundred pages; what is not committed is dropped.
class Filing {
 public:
  explicit Filing(Study& study);
  ~Filing();

  // In any order, over any number of commits. The pages stay out of sight until add_file.
  void add_page(const Original& original, ReadPage page);
  // After all of its pages, and in the files' order. Finds out for itself whether the file is new, the same
  // again, a duplicate, or a fuller version of one that it then takes over from.
  void add_file(Arrival arrival, Original original);
  // A file or folder that could not even be copied. It is never is_filed, and the entry goes once it is read.
  void add_unopened(Arrival arrival, std::string cause);
  // A newer reading of a stored page.
  void replace_page(std::string page_id, ReadPage page);
  // For a file that was wholly unreadable and now opens: after add_page for each of its pages.
  void reopen_file(std::string page_id);

  std::vector<FiledFile> commit();

 private:
  struct Pending;
  Study& study_;
  std::unique_ptr<Pending> pending_;
};

// Drops the entries of add_unopened for a path that opens again or is gone.
std::vector<std::string> unopened_paths(Study& study);
void forget_unopened(Study& study, const std::string& path);

}  // namespace formtally
