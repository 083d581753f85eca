#pragma once

#include <memory>
#include <variant>

#include "intake/common/raster.h"
#include "intake/decoder/source.h"

namespace formtally {

// A PDF page that is more than one picture, and so has to be rendered.
struct Drawing {
  std::string pdf;  // This page alone.
  double dpi = 0;
  cv::Size size;  // In pixels at that resolution.
};

using EncodedPage = std::variant<Raster, Drawing>;

// An open file of any format. Everything here throws BadFile.
class Document {
 public:
  virtual ~Document() = default;

  // At least 1.
  virtual int page_count() const = 0;

  // `index` counts from 0.
  virtual EncodedPage page(int index, Detail detail) = 0;
};

std::unique_ptr<Document> open_document(const Source& source);

// The failure of the page that stands for whatever followed the last good one.
[[noreturn]] void throw_lost_tail();

}  // namespace formtally
