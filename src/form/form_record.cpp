#include "form/form_record.h"

#include <algorithm>
#include <array>

namespace formtally {
namespace {

constexpr std::array<std::string_view, 3> kStatusNames{"review", "incomplete", "complete"};

}  // namespace

const FormPage& leading_page(const std::vector<FormPage>& pages) {
  const auto read = std::ranges::find_if(pages, [](const FormPage& page) { return !page.layout_id.empty(); });
  return read != pages.end() ? *read : pages.at(0);
}

const FormPage* page_of_item(const std::vector<FormPage>& pages, std::string_view item_id) {
  for (const FormPage& page : pages) {
    if (std::ranges::find(page.items, item_id) != page.items.end()) return &page;
  }
  return nullptr;
}

std::string_view status_name(FormStatus status) { return kStatusNames.at(static_cast<size_t>(status)); }

std::optional<FormStatus> parse_status(std::string_view name) {
  const auto* found = std::ranges::find(kStatusNames, name);
  if (found == kStatusNames.end()) return std::nullopt;
  return static_cast<FormStatus>(found - kStatusNames.begin());
}

const Field* FormRecord::find_field(std::string_view name) const {
  const auto found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? nullptr : &*found;
}

}  // namespace formtally
