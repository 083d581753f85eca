#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "learn/gather.h"
#include "study/study.h"

namespace formtally {

// What learning without a blank remembers between runs, so that no page is examined twice.
struct TeachingNotes {
  struct Learned {
    std::string layout_id;
    std::vector<std::string> groups;  // Ids of the groups that it was made from.
  };

  std::vector<PageGroup> groups;
  std::vector<Learned> learned;
  std::set<std::string> gathered;  // Page ids.
  std::set<std::string> pending;   // Ids of the groups that are yet to be made into layouts.
  std::set<std::string>
      compared;  // Learned and enrolled layout ids, joined, that were tried as one printing.
  std::set<std::string> templates;  // Those that the groups were tried against.

  static TeachingNotes load(Study& study);
  void save(Study& study) const;

  const PageGroup* find_group(const std::string& id) const;
  const Learned* layout_with(const std::string& group_id) const;

  // Whether more copies could still improve the layout.
  bool is_young(const Learned& layout) const;

  // Forgets the layout and the groups behind it.
  void forget(const std::string& layout_id);

  // Keeps only the commonest and latest of the groups that are in no layout.
  void trim();
};

}  // namespace formtally
