#include "batch/enroll_blank.h"

#include <fmt/core.h>
#include <tbb/info.h>

#include <opencv2/core.hpp>

#include "align/sheet.h"
#include "base/error.h"
#include "base/text.h"
#include "batch/interrupt.h"
#include "batch/pipeline.h"
#include "intake/scan_file.h"

namespace formtally {
namespace {

// Several times the longest variant with its blank backs. More is a stack of forms, given by mistake.
constexpr int kMostPagesOfABlank = 40;

std::vector<Page> pages_of_blank(const EnrollRequest& request) {
  std::vector<Page> pages;
  for (const std::filesystem::path& file : request.blanks) {
    std::error_code ignored;
    if (std::filesystem::is_directory(file, ignored)) {
      throw UsageError(fmt::format("{}: is a folder. Name the blank's files.", printable(file.string())));
    }
    if (int(pages.size()) + ScanFile(file).page_count() > kMostPagesOfABlank) {
      throw UsageError(
          fmt::format("{}: makes more than {} pages. Give one blank copy of the form, not a stack.",
                      printable(file.string()), kMostPagesOfABlank));
    }
    for (Page& page : read_all_pages(file, Detail::full)) pages.push_back(std::move(page));
  }
  return pages;
}

// A form file that was measured on another printing points at bare paper.
void check_for_print(Printing& printing) {
  constexpr double kReach = 0.8;
  constexpr double kFaintestPrint = 40;
  std::vector<std::string> bare;
  size_t options = 0;
  for (size_t i = 0; i < printing.pictures.size(); ++i) {
    const cv::Mat ink = ink_of(printing.pictures[i]);
    const double scale = ink.cols / printing.layout.pages[i].width;
    for (const ItemPlace& item : printing.layout.pages[i].items) {
      for (const OptionPlace& option : item.options) {
        const Box near = option.at.grown(kReach);
        const cv::Rect pixels =
            cv::Rect(cv::Rect2d(near.x * scale, near.y * scale, near.width * scale, near.height * scale)) &
            cv::Rect({}, ink.size());
        ++options;
        if (pixels.empty() || cv::countNonZero(ink(pixels) > kFaintestPrint) == 0)
          bare.push_back(fmt::format("option {} of item {}", option.value, item.id));
      }
    }
  }
  if (bare.empty()) return;
  const std::string fault = fmt::format("Nothing is printed where the form file puts {}{}.", bare[0],
                                        bare.size() > 1 ? fmt::format(" and {} more", bare.size() - 1) : "");
  (2 * bare.size() > options ? printing.problems : printing.notes).push_back(fault);
}

}  // namespace

std::string blank_names(const EnrollRequest& request) {
  std::vector<std::string> names;
  names.reserve(request.blanks.size());
  for (const std::filesystem::path& file : request.blanks) names.push_back(printable(file.string()));
  return listed(names);
}

Printing read_blank(const EnrollRequest& request, const Catalog& catalog, const Work& work) {
  if (!request.template_id.empty())
    catalog.template_of(request.template_id);  // Refused before the slow part.
  const std::vector<Page> pages = pages_of_blank(request);
  std::vector<PrintedPage> printed;
  size_t next = 0;
  run_in_order(work.jobs > 0 ? work.jobs : tbb::info::default_concurrency(), [&]() -> std::optional<Task> {
    if (next == pages.size()) return std::nullopt;
    return [&, &page = pages[next++]]() -> Conclusion {
      stop_if_interrupted();
      return [&, read = read_printed_page(page.grey, page.dpi.value_or(0))] {
        printed.push_back(read);
        work.progress(
            {"Reading the blank", double(printed.size()) / double(pages.size()), int(printed.size())});
      };
    };
  });
  return assemble(printed, catalog, {.template_id = request.template_id});
}

Printing described_blank(const EnrollRequest& request, const FormFile& form) {
  const std::vector<Page> pages = pages_of_blank(request);
  if (pages.size() < form.pages.size()) {
    throw UsageError(
        fmt::format("{}: page: there is no page {} in {}. Give every page of the blank, in order.",
                    request.form_name, form.pages.size(), blank_names(request)));
  }
  Printing printing{{.template_id = form.form.id, .marking = form.form.marking}};
  for (size_t i = 0; i < pages.size(); ++i) {
    const cv::Mat& grey = pages[i].grey;
    const LayoutPage places = i < form.pages.size() ? form.pages[i] : LayoutPage{1, 1};
    if (places.items.empty() && places.fields.empty() && is_blank(Sheet(grey))) continue;
    const double mm_a_pixel = kMmPerInch / likely_dpi(grey.size(), pages[i].dpi.value_or(0));
    printing.layout.pages.push_back(scaled_to(places, grey.cols * mm_a_pixel, grey.rows * mm_a_pixel));
    printing.pictures.push_back(grey);
  }
  printing.layout.id = layout_id(printing.layout, printing.pictures);
  check_for_print(printing);
  return printing;
}

}  // namespace formtally
