#include "align/components.h"

#include <algorithm>
#include <numeric>

namespace formtally {
namespace {

std::vector<cv::Rect> runs_of(const cv::Mat& mask) {
  const auto is_set = [](uchar pixel) { return pixel != 0; };
  std::vector<cv::Rect> runs;
  for (int y = 0; y < mask.rows; ++y) {
    const uchar* row = mask.ptr(y);
    const uchar* end = row + mask.cols;
    for (const uchar* from = std::find_if(row, end, is_set); from != end;) {
      const uchar* to = std::find(from, end, 0);
      runs.emplace_back(static_cast<int>(from - row), y, static_cast<int>(to - from), 1);
      from = std::find_if(to, end, is_set);
    }
  }
  return runs;
}

// For each run, the first one of its component.
std::vector<size_t> first_runs(const std::vector<cv::Rect>& runs) {
  std::vector<size_t> first(runs.size());
  std::iota(first.begin(), first.end(), 0);
  const auto root = [&](size_t run) {
    while (first[run] != run) run = first[run] = first[first[run]];
    return run;
  };
  size_t above = 0;
  for (size_t k = 0; k < runs.size(); ++k) {
    const cv::Rect& run = runs[k];
    while (std::pair(runs[above].y, runs[above].br().x) < std::pair(run.y - 1, run.x)) ++above;
    for (size_t other = above; runs[other].y < run.y && runs[other].x <= run.br().x; ++other) {
      const size_t a = root(other);
      const size_t b = root(k);
      first[std::max(a, b)] = std::min(a, b);
    }
  }
  for (size_t k = 0; k < runs.size(); ++k) first[k] = root(k);
  return first;
}

}  // namespace

cv::Point2d Component::centre() const {
  cv::Point2d sum;
  for (const cv::Rect& run : runs) sum += cv::Point2d(run.x + (run.width - 1) / 2.0, run.y) * run.width;
  return sum / area;
}

void Component::paint(cv::Mat& picture, uchar value) const {
  for (const cv::Rect& run : runs) std::fill_n(picture.ptr(run.y, run.x), run.width, value);
}

int Component::shared_with(const cv::Mat& other) const {
  int bare = 0;
  for (const cv::Rect& run : runs) {
    const uchar* from = other.ptr(run.y, run.x);
    bare += static_cast<int>(std::count(from, from + run.width, 0));
  }
  return area - bare;
}

std::vector<Component> components_of(const cv::Mat& mask) {
  const std::vector<cv::Rect> runs = runs_of(mask);
  const std::vector<size_t> first = first_runs(runs);
  std::vector<size_t> owner(runs.size());
  std::vector<Component> components;
  for (size_t k = 0; k < runs.size(); ++k) {
    if (first[k] == k) {
      owner[k] = components.size();
      components.emplace_back();
    }
    Component& component = components[owner[first[k]]];
    component.at |= runs[k];
    component.area += runs[k].width;
    component.runs.push_back(runs[k]);
  }
  return components;
}

}  // namespace formtally
