#pragma once

#include <memory>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "form/form_record.h"
#include "form/layout.h"
#include "study/study.h"

namespace formtally {

// An upright part of a page, in 8-bit grey.
struct Crop {
  cv::Mat picture;
  std::string page_id;
  Box region;  // Of the layout page.
};

// Pictures of stored pages, made from their originals; the last few are kept. One of these may serve many
// threads, each passing a Study of its own. All pictures are 8-bit grey, and empty where there is none.
class PagePictures {
 public:
  PagePictures();
  ~PagePictures();

  // As it was scanned, at up to about 300 dpi.
  cv::Mat raw(Study& study, std::string_view page_id);

  // A region of the page's layout page, cut from the scan. Empty for a page that fits no layout.
  cv::Mat region(Study& study, std::string_view page_id, const Box& box, double dpi);

  // The whole layout page likewise; or else the raw page, at about the size that `dpi` gives a sheet.
  cv::Mat upright(Study& study, std::string_view page_id, double dpi);

  // An item with its surroundings, from the first of the form's pages that bears it.
  std::optional<Crop> item(Study& study, const FormRecord& form, std::string_view item_id, double dpi);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// The part of a page that a person needs to see to judge an item.
Box item_surroundings(const ItemPlace& item, const LayoutPage& page);

}  // namespace formtally
