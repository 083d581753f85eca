#include "batch/enroll.h"

#include <fmt/core.h>

#include "align/fit.h"
#include "base/error.h"
#include "batch/enroll_blank.h"
#include "batch/interrupt.h"
#include "batch/layout_files.h"
#include "batch/self_teach.h"
#include "form/json_reader.h"
#include "intake/pictures.h"
#include "study/layouts.h"

namespace formtally {
namespace {

// Two layouts of one printing put an option this close together, which is under half a line.
constexpr double kSameOptionPlace = 1.5;

struct Enrolment {
  Printing printing;
  std::optional<FormFile> form;
};

Enrolment examine_blank(const std::filesystem::path& study_folder, const EnrollRequest& request,
                        const Work& work) {
  Catalog catalog = Catalog::load(study_folder);
  if (request.form_text.empty()) return {read_blank(request, catalog, work)};
  const JsonValue file = JsonValue::parse(request.form_text, request.form_name);
  FormFile form = read_form_file(file, catalog.instruments());
  const Template* earlier = catalog.find_template(form.form.id);
  if (!earlier || !earlier->from_form_file)
    catalog.add(form, request.form_name);  // Refuses a name that is taken.
  if (earlier && form.form.instrument == form.form.id && !form.instrument)
    file.at("instrument").refuse("must not be the form itself");
  return {described_blank(request, form), std::move(form)};
}

[[noreturn]] void refuse_blank(const EnrollRequest& request, const Printing& printing, Study* study) {
  std::string message =
      fmt::format("{}: cannot be enrolled{}.", blank_names(request),
                  printing.layout.template_id.empty() ? "" : " as " + printing.layout.template_id);
  for (const std::string& problem : printing.problems) message += "\n  " + problem;
  if (study && !printing.pictures.empty()) {
    const auto picture =
        study->write("layouts/refused.png", encode_png(draw_layout(printing.layout, printing.pictures)));
    message += fmt::format("\nSee what was found in {}", picture.string());
  }
  throw UsageError(message);
}

bool asks_the_same(const Instrument& a, const Instrument& b) {
  return a.id == b.id && std::equal(a.items.begin(), a.items.end(), b.items.begin(), b.items.end(),
                                    [](const ItemSpec& x, const ItemSpec& y) {
                                      return x.id == y.id && x.values == y.values && x.multiple == y.multiple;
                                    });
}

// A form may be described anew, but its items cannot change under forms that were read with them.
int keep_form_file(Study& study, const EnrollRequest& request, const FormFile& form) {
  const Catalog& catalog = study.catalog();
  const std::filesystem::path kept = form_file_path({}, form.form.id);
  const bool known = catalog.find_template(form.form.id) != nullptr;
  const bool ours =
      !known || std::filesystem::exists(study.folder() / kept);  // Or put there under another name.
  std::vector<Layout> outdated;
  if (known &&
      !asks_the_same(catalog.instrument_of(form.form.id),
                     form.instrument ? *form.instrument : *catalog.find_instrument(form.form.instrument))) {
    bool in_use = !ours;
    for (StoredLayout& stored : load_layouts(study).layouts) {
      if (stored.layout.template_id != form.form.id) continue;
      in_use = in_use || count_layout_forms(study, stored.layout.id) > 0;
      outdated.push_back(std::move(stored.layout));
    }
    if (in_use) {
      throw UsageError(fmt::format(
          "{}: name: the study already uses a form \"{}\" with other items or values; choose another name",
          request.form_name, form.form.id));
    }
  }
  for (const Layout& layout : outdated) discard_layout(study, layout);
  if (ours) study.write(kept, request.form_text);
  return int(outdated.size());
}

bool options_agree(const LayoutPage& known, const Mapping& mapping, const LayoutPage& given) {
  const auto same_place = [&](const OptionPlace& a, const OptionPlace& b) {
    const cv::Point2f there = mapping.on_scan(a.at.centre());
    return a.value == b.value && std::hypot(there.x * given.width - b.at.centre().x,
                                            there.y * given.height - b.at.centre().y) < kSameOptionPlace;
  };
  return std::equal(known.items.begin(), known.items.end(), given.items.begin(), given.items.end(),
                    [&](const ItemPlace& a, const ItemPlace& b) {
                      return a.id == b.id && std::equal(a.options.begin(), a.options.end(), b.options.begin(),
                                                        b.options.end(), same_place);
                    });
}

// How an enrolled layout's pages compare with a new printing's.
struct Overlap {
  size_t shared = 0;     // Pages that both have.
  bool agreeing = true;  // On those, they put the same options in the same places.
};

Overlap overlap_of(Study& study, const Layout& known, const Layout& given, const std::vector<Sheet>& sheets) {
  Overlap overlap;
  for (size_t page = 0; page < known.pages.size(); ++page) {
    stop_if_interrupted();
    const Reference reference(decode_picture(layout_picture(study, known.id, int(page))),
                              known.pages[page].width);
    const size_t before = overlap.shared;
    for (size_t i = 0; i < sheets.size() && overlap.shared == before; ++i) {
      const std::optional<Fit> fit = fit_sheet(sheets[i], reference);
      if (!fit) continue;
      ++overlap.shared;
      overlap.agreeing = overlap.agreeing && options_agree(known.pages[page], fit->mapping, given.pages[i]);
    }
    if (overlap.shared == before && !known.pages[page].items.empty()) return {};
  }
  return overlap;
}

Enrolled keep_enrolment(Study& study, const EnrollRequest& request, const Enrolment& enrolment) {
  const Printing& printing = enrolment.printing;
  if (!printing.problems.empty()) refuse_blank(request, printing, &study);
  Enrolled enrolled{.layout = printing.layout, .notes = printing.notes};
  if (enrolment.form) enrolled.replaced = keep_form_file(study, request, *enrolment.form);

  const std::vector<Sheet> sheets(printing.pictures.begin(), printing.pictures.end());
  std::vector<Layout> superseded;
  for (const StoredLayout& stored : load_layouts(study).layouts) {
    const Layout& known = stored.layout;
    if (known.learned_from > 0) continue;
    const bool identical = known.id == printing.layout.id;
    const Overlap overlap = identical ? Overlap{} : overlap_of(study, known, printing.layout, sheets);
    // Another scan of the same blank adds nothing, but a form file is taken at its word.
    const bool rescanned = !enrolment.form && known.template_id == printing.layout.template_id &&
                           overlap.shared >= sheets.size();
    if (identical || (rescanned && (overlap.agreeing || stored.edited))) {
      return {.layout = known,
              .replaced = retire_learned_layouts(study),
              .picture = study.folder() / picture_of(known)};
    }
    if (overlap.shared > 0 && (overlap.shared == known.pages.size() || overlap.shared == sheets.size()))
      superseded.push_back(known);
  }

  std::vector<std::string> pictures;
  pictures.reserve(printing.pictures.size());
  for (const cv::Mat& picture : printing.pictures) pictures.push_back(encode_png(picture));
  enrolled.picture =
      study.write(picture_of(printing.layout), encode_png(draw_layout(printing.layout, printing.pictures)));
  enrolled.added = save_layout(study, printing.layout, pictures);
  for (const Layout& layout : superseded) discard_layout(study, layout);
  enrolled.replaced += int(superseded.size()) + retire_learned_layouts(study);
  return enrolled;
}

}  // namespace

Enrolled enroll(Study& study, const EnrollRequest& request, const Work& work) {
  return keep_enrolment(study, request, examine_blank(study.folder(), request, work));
}

Enrolled enroll(const std::filesystem::path& study_folder, const EnrollRequest& request, const Work& work) {
  const Enrolment enrolment = examine_blank(study_folder, request, work);
  if (enrolment.printing.pictures.empty()) refuse_blank(request, enrolment.printing, nullptr);
  Study study = Study::open_or_create(study_folder);
  return keep_enrolment(study, request, enrolment);
}

}  // namespace formtally
