#pragma once

#include <map>
#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "learn/markers.h"

namespace formtally {

// How far a marker's shape is to be found near some place.
struct ShapeFit {
  Box at;
  double covered = 0;   // The share of its ink that is there. A pen adds ink, and leaves this near 1.
  double likeness = 0;  // Near 1 when nothing else is there too.
};

// Samples of one printing's own digits or boxes. They name the digits that OCR cannot, and find the markers
// that a pen or a streak has run into.
class MarkerShapes {
 public:
  void add(const std::string& name, const PrintedPage& page, const Box& at);
  bool knows(const std::string& name) const { return samples_.contains(name); }

  // The name of the samples that a clear glyph is plainly most like, or nothing.
  std::string name_of(const PrintedPage& page, const Box& glyph) const;

  // Looks for the shape around the place where the middle of its bottom edge should be.
  ShapeFit fit(const std::string& name, const PrintedPage& page, Point foot) const;

 private:
  struct Sample {
    cv::Mat ink;  // 0 to 1, with a margin.
    Box size;
  };

  std::map<std::string, std::vector<Sample>> samples_;
};

// OCR of a column's digits: a character for each marker that has a digit, or nothing if the counts differ.
std::string read_digits(const MarkerColumn& column, const PrintedPage& page);

// Gives the markers their values if `digits`, as read, are some of `values` in their proper order.
bool take_if_in_order(MarkerColumn& column, const std::string& digits,
                      const std::vector<std::string>& values);

}  // namespace formtally
