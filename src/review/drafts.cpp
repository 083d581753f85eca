#include "review/drafts.h"

#include "review/http.h"

namespace formtally {

void Drafts::add(std::shared_ptr<const Draft> draft) {
  constexpr size_t kMostDrafts = 50;  // A long form may come as a file a page.
  const std::scoped_lock lock(mutex_);
  drafts_.push_back(std::move(draft));
  if (drafts_.size() > kMostDrafts) drafts_.pop_front();
}

std::shared_ptr<const Draft> Drafts::find(const std::string& id) const {
  const std::scoped_lock lock(mutex_);
  for (const auto& draft : drafts_) {
    if (draft->id == id) return draft;
  }
  throw Refusal(404, "The server no longer has this blank. Download the form file to keep your work.");
}

}  // namespace formtally
