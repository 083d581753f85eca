#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "base/files.h"

namespace formtally {

// An uploaded blank, kept while a person writes its form file.
struct Draft {
  std::string id;
  TempFolder folder;
  std::filesystem::path file;
  std::vector<std::string> pictures;  // A JPEG a page.
};

// The latest few. Safe across threads.
class Drafts {
 public:
  void add(std::shared_ptr<const Draft> draft);

  // Throws Refusal for one that is gone.
  std::shared_ptr<const Draft> find(const std::string& id) const;

 private:
  mutable std::mutex mutex_;
  std::deque<std::shared_ptr<const Draft>> drafts_;
};

}  // namespace formtally
