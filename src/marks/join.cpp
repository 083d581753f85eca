#include "marks/join.h"

#include <limits>
#include <numeric>
#include <opencv2/imgproc.hpp>

#include "marks/pixels.h"

namespace formtally {
namespace {

constexpr double kLongestBridgeMm = 3.2;
// Pixels of bare paper on a bridge: a pen skips this much.
constexpr int kLongestSkip = 2;
// Beyond this a page is noise, and only its larger pieces are worth the time.
constexpr size_t kMostPieces = 1500;
constexpr size_t kMostEnds = 150;

// Some of the pixels within `area`, spread evenly.
std::vector<cv::Point> pixels_within(const Trace& piece, const cv::Rect& area) {
  std::vector<cv::Point> within;
  std::ranges::copy_if(piece.pixels, std::back_inserter(within),
                       [&](cv::Point p) { return area.contains(p); });
  if (within.size() <= kMostEnds) return within;
  for (size_t k = 0; k < kMostEnds; ++k) within[k] = within[k * within.size() / kMostEnds];
  within.resize(kMostEnds);
  return within;
}

// The pixels that link two pieces at their nearest points, or none if paper lies between.
std::vector<cv::Point> bridge_between(const Trace& a, const Trace& b, const cv::Mat& ink) {
  const int reach = work_px(kLongestBridgeMm);
  const std::vector<cv::Point> ours = pixels_within(a, padded(b.box, reach));
  const std::vector<cv::Point> theirs = pixels_within(b, padded(a.box, reach));
  int nearest = reach * reach;
  std::optional<std::pair<cv::Point, cv::Point>> ends;
  for (const cv::Point from : ours) {
    for (const cv::Point to : theirs) {
      if (const int apart = (to - from).dot(to - from); apart < nearest) {
        nearest = apart;
        ends = {from, to};
      }
    }
  }
  if (!ends) return {};
  const int inked = std::min(a.darkness, b.darkness) * 2 / 5;
  std::vector<cv::Point> bridge;
  int skipped = 0;
  cv::LineIterator line(ink, ends->first, ends->second);
  for (int k = 0; k < line.count; ++k, ++line) {
    bridge.push_back(line.pos());
    if (**line < inked && ++skipped > kLongestSkip) return {};
  }
  return bridge;
}

// Show-through or a smudge that a dark stroke happens to pass is no part of it.
bool same_pen(const Trace& a, const Trace& b) {
  constexpr size_t kTooSmallToTell = 25;
  const Trace& lighter = a.darkness < b.darkness ? a : b;
  const int darker = std::max(a.darkness, b.darkness);
  return lighter.darkness * (lighter.pixels.size() < kTooSmallToTell ? 4 : 3) > darker;
}

}  // namespace

std::vector<Trace> join_pieces(std::vector<Trace> pieces, const cv::Mat& ink) {
  std::stable_sort(pieces.begin(), pieces.end(),
                   [](const Trace& a, const Trace& b) { return a.pixels.size() > b.pixels.size(); });
  std::vector<size_t> leader(pieces.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto root = [&](size_t k) {
    while (leader[k] != k) k = leader[k] = leader[leader[k]];
    return k;
  };
  std::vector<std::vector<cv::Point>> bridges(pieces.size());
  const size_t joinable = std::min(pieces.size(), kMostPieces);
  for (size_t a = 0; a < joinable; ++a) {
    const cv::Rect near = padded(pieces[a].box, work_px(kLongestBridgeMm));
    for (size_t b = a + 1; b < joinable; ++b) {
      if ((near & pieces[b].box).empty() || root(a) == root(b) || (pieces[a].clings && pieces[b].clings) ||
          !same_pen(pieces[a], pieces[b]))
        continue;
      const std::vector<cv::Point> bridge = bridge_between(pieces[a], pieces[b], ink);
      if (bridge.empty()) continue;
      bridges[a].insert(bridges[a].end(), bridge.begin() + 1, bridge.end());
      const size_t first = std::min(root(a), root(b));
      leader[root(a)] = leader[root(b)] = first;
    }
  }
  // The largest piece leads each trace, and gives it its darkness.
  for (size_t k = 0; k < pieces.size(); ++k) {
    Trace& whole = pieces[root(k)];
    whole.pixels.insert(whole.pixels.end(), bridges[k].begin(), bridges[k].end());
    if (root(k) == k) continue;
    whole.pixels.insert(whole.pixels.end(), pieces[k].pixels.begin(), pieces[k].pixels.end());
    whole.box |= pieces[k].box;
    whole.clings = whole.clings && pieces[k].clings;
    pieces[k].pixels.clear();
  }
  std::erase_if(pieces, [](const Trace& piece) { return piece.pixels.empty(); });
  return pieces;
}

}  // namespace formtally
