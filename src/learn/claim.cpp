#include <cmath>

#include "learn/learn.h"
#include "learn/markers.h"
#include "learn/page_units.h"
#include "learn/place_fields.h"
#include "learn/variant.h"

namespace formtally {
namespace {

// What scanning alone changes, as a share: the size of type, and the indent and spacing in that size.
constexpr double kSizePlay = 0.14;
constexpr double kSpacingPlay = 0.06;
constexpr double kIndentPlay = 1.2;
// Large circles swallow the digits at which the indent is measured, so it never outweighs the stack's order.
constexpr double kMostIndentDistance = 2;

// Headings that are numbered and worded as the template's, and nearly all of those from first to last.
bool bears_items(const VariantFit& fit) {
  std::vector<Heading> sure = fit.headings.found();
  std::erase_if(sure, [](const Heading& heading) { return heading.misnumbered; });
  if (sure.empty() || (sure.size() == 1 && !(sure[0].numbered && sure[0].likeness > 0))) return false;

  // OCR misreads a number now and then, but the items of another instrument are all numbered otherwise.
  const size_t borne = 2 * sure.size() > fit.found ? fit.found : sure.size();
  return 3 * borne > 2 * (sure.back().item - sure.front().item + 1) &&
         (fit.form->general || worded_alike(fit));
}

struct PageStyle {
  double cap_height = 0;
  double pitch = 0;   // From one line of options to the next; 0 when the page has none.
  double indent = 0;  // From a heading to its options' text or digits.
};

PageStyle style_of(const PrintedPage& page, const Catalog& catalog) {
  const PrintedPages pages{&page};
  const std::vector<VariantFit> fits = rank_variants(catalog, pages);
  std::vector<double> pitches, indents;
  for (const Heading& heading : fits.empty() ? std::vector<Heading>{} : fits[0].headings.found()) {
    const std::vector<Row> rows = rows_in(zone_under(heading, fits[0].headings, pages), pages);
    for (size_t i = 1; i < std::min<size_t>(rows.size(), 5); ++i) {
      if (!rows[i].starts_sentence) continue;
      pitches.push_back(rows[i].baseline - rows[i - 1].baseline);
      indents.push_back(rows[i].at.x - heading.at.x);
    }
  }
  return {page.shapes.cap_height, rank_value(pitches), rank_value(indents)};
}

}  // namespace

PageClaim claim_of(const PrintedPage& page, const Catalog& catalog) {
  PageClaim claim;
  for (const VariantFit& fit : rank_variants(catalog, {&page})) {
    if (!fit.against.empty()) continue;
    const std::vector<PlacedField> fields = place_fields(fit.form->fields, {&page});
    const bool has_items = bears_items(fit);
    const bool named = fit.title_letters > 0 || fit.cues > 0;
    if (!has_items && fields.size() < kFieldsOfAScoreSheet && !(named && fit.found == 0)) continue;
    claim.templates.push_back(fit.form->id);
    if (claim.templates.size() > 1) continue;
    for (const Heading& heading : has_items ? fit.headings.found() : std::vector<Heading>{})
      claim.items.push_back(fit.items[heading.item].id);
    for (const PlacedField& field : fields) claim.fields.push_back(field.place.name);
  }
  return claim;
}

double style_distance(const PrintedPage& a, const PrintedPage& b, const Catalog& catalog) {
  const PageStyle one = style_of(a, catalog);
  const PageStyle other = style_of(b, catalog);
  const double size = std::abs(std::log(one.cap_height / other.cap_height)) / kSizePlay;
  if (one.pitch == 0 || other.pitch == 0) return size;
  return std::max({size, std::abs(std::log(one.pitch / other.pitch)) / kSpacingPlay,
                   std::min(std::abs(one.indent - other.indent) / kIndentPlay, kMostIndentDistance)});
}

}  // namespace formtally
