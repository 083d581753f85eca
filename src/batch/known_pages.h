#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "align/reference.h"
#include "batch/work.h"
#include "form/layout.h"
#include "study/study.h"

namespace formtally {

// Every page of the study's layouts, ready for sheets to be fitted to.
class KnownPages {
 public:
  struct Place {
    size_t layout = 0;
    int page = 0;
  };

  // Catches up with the study. Each page's index is made once and kept in the study; its picture is decoded
  // only when a sheet looks like it.
  void refresh(Study& study, const Work& work);

  std::int64_t version() const { return version_; }
  const std::vector<Reference>& references() const { return references_; }
  const Layout& layout_of(size_t reference) const { return layouts_[places_[reference].layout]; }
  int page_of(size_t reference) const { return places_[reference].page; }

 private:
  std::int64_t version_ = -1;
  std::vector<Layout> layouts_;
  std::vector<Reference> references_;
  std::vector<Place> places_;
  std::map<std::string, Reference> by_content_;
};

}  // namespace formtally
