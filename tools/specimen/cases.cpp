#include "specimen/cases.h"

#include <fmt/format.h>

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "base/error.h"
#include "specimen/stack.h"

namespace formtally::specimen {
namespace {

Filing filing_of(const CasePlan& plan, Random& random) {
  const std::string name = !plan.filing.empty() ? plan.filing
                           : plan.messy         ? "stack"
                                                : random.one_of({"form", "page", "stack"});
  if (name == "form") return Filing::by_form;
  if (name == "page") return Filing::by_page;
  if (name == "stack") return Filing::one_stack;
  throw UsageError("There is no filing '" + name + "'. Choose from form, page, stack.");
}

// A printing with its blank pages, drawn once.
struct Supply {
  Printing printing;
  std::vector<Paper> pages;
  std::map<std::string, std::string> popular;  // The answers that everyone gives.
};

// One site: its printings, its scanner and the faults that all its sheets share.
class Site {
 public:
  Site(const CasePlan& plan, const std::filesystem::path& folder)
      : plan_(plan),
        random_(plan.seed),
        scanner_(scanner_named(
            plan.scanner.empty() ? scanner_kinds()[plan.seed % scanner_kinds().size()] : plan.scanner,
            random_)),
        stack_(folder, scanner_, filing_of(plan, random_), plan.seed + 1) {
    const bool worn = scanner_.name != "clean";
    const bool copied = scanner_.toner > 0;
    punched_ = worn && random_.chance(copied ? 0.6 : 0.15);
    streaked_ = worn && scanner_.name != "phone" && random_.chance(copied ? 0.5 : 0.1);
    dusty_ = worn && random_.chance(copied ? 1 : 0.3);
    folded_ = worn && random_.chance(0.2);
    if (worn && scanner_.tones != Tones::bilevel && random_.chance(0.4))
      show_through_ = random_.between(0.06, 0.2);
  }

  int run() {
    std::vector<std::string> names = plan_.variants;
    if (names.empty()) names = {variants()[plan_.seed % variants().size()]};
    std::vector<size_t> order;
    for (const std::string& name : names) {
      order.insert(order.end(), plan_.forms, supplies_.size());
      supplies_.push_back(supply(
          name, plan_.as_sampled ? sample_style(name) : random_style(plan_.seed * 16 + supplies_.size())));
      const Printing& printing = supplies_.back().printing;
      if (!printing.layout.template_id.empty())
        stack_.add_blank(fmt::format("{}-{}", supplies_.size(), name), printing);
    }
    for (size_t i = order.size(); i > 1; --i) std::swap(order[i - 1], order[random_.below(i)]);
    for (size_t i = 0; i < order.size(); ++i) add_form(supplies_[order[i]], i);
    return stack_.finish();
  }

 private:
  Supply supply(const std::string& name, const Style& style) {
    Supply made{typeset(name, style)};
    for (size_t page = 0; page < made.printing.pages.size(); ++page) {
      Paper paper = print_page(made.printing, page, std::clamp(scanner_.dpi, 200.0, 300.0));
      if (scanner_.tones == Tones::colour) cv::cvtColor(paper.image, paper.image, cv::COLOR_GRAY2BGR);
      made.pages.push_back(std::move(paper));
      for (const ItemPlace& item : made.printing.layout.pages[page].items) {
        if (random_.chance(plan_.agreement)) made.popular[item.id] = "0";
      }
    }
    return made;
  }

  Respondent next_respondent(const Supply& from) {
    Respondent respondent = random_respondent(from.printing.layout.marking, random_);
    if (random_.chance(plan_.mishap_rate / 4)) respondent.kind = "unfilled";
    if (!plan_.mark.empty()) respondent.kind = plan_.mark;
    if (!plan_.pen.empty()) respondent.hand.pen = pen_named(plan_.pen);
    respondent.hand.recordings = &plan_.recordings;
    respondent.mishap_rate = plan_.mishap_rate;
    respondent.answers = from.popular;
    return respondent;
  }

  Leaf worn(Paper paper, const LayoutPage& layout) {
    Leaf leaf{std::move(paper), &layout};
    if (!layout.items.empty() && random_.chance(plan_.damage_rate)) {
      leaf.damage = random_.one_of({"sticker", "folded-over", "cut-off"});
      const bool anywhere = leaf.damage == "sticker";
      const ItemPlace& item = anywhere ? random_.one_of(layout.items) : layout.items.back();
      const Box& at = anywhere ? random_.one_of(item.options).at : item.options.back().at;
      // A fold or cut that reaches the middle leaves too little to call a page.
      if (anywhere || at.y > 0.75 * layout.height) leaf.hidden = damage(leaf.paper, leaf.damage, at, random_);
    }
    if (folded_) damage(leaf.paper, "crease", {0, layout.height / 3 + random_.within(8)}, random_);
    if (punched_) damage(leaf.paper, "holes", {}, random_);
    if (dusty_) damage(leaf.paper, "dust", {}, random_);
    if (streaked_ && !layout.items.empty())
      damage(leaf.paper, "streak", layout.items[0].options[0].at, random_);
    return leaf;
  }

  // Never two troubled forms running: one's last page and the next one's first could both go unnoticed.
  std::string next_trouble(const Layout& layout) {
    troubled_ = plan_.messy && !troubled_ && layout.pages.size() > 1 && random_.chance(0.5);
    if (!troubled_) return "";
    const std::string trouble = random_.one_of({"reversed", "lost-page", "fed-twice", "no-score-sheet"});
    return trouble == "no-score-sheet" && !layout.pages.back().items.empty() ? "reversed" : trouble;
  }

  void add_form(const Supply& from, size_t number) {
    const Layout& layout = from.printing.layout;
    std::vector<Paper> pages;
    pages.reserve(from.pages.size());
    for (const Paper& page : from.pages) pages.push_back(page.copy());
    FormTruth truth = fill_form(pages, from.printing, next_respondent(from), random_);
    if (layout.template_id.empty()) {
      stack_.begin_file(fmt::format("other{}", number + 1));
      for (const Paper& page : pages) stack_.feed_stray(page, "unrecognised");
      return;
    }
    const std::string trouble = next_trouble(layout);
    stack_.begin_file(fmt::format("S{}_week0", 1001 + number));
    stack_.begin_form(std::move(truth), trouble);
    const size_t unlucky = trouble == "no-score-sheet" ? pages.size() - 1 : random_.below(pages.size());
    const bool backs = plan_.messy && random_.chance(0.2);
    for (size_t i = 0; i < pages.size(); ++i) {
      const size_t page = trouble == "reversed" ? pages.size() - 1 - i : i;
      if (show_through_ > 0) show_through(pages[page], from.pages[(page + 1) % pages.size()], show_through_);
      const Leaf leaf = worn(pages[page], layout.pages[page]);
      const bool lost = page == unlucky && (trouble == "lost-page" || trouble == "no-score-sheet");
      lost ? stack_.lose(leaf) : stack_.feed(leaf);
      if (page == unlucky && trouble == "fed-twice") stack_.feed_stray(leaf.paper, "duplicate");
      if (backs && !lost) add_back(leaf.paper);
    }
    if (plan_.messy && random_.chance(0.15)) {
      const std::string name = random_.one_of({"letter", "other-survey"});
      stack_.feed_stray(supply(name, random_style(random_.next())).pages[0], "unrecognised");
    }
  }

  void add_back(const Paper& front) {
    Paper back{cv::Mat(front.image.size(), front.image.type(), cv::Scalar::all(255)), front.dpi};
    show_through(back, front, std::max(show_through_, 0.05));
    if (dusty_) damage(back, "dust", {}, random_);
    stack_.feed_stray(back, "blank");
  }

  const CasePlan& plan_;
  Random random_;
  Scanner scanner_;
  Stack stack_;
  std::vector<Supply> supplies_;
  bool punched_ = false;
  bool streaked_ = false;
  bool dusty_ = false;
  bool folded_ = false;
  bool troubled_ = false;
  double show_through_ = 0;
};

}  // namespace

int write_case(const CasePlan& plan, const std::filesystem::path& folder) { return Site(plan, folder).run(); }

}  // namespace formtally::specimen
