#include "marks/join.h"

#include <numeric>
#include <opencv2/imgproc.hpp>

#include "marks/pixels.h"

namespace formtally {
namespace {

constexpr double kLongestBridgeMm = 3.2;
// Dust lies everywhere and a streak would tie it to any mark nearby, so the way to a speck of this many
// pixels counts double wherever the blank has no print.
constexpr size_t kLargestSpeck = 16;
// A pixel of bare paper counts as this many of ink, so that a pen may skip two.
constexpr int kSkipCost = 7;
// Beyond this a page is noise, and only its larger pieces are worth the time.
constexpr size_t kMostPieces = 1500;

// The pixels of the cheapest way from one piece to the other, or none if paper lies between.
std::vector<cv::Point> bridge_between(const Trace& a, const Trace& b, const cv::Mat& ink,
                                      const cv::Mat& halo) {
  constexpr uchar kUnseen = 255;
  constexpr uchar kGoal = 254;
  const bool speck = std::min(a.pixels.size(), b.pixels.size()) <= kLargestSpeck;
  const auto step_cost = [&](cv::Point p) {
    constexpr int kNearPrint = 30;
    if (ink.at<uchar>(p) < std::min(a.darkness, b.darkness) * 2 / 5) return kSkipCost;
    return speck && halo.at<uchar>(p) < kNearPrint ? 2 : 1;
  };
  const int reach = work_px(kLongestBridgeMm);
  const cv::Rect area = padded(a.box, reach) & padded(b.box, reach) & cv::Rect({}, ink.size());

  cv::Mat_<uchar> cost(area.size(), kUnseen);
  std::vector<std::vector<cv::Point>> by_cost(reach + 1);
  for (const cv::Point p : a.pixels) {
    if (area.contains(p)) cost(p - area.tl()) = kGoal;
  }
  for (const cv::Point p : b.pixels) {
    if (!area.contains(p)) continue;
    cost(p - area.tl()) = 0;
    by_cost[0].push_back(p);
  }
  const auto cost_at = [&](cv::Point p) { return area.contains(p) ? cost(p - area.tl()) : kUnseen; };
  const auto way_back = [&](cv::Point from) {
    std::vector<cv::Point> way{from};
    while (cost_at(way.back()) > 0) {
      way.push_back(way.back() + std::ranges::min(kNeighbours, {}, [&](cv::Point step) {
                      return cost_at(way.back() + step);
                    }));
    }
    return way;
  };
  for (int spent = 0; spent <= reach; ++spent) {
    for (const cv::Point from : by_cost[spent]) {
      for (const cv::Point step : kNeighbours) {
        const cv::Point to = from + step;
        if (cost_at(to) == kGoal) return way_back(from);
        if (!area.contains(to) || cost_at(to) != kUnseen) continue;
        const int total = spent + step_cost(to);
        if (total > reach) continue;
        cost(to - area.tl()) = static_cast<uchar>(total);
        by_cost[total].push_back(to);
      }
    }
  }
  return {};
}

// Show-through or a smudge that a dark stroke happens to pass is no part of it.
bool same_pen(const Trace& a, const Trace& b) {
  constexpr size_t kTooSmallToTell = 25;
  const Trace& lighter = a.darkness < b.darkness ? a : b;
  const int darker = std::max(a.darkness, b.darkness);
  return lighter.darkness * (lighter.pixels.size() < kTooSmallToTell ? 4 : 3) > darker;
}

}  // namespace

std::vector<Trace> join_pieces(std::vector<Trace> pieces, const cv::Mat& ink, const cv::Mat& halo) {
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
      const std::vector<cv::Point> bridge = bridge_between(pieces[a], pieces[b], ink, halo);
      if (bridge.empty()) continue;
      bridges[a].insert(bridges[a].end(), bridge.begin(), bridge.end() - 1);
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

    whole.clings = whole.clings && pieces[k].clings;
    pieces[k].pixels.clear();
  }
  std::erase_if(pieces, [](const Trace& piece) { return piece.pixels.empty(); });
  for (Trace& trace : pieces) trace.box = cv::boundingRect(trace.pixels);
  return pieces;
}

}  // namespace formtally
