#include "stickers/typed_text.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "align/components.h"
#include "stickers/ink_patches.h"

namespace formtally {
namespace {

// The height of capitals from 6 to 28 points.
constexpr double kSmallestGlyphMm = 1.4;
constexpr double kLargestGlyphMm = 7.5;
constexpr double kLongestWordMm = 45;
constexpr size_t kMostGlyphs = 600;  // More is a page of print or noise, not a label.
constexpr int kLeastPairs = 2;
// The form's own letters have less added ink than this, even where a pen has crossed them.
constexpr double kLeastAddedShare = 0.35;

struct InkGlyph {
  cv::Rect box;
  double fill = 0;
  double added_share = 0;
};

std::vector<InkGlyph> glyphs_in(const cv::Rect& cluster, const Fit& fit, const AddedInk& added,
                                const std::vector<cv::Rect>& taken) {
  // Not the added ink itself, which has holes wherever the label covers the form's own print.
  cv::Mat dark = fit.ink(cluster) >= kPrintedDarkness;
  for (const cv::Rect& area : taken) {
    if (const cv::Rect inside = area & cluster; !inside.empty()) dark(inside - cluster.tl()) = 0;
  }
  std::vector<InkGlyph> glyphs;
  for (const Component& piece : components_of(dark)) {
    const cv::Rect box = piece.at + cluster.tl();
    const auto [shorter, longer] = std::minmax(box.width, box.height);
    if (longer < work_px(kSmallestGlyphMm) || shorter > work_px(kLargestGlyphMm) ||
        longer > work_px(kLongestWordMm))
      continue;
    const double area = piece.area;
    const double share = piece.shared_with(added.strokes(cluster)) / area;
    if (share >= kLeastAddedShare) glyphs.push_back({box, area / box.area(), share});
  }
  return glyphs;
}

cv::Rect along_rows(const cv::Rect& box, bool upright) {
  return upright ? box : cv::Rect(box.y, box.x, box.height, box.width);
}

bool is_glyph_height(int height) {
  return height >= work_px(kSmallestGlyphMm) && height <= work_px(kLargestGlyphMm);
}

bool line_up(const cv::Rect& left, const cv::Rect& right) {
  const int gap = right.x - left.br().x;
  return is_glyph_height(left.height) && right.x > left.x && gap >= -2 && gap <= 0.7 * left.height &&
         std::abs(left.height - right.height) <= 1 + 0.1 * left.height &&
         std::abs(left.y - right.y) <= 1 + 0.25 * left.height;
}

// Bold or photocopied characters run together into one piece. So do the form's own where a pen crosses them.
int pairs_run_together(const cv::Rect& box, const InkGlyph& glyph) {
  const bool like_a_word = is_glyph_height(box.height) && glyph.fill > 0.35 && glyph.fill < 0.8;
  return like_a_word && glyph.added_share > 0.9 ? std::clamp(box.width / box.height - 1, 0, 3) : 0;
}

TypedText text_running(const std::vector<InkGlyph>& glyphs, bool upright) {
  TypedText text{.upright = upright};
  for (const InkGlyph& glyph : glyphs) {
    const cv::Rect own = along_rows(glyph.box, upright);
    const auto next = std::find_if(glyphs.begin(), glyphs.end(), [&](const InkGlyph& other) {
      return line_up(own, along_rows(other.box, upright));
    });
    const int pairs = pairs_run_together(own, glyph) + (next == glyphs.end() ? 0 : 1);
    text.pairs += pairs;
    // A character that lies on the place of the form's own print shows too little added ink to be found.
    const cv::Rect stepped(own.x - own.height, own.y, own.width + 2 * own.height, own.height);
    if (is_glyph_height(own.height)) text.reach.push_back(along_rows(stepped, upright));
    if (pairs > 0) text.rows |= glyph.box;
    if (next != glyphs.end()) text.rows |= next->box;
  }
  return text;
}

}  // namespace

std::optional<TypedText> typed_text_in(const cv::Rect& cluster, const Fit& fit, const AddedInk& added,
                                       const std::vector<cv::Rect>& taken) {
  const std::vector<InkGlyph> glyphs = glyphs_in(cluster, fit, added, taken);
  if (glyphs.size() > kMostGlyphs) return std::nullopt;
  const TypedText across = text_running(glyphs, true);
  const TypedText down = text_running(glyphs, false);
  const TypedText& likelier = down.pairs > across.pairs ? down : across;
  return likelier.pairs >= kLeastPairs ? std::optional(likelier) : std::nullopt;
}

}  // namespace formtally
