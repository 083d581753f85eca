#include "reconcile/leaves.h"

#include <algorithm>
#include <set>
#include <utility>

#include "base/text.h"

namespace formtally {
namespace {

constexpr size_t kCoverReach = 12;  // Pages: two of the longest forms with their covers.
constexpr size_t kCopyReach = 8;    // Pages within which a copied file sorts beside its original.

constexpr Link kPastAMovedPage = {Link::Strength::doubtful,
                                  "A page that is now counted elsewhere lay between the form's pages."};

// The places in the stack of one file's pages.
using FilePages = std::vector<size_t>;

// A file such as "scan1 (copy).jpg" stands between no two pages of the real stack.
bool copies_a_neighbour(const Stack& stack, size_t index) {
  const StoredPage& page = stack.pages[index];
  if (!page.elsewhere || page.key.empty()) return false;
  const size_t end = std::min(stack.pages.size(), index + kCopyReach + 1);
  for (size_t i = index - std::min(index, kCopyReach); i < end; ++i) {
    if (!stack.pages[i].elsewhere && stack.pages[i].key == page.key) return true;
  }
  return false;
}

std::vector<FilePages> files_of(const Stack& stack) {
  std::vector<FilePages> files;
  for (size_t i = 0; i < stack.pages.size(); ++i) {
    if (stack.pages[i].reading.kind != PageKind::blank && copies_a_neighbour(stack, i)) continue;
    if (files.empty() || stack.pages[files.back()[0]].file_id != stack.pages[i].file_id) files.emplace_back();
    files.back().push_back(i);
  }
  return files;
}

bool has_every_item_page(const Layout& layout, const std::set<int>& positions) {
  for (size_t i = 0; i < layout.pages.size(); ++i) {
    if (!layout.pages[i].items.empty() && !positions.contains(static_cast<int>(i))) return false;
  }
  return true;
}

FileOutline outline_of(const Stack& stack, const FilePages& pages, const LayoutsById& layouts) {
  const StoredPage& first = stack.pages[pages[0]];
  FileOutline file{.name = first.ref.file, .round = first.round, .pages = static_cast<int>(pages.size())};
  std::map<const Layout*, std::set<int>> positions;
  for (const size_t index : pages) {
    const PageReading& reading = stack.pages[index].reading;
    file.used_pages += reading.kind == PageKind::blank ? 0 : 1;
    file.cover = file.cover || reading.kind == PageKind::cover;
    const Layout* layout = layout_of(stack.pages[index], layouts);
    if (layout == nullptr) continue;
    if (positions.empty()) {
      file.position = reading.layout_page;
      file.form_length = static_cast<int>(layout->pages.size());
    }
    positions[layout].insert(reading.layout_page);
  }
  for (const auto& [layout, held] : positions) {
    file.whole_form = file.whole_form || (held.size() > 1 && has_every_item_page(*layout, held));
  }
  return file;
}

Leaf leaf_of(const Stack& stack, size_t index, const LayoutsById& layouts, const IdRules& ids) {
  const StoredPage& page = stack.pages[index];
  Leaf leaf{.page = index, .kind = page.reading.kind, .layout = layout_of(page, layouts)};
  if (leaf.layout != nullptr) {
    leaf.position = page.reading.layout_page;
    leaf.ink = page.same_as ? page.same_as->id : page.ref.id;
  } else if (leaf.kind == PageKind::form) {
    leaf.kind = PageKind::unrecognised;
  }
  for (const Sighting& seen : ids.ids_of(page).sightings) {
    Owner& owner = seen.source == IdSource::path ? leaf.by_name : leaf.on_paper;
    owner.complete_from({lower_case(seen.subject), visit_key(seen.visit), seen.date});
  }
  return leaf;
}

// An id on both sides outweighs what the files suggest.
void trust_equal_ids(const Leaf& before, Leaf& leaf) {
  const Owner a = before.owner();
  const Owner b = leaf.owner();
  if (a.subject.empty() || a.subject != b.subject || a.contradicts(b)) return;
  if (leaf.link.strength == Link::Strength::doubtful || (!a.visit.empty() && a.visit == b.visit))
    leaf.link = {};
}

void note_covers(std::vector<Leaf>& leaves) {
  for (size_t i = 0; i < leaves.size(); ++i) {
    if (leaves[i].kind != PageKind::cover) continue;
    const size_t end = std::min(leaves.size(), i + kCoverReach + 1);
    for (size_t k = i - std::min(i, kCoverReach); k < end; ++k) leaves[k].among_covers = true;
  }
}

}  // namespace

bool Owner::contradicts(const Owner& other) const {
  const auto differ = [](const std::string& a, const std::string& b) {
    return !a.empty() && !b.empty() && a != b;
  };
  return differ(subject, other.subject) || differ(visit, other.visit) || differ(date, other.date);
}

void Owner::complete_from(const Owner& other) {
  if (subject.empty()) subject = other.subject;
  if (visit.empty()) visit = other.visit;
  if (date.empty()) date = other.date;
}

Owner Leaf::owner() const {
  Owner both = on_paper;
  both.complete_from(by_name);
  return both;
}

const Layout* layout_of(const StoredPage& page, const LayoutsById& layouts) {
  const auto found = layouts.find(page.reading.layout_id);
  if (page.reading.kind != PageKind::form || found == layouts.end()) return nullptr;
  return static_cast<size_t>(page.reading.layout_page) < found->second.pages.size() ? &found->second
                                                                                    : nullptr;
}

std::vector<Leaf> leaves_of(const Stack& stack, const LayoutsById& layouts, const IdRules& ids) {
  const std::vector<FilePages> files = files_of(stack);
  std::vector<FileOutline> outlines;
  outlines.reserve(files.size());
  for (const FilePages& pages : files) outlines.push_back(outline_of(stack, pages, layouts));
  const std::vector<Link> links = link_files(outlines);

  std::vector<Leaf> leaves;
  leaves.reserve(stack.pages.size());
  Link link;
  int moved = 0;
  for (size_t f = 0; f < files.size(); ++f) {
    link = weaker_link(link, links[f]);
    const size_t first = leaves.size();
    for (const size_t index : files[f]) {
      const StoredPage& page = stack.pages[index];
      if (page.elsewhere && (page.reading.kind == PageKind::form || page.reading.kind == PageKind::cover)) {
        link = weaker_link(link, ++moved == 1 ? kPastAMovedPage : Link{Link::Strength::apart, {}});
      }
      if (page.elsewhere || page.reading.kind == PageKind::blank) continue;
      Leaf leaf = leaf_of(stack, index, layouts, ids);
      leaf.link = std::exchange(link, {});
      moved = 0;
      if (!leaves.empty()) trust_equal_ids(leaves.back(), leaf);
      leaves.push_back(std::move(leaf));
    }
    if (first < leaves.size()) leaves[first].opens_file = leaves.back().closes_file = true;
  }
  note_covers(leaves);
  return leaves;
}

}  // namespace formtally
