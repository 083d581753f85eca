#include "specimen/stack.h"

#include <fmt/format.h>

#include <array>

#include "base/error.h"
#include "base/files.h"

namespace formtally::specimen {
namespace {

// An item this near to something that hides print may fairly be flagged.
constexpr double kNearHidden = 6;
constexpr unsigned kReadableByAll = 0644;

std::array<Point, 4> corners(const Box& box) {
  return {{{box.x, box.y}, {box.x, box.bottom()}, {box.right(), box.bottom()}, {box.right(), box.y}}};
}

// The item's corners on the scan, for the gallery: top left first, then anticlockwise.
std::string crop_of(const Paper& paper, const Scanner& fed, const ItemPlace& item) {
  Box box = item.heading;
  for (const OptionPlace& option : item.options)
    box = united(box, united(option.at.grown(3), option.sentence));
  box = box.grown(4);
  std::vector<double> numbers;
  for (const Point corner : corners(box)) {
    const Point at = place_on_scan(paper, fed, corner);
    numbers.insert(numbers.end(), {at.x, at.y});
  }
  return fmt::format("{:.3f}", fmt::join(numbers, ","));
}

std::string json_value(const std::string& name, const std::string& text) {
  return text == "true" || text == "false" || name.starts_with("score_") ? text : '"' + text + '"';
}

}  // namespace

Stack::Stack(std::filesystem::path folder, Scanner scanner, Filing filing, uint64_t seed)
    : folder_(std::move(folder)), scanner_(std::move(scanner)), filing_(filing), random_(seed) {
  std::filesystem::create_directories(folder_ / "blanks");
  std::filesystem::create_directories(folder_ / "scans");
  if (!std::filesystem::is_empty(folder_ / "scans"))
    throw UsageError(folder_.string() + " already holds scans. Name a new folder.");
}

void Stack::add_blank(const std::string& name, const Printing& printing) const {
  write_file(folder_ / "blanks" / (name + ".pdf"), blank_pdf(printing), kReadableByAll);
}

void Stack::begin_form(FormTruth truth, const std::string& trouble) {
  forms_.push_back({std::move(truth), trouble});
}

std::string Stack::write_page(const Paper& paper, const Scanner& fed) {
  ++pages_;
  std::string name = filing_ == Filing::by_page   ? fmt::format("scan{}", pages_)
                     : filing_ == Filing::by_form ? form_file_
                                                  : "stack";
  name += fed.tones == Tones::bilevel ? ".tif" : filing_ == Filing::by_page ? ".jpg" : ".pdf";
  if (name != file_name_) {
    if (file_) file_->close();
    file_ = ScanFile::create(folder_ / "scans" / name);
    file_name_ = name;
    pages_in_file_ = 0;
  }
  file_->add(scan(paper, fed, random_), fed.dpi);
  return fmt::format("\"{}\",{}", name, ++pages_in_file_);
}

void Stack::note_losses(const Leaf& leaf, const Scanner& fed, const ItemPlace& item) {
  const auto off_scan = [&](Point place) {
    return !Box{0, 0, 1, 1}.contains(place_on_scan(leaf.paper, fed, place));
  };
  ItemTruth& truth = forms_.back().truth.items.at(item.id);
  for (const OptionPlace& option : item.options) {
    const bool covered = leaf.hidden.depth(option.at.centre()) > option.at.height / 2;
    if (covered || off_scan(option.at.centre())) {
      truth = {{}, Expect::flag, covered ? leaf.damage : "cut-off"};
      return;
    }
    for (const Point corner : corners(united(option.at.grown(2), option.sentence))) {
      const bool near = leaf.hidden.depth(corner) > -kNearHidden ||
                        leaf.hidden.depth(option.sentence.centre()) > -kNearHidden;
      if (truth.expect == Expect::read && (near || off_scan(corner)))
        truth = {truth.value, Expect::either, "partly-hidden"};
    }
  }
}

void Stack::feed(const Leaf& leaf) {
  const Scanner fed = fed_anew(scanner_, random_);
  const std::string page = write_page(leaf.paper, fed);
  forms_.back().pages.push_back("[" + page + "]");
  for (const ItemPlace& item : leaf.layout->items) {
    note_losses(leaf, fed, item);
    forms_.back().crops[item.id] = fmt::format(",\"crop\":[{},{}]", page, crop_of(leaf.paper, fed, item));
  }
}

void Stack::lose(const Leaf& leaf) {
  FormTruth& truth = forms_.back().truth;
  for (const ItemPlace& item : leaf.layout->items) truth.items.at(item.id) = {{}, Expect::flag, "lost-page"};
  for (const FieldPlace& field : leaf.layout->fields) truth.fields.erase(field.name);
}

void Stack::feed_stray(const Paper& paper, const std::string& reason) {
  set_aside_.push_back(fmt::format("[{},\"{}\"]", write_page(paper, fed_anew(scanner_, random_)), reason));
}

// Every string here is the simulator's own plain ASCII, so none needs escaping.
std::string Stack::json_of(const Form& form) const {
  constexpr std::array<const char*, 4> kExpect = {"read", "either", "flag", "blank"};
  std::vector<std::string> items;
  for (const auto& [id, item] : form.truth.items) {
    items.push_back(fmt::format(R"("{}":{{"value":{},"expect":"{}","kind":"{}"{}}})", id,
                                item.value ? '"' + *item.value + '"' : "null",
                                kExpect.at(static_cast<size_t>(item.expect)), item.kind,
                                form.crops.contains(id) ? form.crops.at(id) : ""));
  }
  std::vector<std::string> fields;
  for (const auto& [name, text] : form.truth.fields)
    fields.push_back(fmt::format("\"{}\":{}", name, json_value(name, text)));
  const std::optional<int> total = true_total(form.truth);
  return fmt::format(
      R"({{"template":"{}","total":{},"pen":"{}","scanner":"{}","trouble":"{}","pages":[{}],"fields":{{{}}},"items":{{{}{}}}}})",
      form.truth.template_id, total ? std::to_string(*total) : "null", form.truth.pen, scanner_.name,
      form.trouble, fmt::join(form.pages, ","), fmt::join(fields, ","), "\n ", fmt::join(items, ",\n "));
}

int Stack::finish() {
  if (file_) file_->close();
  std::vector<std::string> forms;
  forms.reserve(forms_.size());
  for (const Form& form : forms_) forms.push_back(json_of(form));
  write_file(folder_ / "truth.json",
             fmt::format("{{\"forms\":[\n{}\n],\n\"set_aside\":[{}]}}\n", fmt::join(forms, ",\n"),
                         fmt::join(set_aside_, ",")),
             kReadableByAll);
  return pages_;
}

}  // namespace formtally::specimen
