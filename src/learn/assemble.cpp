#include <fmt/format.h>

#include <numeric>

#include "base/error.h"
#include "base/hash.h"
#include "base/text.h"
#include "learn/checks.h"
#include "learn/learn.h"
#include "learn/place_fields.h"

namespace formtally {
namespace {

// Fewer headings than this may be found by chance on any numbered list.
constexpr size_t kLeastHeadings = 2;
// A stray stroke on a blank is worth a note; this many items marked make it a filled form.
constexpr size_t kMarksOfAFilledForm = 3;
// A page with fewer words is a blank back with some dirt on it.
constexpr size_t kLeastWordsOfAPage = 4;

// One try at making the pages a printing of one template.
class Assembly {
 public:
  Assembly(const VariantFit& fit, const Catalog& catalog, const PrintedPages& pages, bool lenient)
      : fit_(fit),
        catalog_(catalog),
        instrument_(catalog.instrument_of(fit.form->id)),
        pages_(pages),
        lenient_(lenient),
        style_(learn_option_style(fit.headings, instrument_, pages)),
        items_(place_items(fit.headings, instrument_, style_, pages, lenient)),
        places_(pages.size()) {}

  // Whether its options are marked as the variant's are.
  bool marked_alike() const {
    return fit_.form->general ||
           style_.kind == (fit_.form->marking == Marking::circle ? MarkerKind::digit : MarkerKind::box);
  }

  Printing finish() {
    printing_.layout = {.template_id = fit_.form->id,
                        .marking = style_.kind == MarkerKind::digit ? Marking::circle : Marking::checkbox};
    check_whole();
    check_missing_items();
    check_pairs(items_, fit_, instrument_, pages_);
    take_items();
    take_fields();
    take_pages();
    return std::move(printing_);
  }

 private:
  void check_whole() {
    const std::vector<std::string> marked =
        lenient_ ? std::vector<std::string>{} : marked_items(items_, style_, pages_);
    if (marked.size() >= kMarksOfAFilledForm) {
      printing_.problems.push_back(fmt::format(
          "It seems to be filled in, at items {}. Give a blank, or scan the filled forms without enrolling.",
          listed(marked)));
    } else if (!marked.empty()) {
      printing_.notes.push_back(fmt::format(
          "There seems to be a pen mark at item {}, which could hide an answer.", listed(marked)));
    }
    for (std::string& problem : order_problems(fit_, pages_))
      printing_.problems.push_back(std::move(problem));
    if (!style_.other_digits.empty()) {
      printing_.problems.push_back(fmt::format("Its options are numbered {}, not {}.",
                                               listed(style_.other_digits),
                                               listed(instrument_.items[0].values)));
    } else if (!style_.has_digits) {
      printing_.notes.emplace_back(
          "No digits were read beside the options, so they are taken to run from the lowest value down.");
    }
  }

  // A learned layout may lack whole pages. An item that is missing from the middle of a page is another
  // matter: it stays out of the layout too, and so is flagged on every form, but only a few may.
  void check_missing_items() {
    std::vector<std::string> missing, passed_over;
    const Heading* before = nullptr;
    size_t since = 0;
    for (size_t i = 0; i < fit_.items.size(); ++i) {
      const std::optional<Heading>& heading = fit_.headings.of_item[i];
      if (!heading) {
        missing.push_back(fit_.items[i].id);
        continue;
      }
      if (before && before->page == heading->page)
        passed_over.insert(passed_over.end(), missing.begin() + std::ptrdiff_t(since), missing.end());
      before = &*heading;
      since = missing.size();
    }
    if (missing.empty()) return;
    const std::string which =
        fmt::format(fmt::runtime(missing.size() == 1 ? "Item {} was" : "Items {} were"), listed(missing));
    if (lenient_ && !fit_.form->general && passed_over.size() <= std::max<size_t>(1, fit_.found / 8)) {
      printing_.notes.push_back(fmt::format("{} not found, and will be flagged on every form.", which));
    } else {
      printing_.problems.push_back(fmt::format("{} not found. Give every page, whole and legible.", which));
    }
  }

  void take_items() {
    const auto faulty = size_t(std::count_if(items_.begin(), items_.end(),
                                             [](const PlacedItem& item) { return !item.fault.empty(); }));
    // With most items in doubt, this is not the form that it seemed to be.
    const bool tolerated = lenient_ && 2 * faulty < items_.size();
    for (PlacedItem& item : items_) {
      const std::string fault =
          item.fault.empty() ? "" : fmt::format("Item {} {}.", fit_.items[item.item].id, item.fault);
      if (!fault.empty() && !tolerated) printing_.problems.push_back(fault);
      for (auto& [page, place] : item.parts) {
        place.doubt = fault;
        places_[page].items.push_back(place);
      }
    }
  }

  void take_fields() {
    std::vector<std::vector<Box>> options(pages_.size());
    for (size_t page = 0; page < pages_.size(); ++page) {
      for (const ItemPlace& item : places_[page].items) {
        for (const OptionPlace& option : item.options) options[page].push_back(option.at);
      }
    }
    std::vector<std::string> missing;
    for (const FieldSpec& field : fit_.form->fields) missing.push_back(field.name);
    for (const PlacedField& field : place_fields(fit_.form->fields, pages_, options)) {
      places_[field.page].fields.push_back(field.place);
      std::erase(missing, field.place.name);
    }
    const bool has_none = fit_.form->general && missing.size() == fit_.form->fields.size();
    if (!missing.empty() && !has_none)
      printing_.notes.push_back(
          fmt::format("No place was found for {}, which will not be read.", listed(missing)));
  }

  // A page with neither items nor fields belongs to a blank if it has text, and to a stack if it has a cue.
  bool belongs(size_t page) const {
    if (!places_[page].items.empty() || !places_[page].fields.empty()) return true;
    if (lenient_) {
      const VariantFit alone = fit_variant(*fit_.form, catalog_, {pages_[page]});
      return alone.found == 0 && (alone.title_letters > 0 || alone.cues > 0);
    }
    size_t words = 0;
    for (const TextLine& line : pages_[page]->lines) words += line.glyphs.size() > 5 ? line.words.size() : 0;
    return words >= kLeastWordsOfAPage;
  }

  // Pages with items come in the items' order. The others follow with the score sheet last, but for a cover.
  std::pair<size_t, size_t> rank_of(size_t page) const {
    for (const PlacedItem& item : items_) {
      for (size_t part = 0; part < item.parts.size(); ++part) {
        if (item.parts[part].first == page) return {item.item + 1, part};
      }
    }
    if (places_[page].fields.size() >= kFieldsOfAScoreSheet) return {fit_.items.size() + 2, page};
    const bool cover = page == 0 && !lenient_ && !items_.empty() && items_[0].parts[0].first == 1;
    return {cover ? 0 : fit_.items.size() + 1, page};
  }

  void take_pages() {
    std::vector<size_t> order(pages_.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](size_t page) { return !belongs(page); });
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return rank_of(a) < rank_of(b); });
    for (const size_t page : order) {
      places_[page].width = pages_[page]->width;
      places_[page].height = pages_[page]->height;
      printing_.layout.pages.push_back(std::move(places_[page]));
      printing_.pictures.push_back(pages_[page]->picture);
      printing_.sources.push_back(int(page));
    }
    printing_.layout.id = layout_id(printing_.layout, printing_.pictures);
  }

  const VariantFit& fit_;
  const Catalog& catalog_;
  const Instrument& instrument_;
  const PrintedPages& pages_;
  bool lenient_;
  OptionStyle style_;
  std::vector<PlacedItem> items_;
  std::vector<LayoutPage> places_;  // For each page given.
  Printing printing_;
};

// The title may be on a page that was never seen.
bool is_this_variant(const VariantFit& fit, bool lenient) {
  const bool named = fit.title_letters > 0 || (lenient && fit.cues > 0 && !fit.headings.of_item[0]);
  return named && worded_alike(fit);
}

Printing recognise_and_assemble(const PrintedPages& pages, const Catalog& catalog, bool lenient) {
  const std::vector<VariantFit> fits = rank_variants(catalog, pages);
  if (fits.empty() || fits[0].found < kLeastHeadings) {
    return {.problems = {
                "It is no form that has a template. Describe it in a form file, and give that with --form."}};
  }
  if (!fits[0].against.empty()) {
    return {.problems = {fmt::format("It says \"{}\", so it is not a form of {}.", fits[0].against,
                                     fits[0].form->instrument)}};
  }
  for (const VariantFit& fit : fits) {
    if (fit.form->instrument != fits[0].form->instrument || !fit.against.empty()) continue;
    if (!fit.form->general && !is_this_variant(fit, lenient)) continue;
    Assembly assembly(fit, catalog, pages, lenient);
    if (assembly.marked_alike()) return assembly.finish();
  }
  return {
      .problems = {fmt::format(
          "It has items of {}, but not its title, headings and marking. Name the template with --template.",
          fits[0].form->id)}};
}

}  // namespace

Printing assemble(const std::vector<PrintedPage>& pages, const Catalog& catalog,
                  const AssembleOptions& options) {
  PrintedPages given;
  for (const PrintedPage& page : pages) given.push_back(&page);
  if (options.template_id.empty()) return recognise_and_assemble(given, catalog, options.lenient);
  const Template& form = catalog.template_of(options.template_id);
  if (form.from_form_file)
    throw UsageError(fmt::format("{} was made from a form file; give that with --form", form.id));
  const VariantFit fit = fit_variant(form, catalog, given);
  return Assembly(fit, catalog, given, options.lenient).finish();
}

std::string layout_id(Layout layout, const std::vector<cv::Mat>& pictures) {
  constexpr size_t kDigits = 12;
  layout.id.clear();
  std::string content = layout_to_json(layout);
  for (const cv::Mat& picture : pictures) {
    const cv::Mat whole = picture.isContinuous() ? picture : picture.clone();
    content += content_hash({whole.ptr<char>(), whole.total()});
  }
  return content_hash(content).substr(0, kDigits);
}

}  // namespace formtally
