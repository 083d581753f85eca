#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "batch/walk.h"

namespace formtally {

// What one look at a file shows.
struct FileLook {
  FileStamp stamp;
  // Seconds since it last changed, where its times come from this machine's clock. A share's do not.
  std::optional<double> age;
  bool being_written = false;  // A program on this machine has it open for writing.
};

// Nothing if the file is gone.
std::optional<FileLook> look_at(const std::filesystem::path& file);

// Tells files that a scanner has finished from those that it may still be writing, by looking again and
// again.
class Settling {
 public:
  explicit Settling(double quiet_seconds) : quiet_seconds_(quiet_seconds) {}

  void set_quiet_seconds(double seconds) { quiet_seconds_ = seconds; }

  // `now` is in seconds on any steady clock.
  bool has_settled(const std::string& path, const FileLook& look, double now);

  // Looks at each file, and moves those that have settled out of `files`. Those that are gone are dropped.
  std::vector<FoundFile> take_settled(std::vector<FoundFile>& files);

 private:
  struct Seen {
    FileStamp stamp;
    double since = 0;
  };

  double quiet_seconds_;
  std::map<std::string, Seen> seen_;
};

double steady_seconds();

}  // namespace formtally
