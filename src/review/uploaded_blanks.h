#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "base/files.h"

namespace formtally {

// An uploaded blank, kept while a person writes its form file.
struct UploadedBlank {
  std::string id;
  TempFolder folder;
  std::filesystem::path file;
  std::vector<std::string> pictures;  // A JPEG a page.
};

// The latest few. Safe across threads.
class UploadedBlanks {
 public:
  void add(std::shared_ptr<const UploadedBlank> blank);

  // Throws Refusal for one that is gone.
  std::shared_ptr<const UploadedBlank> find(const std::string& id) const;

 private:
  mutable std::mutex mutex_;
  std::deque<std::shared_ptr<const UploadedBlank>> blanks_;
};

}  // namespace formtally
