#include "align/fit.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "align/landmarks.h"
#include "align/patches.h"
#include "align/refine.h"

namespace formtally {
namespace {

// Patterns bear about 7% of difference in scale. Likeliest first: as printed, shrunk, enlarged, then
// photos in which the page fills less and less of the frame.
constexpr std::array kZooms = {1.0, 1.13, 0.88, 1.28, 1.45, 1.66, 1.9, 0.77};
constexpr size_t kLeastPairs = 9;
constexpr size_t kFullSample = 200;
constexpr size_t kQuickSample = 48;
constexpr size_t kShortlist = 4;

// A fold or a sticker may hide this much of a page; its items are then flagged one by one.
constexpr double kLeastAgreement = 0.55;
// More print than this in the wrong place, or where none belongs, is another page or printing.
constexpr double kMostContradiction = 0.11;
// True sheets stay under 0.055 mm; the same words in another typeface start at about 0.08.
constexpr double kMostLineSlideMm = 0.075;
constexpr double kMostSurplus = 0.3;
// On a sparse page, a label and some handwriting alone come to this many patches.
constexpr double kSmallestPageForSurplus = 200;

struct Candidate {
  size_t reference = 0;
  std::vector<LandmarkPair> pairs;
};

std::vector<Candidate> ranked(const std::vector<Landmark>& landmarks,
                              const std::vector<Reference>& references, std::vector<Candidate> candidates,
                              size_t sample) {
  for (Candidate& candidate : candidates) {
    candidate.pairs = agreeing_pairs(landmarks, references[candidate.reference].landmarks(), sample);
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.pairs.size() > b.pairs.size(); });
  candidates.resize(std::min(candidates.size(), kShortlist));
  return candidates;
}

// The references worth fitting: the likeliest, and those that share much of its print.
std::vector<Candidate> candidates_for(const std::vector<Landmark>& landmarks,
                                      const std::vector<Reference>& references) {
  std::vector<Candidate> candidates(references.size());
  for (size_t k = 0; k < candidates.size(); ++k) candidates[k].reference = k;
  if (candidates.size() > kShortlist) candidates = ranked(landmarks, references, candidates, kQuickSample);
  candidates = ranked(landmarks, references, candidates, kFullSample);
  const size_t enough = candidates.empty() ? 0 : std::max(kLeastPairs, candidates.front().pairs.size() / 2);
  std::erase_if(candidates, [&](const Candidate& candidate) { return candidate.pairs.size() < enough; });
  return candidates;
}

Refined refine_candidate(const Sheet& sheet, const Reference& reference,
                         const std::vector<LandmarkPair>& pairs, const cv::Matx33d& to_fractions) {
  const double px_per_mm = kLandmarkLongSide / std::max(reference.size().width, reference.size().height);
  std::vector<Point> anchors;
  anchors.reserve(pairs.size());
  for (const LandmarkPair& pair : pairs)
    anchors.push_back({pair.reference.x / px_per_mm, pair.reference.y / px_per_mm});
  const cv::Matx33d plane =
      to_fractions * plane_through(pairs) * cv::Matx33d::diag({px_per_mm, px_per_mm, 1});
  return refine_mapping(sheet, reference, Mapping(plane, mesh_size(reference.ink().size())), anchors);
}

Fit fit_from(const Refined& refined, const Reference& reference) {
  const auto lettered = static_cast<double>(std::ranges::count(reference.patches(), true, &Patch::lettered));
  return {refined.mapping, refined.agreement, refined.contradiction,
          refined.surplus / std::max(lettered, kSmallestPageForSurplus)};
}

bool acceptable(const Fit& fit) {
  return fit.agreement >= kLeastAgreement && fit.contradiction <= kMostContradiction &&
         fit.surplus <= kMostSurplus;
}

// Variants can share nearly every word, so every candidate is fitted, and they part where they differ.
std::optional<Match> best_match(const Sheet& sheet, const std::vector<Reference>& references,
                                const std::vector<Candidate>& candidates, const cv::Matx33d& to_fractions) {
  // A rival must be clearly better than an earlier reference, so that twins always resolve alike.
  constexpr double kEarlierBonus = 0.002;
  std::optional<Match> best;
  double best_merit = 0;
  for (const Candidate& candidate : candidates) {
    const Reference& reference = references[candidate.reference];
    const Refined refined = refine_candidate(sheet, reference, candidate.pairs, to_fractions);
    const Fit fit = fit_from(refined, reference);
    const double merit = fit.agreement + refined.likeness - fit.surplus;
    const double bonus = best && best->reference < candidate.reference ? kEarlierBonus : -kEarlierBonus;
    if (acceptable(fit) && refined.line_slide <= kMostLineSlideMm && (!best || merit > best_merit + bonus)) {
      best = Match{candidate.reference, fit};
      best_merit = merit;
    }
  }
  return best;
}

}  // namespace

std::optional<Match> identify(const Sheet& sheet, const std::vector<Reference>& references) {
  if (references.empty()) return std::nullopt;
  // Rules and columns of boxes can outweigh the lines of text, so the other axis is tried too.
  const std::array turns = sheet.sideways ? std::array{90, 270, 0, 180} : std::array{0, 180, 90, 270};
  for (const double zoom : kZooms) {
    const LandmarkView view(sheet.half, zoom);
    for (const int turn : turns) {
      const double degrees = sheet.tilt + turn;
      const std::vector<Candidate> candidates = candidates_for(view.landmarks(degrees), references);
      std::optional<Match> match = best_match(sheet, references, candidates, view.to_fractions(degrees));
      if (!match) continue;
      const cv::Size size = references[match->reference].ink().size();
      const Box page{0, 0, size.width / kWorkPxPerMm, size.height / kWorkPxPerMm};
      match->fit.ink = match->fit.mapping.warp_ink(sheet.ink, sheet.busy, page, kWorkDpi);
      return match;
    }
  }
  return std::nullopt;
}

std::optional<Fit> fit_sheet(const Sheet& sheet, const Reference& reference) {
  std::optional<Match> match = identify(sheet, {reference});
  if (!match) return std::nullopt;
  return std::move(match->fit);
}

}  // namespace formtally
