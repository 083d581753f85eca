#include "reconcile/file_links.h"

#include <algorithm>
#include <cstdlib>
#include <span>

#include "reconcile/file_names.h"

namespace formtally {
namespace {

// How many files on each side show the habit of a series. A folder's habit may change over time.
constexpr size_t kHabitReach = 4;
// The fewest files of one page each that show a habit of saving a file a page.
constexpr size_t kFilesForAHabit = 3;
// A jump in the numbering of more forms than this is another numbering, not a loss.
constexpr int kMostFormsSkipped = 3;

constexpr Link doubtful_link(std::string_view why) { return {Link::Strength::doubtful, why}; }

constexpr Link kUnrelatedNames = doubtful_link(
    "The form's pages are in separate files whose names do not show that they belong together.");
constexpr Link kAmongWholeForms =
    doubtful_link("The form's pages are in separate files, although the files around them hold whole forms.");
constexpr Link kAcrossFiles = doubtful_link("The form starts in one file and ends in another.");
constexpr Link kSkippedNumbers = doubtful_link(
    "The file numbers skip between the form's pages, by just enough to hide the end of one form and the "
    "start "
    "of the next.");

// Files whose names count on from each other, around the link in question.
struct Series {
  std::span<const FileOutline> files;
  std::span<const NameStep> steps;  // Between them.
};

Series series_around(const std::vector<FileOutline>& files, const std::vector<NameStep>& steps, size_t at) {
  const auto continues = [&](size_t i) {
    return steps[i].kind == NameStep::Kind::counted && steps[i].place == steps[at].place;
  };
  size_t first = at;
  size_t last = at;
  while (first > 1 && at - first < kHabitReach && continues(first - 1)) --first;
  while (last + 1 < files.size() && last - at < kHabitReach && continues(last + 1)) ++last;
  return {std::span(files).subspan(first - 1, last - first + 2),
          std::span(steps).subspan(first, last - first + 1)};
}

std::int64_t stride_of(const NameStep& step) { return std::abs(step.to - step.from); }

// By how much the numbers of the series usually rise; 0 if they follow no rule.
std::int64_t usual_stride(const Series& series) {
  if (series.steps.size() < kFilesForAHabit) return 1;
  for (const NameStep& candidate : series.steps) {
    const size_t alike = std::count_if(series.steps.begin(), series.steps.end(), [&](const NameStep& step) {
      return stride_of(step) == stride_of(candidate);
    });
    if (2 * alike > series.steps.size()) return stride_of(candidate);
  }
  return 0;
}

// Whether files are missing here, and as many as would leave the pages in order.
bool skips_whole_forms(const NameStep& step, const Series& series, const FileOutline& file) {
  const std::int64_t usual = usual_stride(series);
  if (step.clock || usual == 0 || file.form_length == 0 || stride_of(step) % usual != 0) return false;
  const std::int64_t skipped_files = stride_of(step) / usual - 1;
  // Blank backs may have been given numbers too.
  const bool backs = std::any_of(series.files.begin(), series.files.end(),
                                 [](const FileOutline& other) { return other.used_pages == 0; });
  const std::int64_t skipped = skipped_files * std::max(1, file.used_pages);
  return skipped > 0 && skipped <= kMostFormsSkipped * file.form_length * (backs ? 2 : 1) &&
         skipped % file.form_length == 0;
}

Link counted_link(const FileOutline& a, const FileOutline& b, const NameStep& step, const Series& series) {
  const auto any_file = [&](auto test) {
    return std::any_of(series.files.begin(), series.files.end(), test);
  };
  const bool habit = series.files.size() >= kFilesForAHabit;
  if (a.cover && a.used_pages == 1 && (step.clock || stride_of(step) == 1)) return {};
  const bool whole_forms = any_file([](const FileOutline& file) { return file.whole_form; });
  if (a.used_pages > 1 || b.used_pages > 1) {
    const bool file_a_sheet = habit && !any_file([](const FileOutline& file) {
                                return file.pages > 2 || (file.pages == 2 && file.position % 2 == 1);
                              });
    if (whole_forms || !file_a_sheet) return kAcrossFiles;
  }
  if (whole_forms) return kAmongWholeForms;
  if (skips_whole_forms(step, series, a.form_length > 0 ? a : b)) return kSkippedNumbers;
  const bool numbers_pages = step.from == a.position + 1 && step.to == b.position + 1;
  return !step.not_pages && (step.at_end || habit || numbers_pages) ? Link{} : kUnrelatedNames;
}

}  // namespace

Link weaker_link(const Link& a, const Link& b) { return b.strength > a.strength ? b : a; }

std::vector<Link> link_files(const std::vector<FileOutline>& files) {
  std::vector<NameStep> steps(files.size());
  for (size_t i = 1; i < files.size(); ++i) {
    if (files[i - 1].round == files[i].round) steps[i] = name_step(files[i - 1].name, files[i].name);
  }
  std::vector<Link> links(files.size());
  for (size_t i = 1; i < files.size(); ++i) {
    switch (steps[i].kind) {
      case NameStep::Kind::counted:
        links[i] = counted_link(files[i - 1], files[i], steps[i], series_around(files, steps, i));
        break;
      case NameStep::Kind::unrelated:
        links[i] = kUnrelatedNames;
        break;
      case NameStep::Kind::separate:
        links[i] = {Link::Strength::apart, {}};
        break;
    }
  }
  return links;
}

}  // namespace formtally
