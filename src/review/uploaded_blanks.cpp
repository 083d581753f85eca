#include "review/uploaded_blanks.h"

#include "review/http.h"

namespace formtally {

void UploadedBlanks::add(std::shared_ptr<const UploadedBlank> blank) {
  constexpr size_t kMostBlanks = 50;  // A long form may come as a file a page.
  const std::scoped_lock lock(mutex_);
  blanks_.push_back(std::move(blank));
  if (blanks_.size() > kMostBlanks) blanks_.pop_front();
}

std::shared_ptr<const UploadedBlank> UploadedBlanks::find(const std::string& id) const {
  const std::scoped_lock lock(mutex_);
  for (const auto& blank : blanks_) {
    if (blank->id == id) return blank;
  }
  throw Refusal(404, "The server no longer has this blank. Download the form file to keep your work.");
}

}  // namespace formtally
