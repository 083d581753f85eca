#pragma once

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "reconcile/group.h"

// Stacks in a notation of one word a page:
//   A2         page 2 of person A's form. A second A2 is the same sheet again.
//   A2#        with A's sticker on it         A0    A's cover sheet
//   A2~        counted elsewhere              x.pdf starts a file
//   _ ? !      blank, unrecognised, unreadable
// Capitals are of the printing under test and small letters of another, which has two pages.

namespace formtally {

inline Layout layout_with(const std::string& id, int item_pages, bool score_sheet = false) {
  Layout layout{.id = id};
  layout.pages.assign(item_pages, {.items = {ItemPlace{}}});
  if (score_sheet) layout.pages.emplace_back();
  return layout;
}

inline PageReading reading_written(const std::string& word) {
  if (word.size() == 1) {
    return {word == "_" ? PageKind::blank : word == "?" ? PageKind::unrecognised : PageKind::unreadable};
  }
  const std::string person = word.substr(0, 1);
  if (word[1] == '0') return {.kind = PageKind::cover, .sightings = {{IdSource::cover, person}}};
  PageReading reading{
      .kind = PageKind::form, .layout_id = word[0] < 'a' ? "main" : "other", .layout_page = word[1] - '1'};
  if (word.ends_with('#')) reading.sightings.push_back({IdSource::barcode, person});
  return reading;
}

// A page's id is its word and its place.
inline Stack stack_written(const std::string& text) {
  Stack stack;
  StoredPage page{.ref = {.file = "stack.pdf"}};
  for (const std::string& word : split(text, ' ')) {
    if (word.find('.') != std::string::npos) {
      page = {.ref = {.file = word}, .file_id = page.file_id + 1};
      continue;
    }
    page.key = word.substr(0, 2);
    page.ref = {fmt::format("{}@{}", page.key, stack.pages.size()), page.ref.file, page.ref.page + 1};
    page.reading = reading_written(word);
    page.elsewhere = word.ends_with('~');
    const auto first = std::find_if(stack.pages.begin(), stack.pages.end(),
                                    [&](const auto& p) { return p.key == page.key; });
    page.same_as = first == stack.pages.end() ? std::nullopt : std::optional(first->ref);
    stack.pages.push_back(page);
  }
  return stack;
}

inline Grouping grouping_of(const Stack& stack, const Layout& main, const IdentitySettings& settings = {}) {
  return group_pages(stack, {{"main", main}, {"other", layout_with("other", 2)}}, IdRules(settings));
}

// Forms between slashes. A doubtful page has a ?, a repeat a +, a form out of order a ^, one to check a *.
inline std::string described(const Stack& stack, const Grouping& grouping) {
  std::vector<std::string> forms;
  for (const Group& group : grouping.groups) {
    std::vector<std::string> words;
    for (const size_t page : group.pages) {
      words.push_back(stack.pages[page].key +
                      (std::count(group.doubtful.begin(), group.doubtful.end(), page) > 0 ? "?" : ""));
    }
    for (const size_t page : group.repeats) words.push_back("+" + stack.pages[page].key);
    for (const Flag& flag : group.flags) words.emplace_back(flag.kind == "out_of_order" ? "^" : "*");
    forms.push_back(fmt::format("{}", fmt::join(words, " ")));
  }
  return fmt::format("{}", fmt::join(forms, " / "));
}

}  // namespace formtally
