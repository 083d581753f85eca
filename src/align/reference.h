#pragma once

#include <functional>
#include <memory>
#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

namespace formtally {

struct Landmark;
struct Patch;

// An upright page that sheets are fitted to: a layout's blank, or a filled page standing in for one.
// Cheap to copy, and safe to share across threads.
class Reference {
 public:
  // `grey` spans a page that is `width` millimetres wide.
  Reference(const cv::Mat& grey, double width);

  // With the `index` saved from the same picture, `load` is called only once a sheet looks like this
  // page, so that many layouts cost little more than one. An empty or outdated index is made anew.
  Reference(std::function<cv::Mat()> load, double width, const std::string& index);

  // Bytes to keep for the constructor above.
  std::string index() const;

  // ink_of the page at kWorkDpi.
  const cv::Mat& ink() const;

  // Its print without shading, blurred: how near each pixel is to a printed stroke.
  const cv::Mat& halo() const;

  // The darkness of its shaded areas, 0 elsewhere. Empty when it has none.
  const cv::Mat& shade() const;

  const std::vector<Landmark>& landmarks() const;
  const std::vector<Patch>& patches() const;

  // Its size in millimetres.
  cv::Size2d size() const;

 private:
  struct Parts;
  const Parts& loaded() const;

  std::shared_ptr<Parts> parts_;
};

}  // namespace formtally
