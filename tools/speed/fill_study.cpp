// Grows a scanned study to any size in seconds, to time what must not slow down with it. Each new form takes
// every item's marks from one of the study's forms at random, so that none looks like a rescan of another.

#include <fmt/core.h>

#include <fstream>
#include <random>

#include "base/text.h"
#include "batch/regroup.h"
#include "study/filing.h"
#include "study/layouts.h"
#include "study/pages.h"
#include "study/runs.h"

namespace formtally {
namespace {

constexpr int kFormsPerCommit = 200;

// The readings of the first layout, by its page.
std::map<int, std::vector<PageReading>> model_pages(Study& study) {
  std::map<int, std::vector<PageReading>> models;
  for (const PageSource& source : pages_of_layout(study, load_layouts(study).layouts.at(0).layout.id)) {
    const PageReading reading = find_page(study, source.ref.id).value().reading;
    models[reading.layout_page].push_back(reading);
  }
  return models;
}

PageReading mixture(const std::vector<PageReading>& models, std::mt19937& random) {
  PageReading page = models[random() % models.size()];
  for (size_t i = 0; i < page.marks.items.size(); ++i) {
    page.marks.items[i] = models[random() % models.size()].marks.items.at(i);
  }
  return page;
}

void fill(Study& study, const std::filesystem::path& folder, int forms) {
  const auto models = model_pages(study);
  const std::int64_t version = layouts_version(study);
  const TempFolder temp;
  std::mt19937 random(1);
  Filing filing(study);
  for (int form = 1; form <= forms; ++form) {
    const std::string leaf = fmt::format("filler{}.tif", form);
    std::ofstream(temp.path() / "file") << leaf;
    const Original original = keep_original(study, temp.path() / "file");
    int number = 0;
    for (const auto& [layout_page, readings] : models) {
      filing.add_page(
          original, {++number, fmt::format("{}/{}", leaf, layout_page), mixture(readings, random), version});
    }
    filing.add_file({folder / leaf, folder.filename() / leaf, folder, natural_key(leaf)}, original);
    if (form % kFormsPerCommit == 0) filing.commit();
  }
  filing.commit();
  regroup(study);
  finish_run(study);
}

}  // namespace
}  // namespace formtally

int main(int count, char** words) try {
  if (count != 4) throw std::invalid_argument("Usage: fill-study STUDY SCANNER-FOLDER FORMS");
  formtally::Study study = formtally::Study::open(words[1]);
  formtally::fill(study, std::filesystem::canonical(words[2]), std::stoi(words[3]));
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
