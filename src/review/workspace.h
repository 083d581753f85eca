#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "batch/page_pictures.h"
#include "review/chore.h"
#include "review/uploaded_blanks.h"
#include "study/layouts.h"
#include "study/study.h"

namespace formtally {

// What all requests share. Safe across threads.
class Workspace {
 public:
  explicit Workspace(std::filesystem::path study_folder);

  // A Study for the caller alone. It goes back to the pool when the pointer does.
  std::shared_ptr<Study> borrow_study();

  // The study's current layouts, parsed only when they have changed.
  std::shared_ptr<const LayoutSet> layouts(Study& study);

  PagePictures pictures;
  UploadedBlanks blanks;

 private:
  std::filesystem::path folder_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Study>> idle_;
  std::shared_ptr<const LayoutSet> layouts_;

 public:
  // Last, since their threads use the rest.
  Chore alerting;   // A decision may raise a safety alert, which must not wait for the next scan.
  Chore rereading;  // After a layout changes. In a large study it takes minutes.
};

// Null where there is none.
const StoredLayout* stored_layout(const LayoutSet& set, const std::string& id);
const LayoutPage* layout_page_of(const LayoutSet& set, const FormPage& page);

}  // namespace formtally
