#include "reconcile/division.h"

#include <algorithm>
#include <array>

#include "reconcile/form_cost.h"

// A shortest path over the borders between leaves, searched from both ends. The two searches meet at each
// border to give the cost of the best explanation that has a border there.

namespace formtally {
namespace {

// Which way the paper runs. Bit 0: the stack is reversed. Bit 1: a bundle in it runs the other way.
constexpr size_t kFlows = 4;
using FlowCosts = std::array<double, kFlows>;
constexpr FlowCosts kUnreached = {mishap::kImpossible, mishap::kImpossible, mishap::kImpossible,
                                  mishap::kImpossible};

bool in_bundle(size_t flow) { return (flow & 2) != 0; }
bool runs_backwards(size_t flow) { return ((flow & 1) != 0) != in_bundle(flow); }

// One way to go on from a border: a form, or a leaf left alone.
struct Stride {
  size_t end = 0;
  FlowCosts cost = kUnreached;
  std::array<Segment::Order, kFlows> order = {};
  bool is_form = false;
};

class PathSearch {
 public:
  PathSearch(const std::vector<Leaf>& leaves, const std::vector<bool>& reversals_near)
      : leaves_(leaves), reversals_near_(reversals_near), onward_(leaves.size() + 1, kUnreached) {
    for (const Leaf& leaf : leaves) {
      // Each page twice or with a sheet behind it, and a cover.
      if (leaf.layout != nullptr) longest_ = std::max(longest_, 2 * leaf.layout->pages.size() + 2);
    }
    onward_.back() = {};
    for (size_t at = leaves.size(); at-- > 0;) {
      const std::vector<Stride> strides = strides_from(at);
      for (size_t flow = 0; flow < kFlows; ++flow) onward_[at][flow] = best_move(at, flow, strides).total;
    }
  }

  std::vector<Segment> best_segments() const {
    std::vector<Segment> segments;
    for (size_t at = 0, flow = 0; at < leaves_.size();) {
      const std::vector<Stride> strides = strides_from(at);
      const Move move = best_move(at, flow, strides);
      flow = move.flow;
      const Stride& stride = strides[move.stride];
      const Segment::Order order = stride.order[flow];
      const bool against = (order == Segment::Order::backwards) != runs_backwards(flow);
      if (stride.is_form) segments.push_back({at, stride.end, order, against});
      at = stride.end;
    }
    return segments;
  }

  std::vector<bool> likely_borders() const {
    std::vector<FlowCosts> so_far(leaves_.size() + 1, kUnreached);
    so_far[0][0] = 0;
    std::vector<bool> likely(leaves_.size());
    for (size_t at = 0; at < leaves_.size(); ++at) {
      const std::vector<Stride> strides = strides_from(at);
      for (size_t from = 0; from < kFlows; ++from) {
        const double excess = so_far[at][from] + onward_[at][from] - onward_[0][0];
        if (excess < mishap::kDoubtMargin - kRounding) likely[at] = true;
        for (size_t flow = 0; flow < kFlows; ++flow) {
          const double start = so_far[at][from] + turn_cost(at, from, flow);
          for (const Stride& stride : strides) {
            so_far[stride.end][flow] = std::min(so_far[stride.end][flow], start + stride.cost[flow]);
          }
        }
      }
    }
    return likely;
  }

 private:
  // Sums over a long stack differ in their last digits; that must not decide a tie.
  static constexpr double kRounding = 1e-6;

  struct Move {
    double total = mishap::kImpossible;
    size_t flow = 0;
    size_t stride = 0;
  };

  double turn_cost(size_t at, size_t from, size_t to) const {
    const bool fresh_start = at == 0 || (leaves_[at].opens_file && !leaves_[at].closes_file);
    const double stack = fresh_start ? mishap::kReversedStack : mishap::kReversedBundle;
    return ((from & 1) != (to & 1) ? stack : 0) +
           (in_bundle(to) && !in_bundle(from) ? mishap::kReversedBundle : 0);
  }

  // Of equals, the one that keeps the flow and then the longest.
  Move best_move(size_t at, size_t from, const std::vector<Stride>& strides) const {
    Move best;
    for (size_t turn = 0; turn < kFlows; ++turn) {
      const size_t flow = from ^ turn;
      for (size_t i = strides.size(); i-- > 0;) {
        const double total =
            turn_cost(at, from, flow) + strides[i].cost[flow] + onward_[strides[i].end][flow];
        if (total < best.total - kRounding) best = {total, flow, i};
      }
    }
    return best;
  }

  Stride form_stride(size_t at, size_t end, const FormCost& form) const {
    const bool no_surprise = at < reversals_near_.size() && reversals_near_[at];
    const double reversal = no_surprise ? mishap::kReversedAgain : mishap::kReversedForm;
    Stride stride{.end = end, .is_form = true};
    for (size_t flow = 0; flow < kFlows; ++flow) {
      const std::array<double, 3> by_order = {form.forwards + (runs_backwards(flow) ? reversal : 0),
                                              form.backwards + (runs_backwards(flow) ? 0 : reversal),
                                              form.shuffled};
      const auto* least = std::min_element(by_order.begin(), by_order.end());
      stride.cost[flow] = *least + (in_bundle(flow) ? mishap::kBundleGoesOn : 0);
      stride.order[flow] = static_cast<Segment::Order>(least - by_order.begin());
    }
    return stride;
  }

  std::vector<Stride> strides_from(size_t at) const {
    std::vector<Stride> strides = {{.end = at + 1}};
    strides[0].cost.fill(cost_alone(leaves_[at]));
    for (size_t end = at + 1; end <= std::min(leaves_.size(), at + longest_); ++end) {
      const std::optional<FormCost> form = cost_as_form(std::span(leaves_).subspan(at, end - at));
      if (!form) break;
      strides.push_back(form_stride(at, end, *form));
    }
    return strides;
  }

  const std::vector<Leaf>& leaves_;
  const std::vector<bool>& reversals_near_;
  size_t longest_ = 0;
  std::vector<FlowCosts> onward_;  // The least cost from each border to the end, by the flow that reaches it.
};

}  // namespace

Division divide(const std::vector<Leaf>& leaves, const std::vector<bool>& reversals_near) {
  const PathSearch search(leaves, reversals_near);
  return {search.best_segments(), search.likely_borders()};
}

}  // namespace formtally
