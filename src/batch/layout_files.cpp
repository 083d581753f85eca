#include "batch/layout_files.h"

#include <fmt/core.h>

#include "align/fit.h"
#include "intake/pictures.h"
#include "study/layouts.h"

namespace formtally {

std::filesystem::path picture_of(const Layout& layout) {
  return fmt::format("layouts/{}-{}.png", layout.template_id, layout.id);
}

std::vector<cv::Mat> blanks_of(Study& study, const Layout& layout) {
  std::vector<cv::Mat> blanks;
  for (size_t page = 0; page < layout.pages.size(); ++page)
    blanks.push_back(decode_picture(layout_picture(study, layout.id, static_cast<int>(page))));
  return blanks;
}

bool is_covered_by(Study& study, const Layout& layout, const std::vector<cv::Mat>& blanks,
                   const Layout& other) {
  std::vector<Reference> references;
  for (const cv::Mat& blank : blanks_of(study, other))
    references.emplace_back(blank, other.pages.at(references.size()).width);
  for (size_t page = 0; page < layout.pages.size(); ++page) {
    if (!layout.pages[page].items.empty() && !identify(Sheet(blanks[page]), references)) return false;
  }
  return true;
}

void discard_layout(Study& study, const Layout& layout) {
  std::error_code ignored;
  std::filesystem::remove(study.folder() / picture_of(layout), ignored);
  remove_layout(study, layout.id);
}

}  // namespace formtally
