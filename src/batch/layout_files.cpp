#include "batch/layout_files.h"

#include <fmt/core.h>

#include "study/layouts.h"

namespace formtally {

std::filesystem::path picture_of(const Layout& layout) {
  return fmt::format("layouts/{}-{}.png", layout.template_id, layout.id);
}

void discard_layout(Study& study, const Layout& layout) {
  std::error_code ignored;
  std::filesystem::remove(study.folder() / picture_of(layout), ignored);
  remove_layout(study, layout.id);
}

}  // namespace formtally
