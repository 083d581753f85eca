#pragma once

#include <array>
#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <vector>

namespace formtally {

// Landmarks are found on a picture so small that words are blobs: line ends and word gaps look the
// same there through any scanner, and the lines around each one tell it from the others.
constexpr int kLandmarkLongSide = 600;

struct Landmark {
  cv::Point2f at;                        // In the small picture, turned so that lines run level.
  std::array<uint64_t, 4> pattern = {};  // Which of 16 by 16 points around it have ink.
};

// The small picture of a page and its landmarks' places.
class LandmarkView {
 public:
  // `zoom` above 1 is for a page that fills only part of its picture.
  LandmarkView(const cv::Mat& ink, double zoom);

  // The landmarks, strongest first, if the page's lines run `degrees` clockwise.
  std::vector<Landmark> landmarks(double degrees) const;

  // From such a landmark's place to fractions of the picture.
  cv::Matx33d to_fractions(double degrees) const;

  cv::Size size() const { return size_; }

 private:
  cv::Size size_;
  cv::Mat padded_;
  std::vector<cv::Point> places_;
};

struct LandmarkPair {
  cv::Point2f reference;
  cv::Point2f sheet;
};

// The largest set of look-alike landmarks that agree on one shift and scale, trying at most
// `most` of the sheet's.
std::vector<LandmarkPair> agreeing_pairs(const std::vector<Landmark>& sheet,
                                         const std::vector<Landmark>& reference, size_t most);

// The plane mapping from reference to sheet that the pairs support.
cv::Matx33d plane_through(const std::vector<LandmarkPair>& pairs);

}  // namespace formtally
