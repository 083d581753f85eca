#include "learn/gather.h"

#include <algorithm>
#include <numeric>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "align/fit.h"
#include "align/patches.h"

namespace formtally {
namespace {

// Stricter than reading, which must bear with folds and stickers: two variants can differ by no more than
// an item at the foot of a page, and their common blank would lack it. An item has over a hundred letters.
constexpr double kLeastAgreementOfCopies = 0.72;
constexpr int kMostLettersApart = 60;
constexpr size_t kFewCopies = 4;

// How many letter-sized pieces of one ink picture are bare or solid black in the other.
int letters_lacking(const cv::Mat& ink, const cv::Mat& other) {
  constexpr int kPlainInk = 100;
  constexpr int kAnyInk = 50;
  std::vector<std::vector<cv::Point>> outlines;
  cv::findContours(ink > kPlainInk, outlines, cv::RETR_LIST, cv::CHAIN_APPROX_SIMPLE);
  int letters = 0;
  for (const auto& outline : outlines) {
    const cv::Rect piece = cv::boundingRect(outline);
    if (piece.height < work_px(1.3) || piece.height > work_px(4) || piece.width > work_px(20)) continue;
    double lightest = 0;
    double darkest = 0;
    // The grain of a scanner's lid is as dark as print, but has no paper in between.
    cv::minMaxLoc(ink(piece), &lightest, &darkest);
    if (lightest > darkest / 2) continue;
    cv::minMaxLoc(other(piece & cv::Rect({}, other.size())), &lightest, &darkest);
    // Letters run together in a coarse scan.
    if (darkest < kAnyInk || lightest > 2 * kPlainInk) letters += std::max(1, piece.width / work_px(1.8));
  }
  return letters;
}

bool shows_the_same_print(const Fit& fit, const Reference& reference) {
  return fit.agreement >= kLeastAgreementOfCopies &&
         letters_lacking(reference.ink(), fit.ink) + letters_lacking(fit.ink, reference.ink()) <=
             kMostLettersApart;
}

}  // namespace

bool PageGroup::has_new_evidence() const {
  const size_t size = sample.size();
  const bool foreign = examined > 0 && claim.templates.empty();
  if (foreign) return size >= 2 * examined && examined < kFewCopies;
  return size > examined && (examined < kFewCopies || size >= std::min(2 * examined, kCopiesWanted));
}

Gathering::Gathering(std::vector<PageGroup> earlier, PageLoader load) : load_(std::move(load)) {
  for (PageGroup& group : earlier) {
    const ScannedPage page = load_(group.id());
    if (page.grey.empty()) continue;
    references_.push_back(stand_in(page, Sheet(page.grey)));
    groups_.push_back(std::move(group));
  }
  earlier_ = groups_.size();
}

bool Gathering::add(const std::string& page_id) {
  const std::optional<size_t> previous = std::exchange(last_, std::nullopt);
  const ScannedPage page = load_(page_id);
  if (page.grey.empty()) return false;
  const Sheet sheet(page.grey);
  const std::optional<Match> match = identify(sheet, references_);
  const size_t index = match && shows_the_same_print(match->fit, references_[match->reference])
                           ? match->reference
                           : groups_.size();
  if (index == groups_.size()) {
    groups_.emplace_back();
    references_.push_back(stand_in(page, sheet));
  }
  PageGroup& group = groups_[index];
  ++group.copies;
  if (group.sample.size() < kCopiesWanted && std::ranges::count(group.sample, page_id) == 0)
    group.sample.push_back(page_id);
  if (previous) ++groups_[*previous].followers[group.id()];
  last_ = index;
  return group.sample.back() == page_id;
}

// A rare variant that merely resembles a common one comes with its own rare neighbours in the stack.
bool Gathering::is_damaged_copy(size_t group, const std::vector<size_t>& better) const {
  const PageGroup& odd = groups_[group];
  std::vector<Reference> references;
  references.reserve(better.size());
  for (const size_t index : better) references.push_back(references_[index]);
  const ScannedPage page = load_(odd.id());
  const std::optional<Match> match =
      page.grey.empty() ? std::nullopt : identify(Sheet(page.grey), references);
  if (!match) return false;
  const PageGroup& host = groups_[better[match->reference]];
  const auto beside = [](const PageGroup& a, const PageGroup& b) {
    return a.followers.contains(b.id()) || b.followers.contains(a.id());
  };
  return std::ranges::none_of(groups_, [&](const PageGroup& other) {
    const bool as_rare = 2 * other.copies <= 3 * odd.copies;
    return &other != &odd && &other != &host && as_rare && beside(other, odd) && !beside(other, host);
  });
}

std::vector<PageGroup> Gathering::finish() {
  std::vector<size_t> order(groups_.size());
  std::iota(order.begin(), order.end(), 0);
  const auto merit = [&](size_t index) {
    return std::pair(groups_[index].copies, references_[index].patches().size());
  };
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return merit(a) > merit(b); });
  std::vector<size_t> kept;
  for (const size_t index : order) {
    const bool foreign = groups_[index].examined > 0 && groups_[index].claim.templates.empty();
    if (foreign || kept.empty() || !is_damaged_copy(index, kept)) kept.push_back(index);
  }
  std::sort(kept.begin(), kept.end());
  std::vector<PageGroup> groups;
  groups.reserve(kept.size());
  for (const size_t index : kept) groups.push_back(groups_[index]);
  return groups;
}

Blank compute_blank(const PageGroup& group, const PageLoader& load) {
  const ScannedPage first = load(group.id());
  if (first.grey.empty()) return {};
  const auto composed = [&](const Reference& frame, size_t count) {
    Composite composite(frame);
    for (size_t i = 0; i < std::min(count, group.sample.size()); ++i)
      composite.add(i == 0 ? first.grey : load(group.sample[i]).grey);
    return composite;
  };
  // The first copy's own pen ink pulls the others askew, so a rough blank takes its place.
  constexpr size_t kCopiesOfARoughBlank = 3;
  const Reference filled = stand_in(first, Sheet(first.grey));
  Composite composite = composed(filled, kCopiesOfARoughBlank);
  if (composite.copies() > 1 || group.sample.size() > kCopiesOfARoughBlank) {
    const Reference rough =
        composite.copies() > 1 ? Reference(composite.picture(), filled.size().width) : filled;
    composite = composed(rough, kCopiesWanted);
  }
  return {composite.picture(), composite.copies()};
}

}  // namespace formtally
