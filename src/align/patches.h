#pragma once

#include <array>
#include <cstdint>
#include <opencv2/core/mat.hpp>
#include <vector>

namespace formtally {

// Patches are cut at half of kWorkDpi, about 16 by 8 mm: two lines and a few words, enough to tell a
// line from its neighbours.
constexpr int kPatchWidth = 48;
constexpr int kPatchHeight = 24;
// Its rows are padded with zeros to the width of the window that it is sought in.
constexpr int kPatchRowLength = kPatchWidth + 16;

// The print around one node of the mesh.
struct Patch {
  cv::Point node;
  cv::Rect area;
  std::array<int16_t, kPatchRowLength* kPatchHeight> pixels = {};  // Less their mean, rounded.
  double sum = 0;
  double energy = 0;      // The sum of their squares.
  cv::Vec2f grip;         // How firmly it fixes x and y, 0 to 1: a rule fixes only one of them.
  bool lettered = false;  // It has detail both ways, so finding it is evidence of this very page.
};

// The picture that patches are cut from and sought in, made from ink at half of kWorkDpi.
cv::Mat patch_picture(const cv::Mat& half_ink);

std::vector<Patch> cut_patches(const cv::Mat& picture);

// How many nodes have lettering in `picture` where the reference has no patch at all.
int surplus_patches(const cv::Mat& picture, const std::vector<Patch>& patches);

struct PatchFind {
  cv::Point2f shift;
  float likeness = 0;  // Normalised correlation.
  float detail = 0;    // The same of the changes along each row, which other words do not share.
};

// The best place for a patch within `reach` pixels of `expected`.
PatchFind seek_patch(const Patch& patch, const cv::Mat& picture, cv::Point expected, int reach);

}  // namespace formtally
