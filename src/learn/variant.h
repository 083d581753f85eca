#pragma once

#include <vector>

#include "form/catalog.h"
#include "learn/headings.h"

namespace formtally {

// What some pages show of one template.
struct VariantFit {
  const Template* form = nullptr;
  std::vector<ItemCue> items;  // The template's, with topic words from its instrument's general template.
  Headings headings;
  size_t found = 0;       // Items with a heading.
  size_t reworded = 0;    // Those known only by number and topic.
  int title_letters = 0;  // Of its best title, less a few for each error; 0 when no title was found.
  int cues = 0;
  std::string against;  // A phrase that rules it out.
};

VariantFit fit_variant(const Template& form, const Catalog& catalog, const PrintedPages& pages);

// Every template that can be recognised, likeliest first: by items found, then by title, cues and labels.
std::vector<VariantFit> rank_variants(const Catalog& catalog, const PrintedPages& pages);

// Whether nearly all the headings that were found are worded as the variant's are.
bool worded_alike(const VariantFit& fit);

}  // namespace formtally
