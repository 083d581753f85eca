#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "learn/composite.h"
#include "learn/learn.h"

namespace formtally {

// More copies than this make a blank no cleaner.
constexpr size_t kCopiesWanted = 12;

// Scanned pages that look alike: copies of one printed page.
struct PageGroup {
  std::vector<std::string> sample;       // The ids of its first kCopiesWanted pages.
  int copies = 0;                        // All its pages.
  std::map<std::string, int> followers;  // By group id, how often one of that group's pages came next.
  size_t examined = 0;                   // The size of the sample when it was last read by OCR.
  PageClaim claim;                       // What that found.

  const std::string& id() const { return sample.front(); }

  // Whether enough has been added to repay reading it again.
  bool has_new_evidence() const;
};

using PageLoader = std::function<ScannedPage(const std::string& page_id)>;

// Sorts pages into groups by appearance, in the order of the stack.
class Gathering {
 public:
  Gathering(std::vector<PageGroup> earlier, PageLoader load);

  // Returns false for a page that added nothing, since its group has copies enough.
  bool add(const std::string& page_id);

  size_t new_groups() const { return groups_.size() - earlier_; }

  // The groups, less those that are only torn, folded or blurred copies of a better group's page.
  std::vector<PageGroup> finish();

 private:
  bool is_damaged_copy(size_t group, const std::vector<size_t>& better) const;

  PageLoader load_;
  std::vector<PageGroup> groups_;
  std::vector<Reference> references_;  // One for each group.
  size_t earlier_ = 0;
  std::optional<size_t> last_;
};

struct Blank {
  cv::Mat picture;  // At kLayoutDpi.
  int copies = 0;   // That went into it; 0 when none could be decoded or fitted.
};

// The blank of the group's page, computed from its sample.
Blank compute_blank(const PageGroup& group, const PageLoader& load);

}  // namespace formtally
