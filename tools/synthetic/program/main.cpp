// Makes a study of made-up forms and prints the CPU time of the store's main operations on it.

#include <fmt/core.h>

#include <cstdlib>
#include <ctime>
#include <functional>

#include "study/alerts.h"
#include "study/decisions.h"
#include "study/forms.h"
#include "study/overview.h"
#include "study/pages.h"
#include "study/queue.h"
#include "study/spot_check.h"
#include "study/verify.h"
#include "synthetic/synthetic.h"

namespace formtally {
namespace {

void timed(std::string_view name, const std::function<void()>& work) {
  const std::clock_t start = std::clock();
  work();
  fmt::print("{:>10.1f} ms  {}\n", 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC, name);
}

void make_and_measure(const std::filesystem::path& folder, int forms) {
  Study study = Study::open_or_create(folder);
  const unsigned seed = overview(study).files;
  timed("make, file and group the forms", [&] { synthetic::add_forms(study, forms, seed); });
  timed("add one more form to that folder", [&] { synthetic::add_forms(study, 1, seed + 1); });
  timed("open the study and count", [&] {
    Study again = Study::open(folder);
    overview(again);
  });
  timed("list the open alerts", [&] { open_alerts(study); });
  timed("list the pages to read again", [&] { pages_to_reread(study); });
  timed("stream every form", [&] { for_each_form(study, {}, [](FormRecord&&) {}); });
  timed("search the forms", [&] { list_forms(study, {.text = "no such subject", .limit = 50}); });
  timed("draw a spot check", [&] { draw_spot_checks(study, 1, seed); });
  for (const OpenFlag& flag : open_flags(study, {.kind = "several_marks", .limit = 1})) {
    timed("decide a flag and fetch the next with its form", [&] {
      decide(study, flag.form_id, {Target::item, flag.key, {"0"}}, {"benchmark"});
      for (const OpenFlag& next : open_flags(study, {.after = flag.cursor, .limit = 1}))
        find_form(study, next.form_id);
    });
  }
  timed("verify", [&] { verify_study(folder); });
}

}  // namespace
}  // namespace formtally

int main(int argc, char** argv) try {
  if (argc != 3 || std::atoi(argv[2]) <= 0) {
    std::fputs("usage: synthetic-study FOLDER FORMS\n", stderr);
    return 2;
  }
  formtally::make_and_measure(argv[1], std::atoi(argv[2]));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 3;
}
