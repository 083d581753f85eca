#include "batch/self_teach_notes.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace formtally {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PageClaim, templates, items, fields)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PageGroup, sample, copies, followers, examined, claim)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TeachingNotes::Learned, layout_id, groups)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TeachingNotes, groups, learned, gathered, pending, compared, templates)

namespace {

// The number changes with the shape of the notes. Starting afresh costs only time.
constexpr std::string_view kTeachingNotesKey = "self-teaching 2";
// Each is decoded and compared on every night that brings an unknown page.
constexpr size_t kMostLooseGroups = 24;

}  // namespace

TeachingNotes TeachingNotes::load(Study& study) {
  const std::optional<std::string> text = find_note(study, kTeachingNotesKey);
  return text ? nlohmann::json::parse(*text).get<TeachingNotes>() : TeachingNotes{};
}

void TeachingNotes::save(Study& study) const {
  put_note(study, kTeachingNotesKey, nlohmann::json(*this).dump());
}

const PageGroup* TeachingNotes::find_group(const std::string& id) const {
  const auto found = std::ranges::find(groups, id, &PageGroup::id);
  return found == groups.end() ? nullptr : &*found;
}

const TeachingNotes::Learned* TeachingNotes::layout_with(const std::string& group_id) const {
  const auto found = std::ranges::find_if(
      learned, [&](const Learned& layout) { return std::ranges::count(layout.groups, group_id) > 0; });
  return found == learned.end() ? nullptr : &*found;
}

bool TeachingNotes::is_young(const Learned& layout) const {
  // A page that is still rare after so many forms will stay so, and is not worth looking at them all.
  constexpr int kFormsToGiveUp = 4 * kCopiesWanted;
  bool wanting = false;
  for (const std::string& id : layout.groups) {
    const PageGroup* group = find_group(id);
    if (group == nullptr) continue;
    if (group->copies >= kFormsToGiveUp) return false;
    wanting = wanting || (!group->claim.items.empty() && group->examined < kCopiesWanted);
  }
  return wanting;
}

void TeachingNotes::forget(const std::string& layout_id) {
  std::erase_if(groups, [&](const PageGroup& group) {
    const Learned* layout = layout_with(group.id());
    return layout != nullptr && layout->layout_id == layout_id;
  });
  std::erase_if(learned, [&](const Learned& layout) { return layout.layout_id == layout_id; });
}

void TeachingNotes::trim() {
  std::vector<std::pair<int, size_t>> loose;  // Copies, then age.
  for (size_t i = 0; i < groups.size(); ++i) {
    if (layout_with(groups[i].id()) == nullptr) loose.emplace_back(groups[i].copies, i);
  }
  std::sort(loose.rbegin(), loose.rend());
  std::set<std::string> dropped;
  for (size_t i = kMostLooseGroups; i < loose.size(); ++i) dropped.insert(groups[loose[i].second].id());
  std::erase_if(groups, [&](const PageGroup& group) { return dropped.contains(group.id()); });
  for (PageGroup& group : groups) {
    std::erase_if(group.followers,
                  [&](const auto& follower) { return find_group(follower.first) == nullptr; });
  }
}

}  // namespace formtally
