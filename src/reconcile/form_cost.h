#pragma once

#include <array>
#include <optional>
#include <span>

#include "reconcile/leaves.h"
#include "reconcile/mishaps.h"

namespace formtally {

// What it costs to take a run of leaves for one form. Which way the stack runs is not yet counted.
struct FormCost {
  double forwards = mishap::kImpossible;
  double backwards = mishap::kImpossible;
  double shuffled = mishap::kImpossible;
};

// Nothing if neither this run nor a longer one with the same start can be one form.
std::optional<FormCost> cost_as_form(std::span<const Leaf> run);

// What it costs to leave a leaf out of every form.
double cost_alone(const Leaf& leaf);

// The earlier leaf of the run that shows the same page of the form as run[index], or null.
const Leaf* earlier_twin(std::span<const Leaf> run, size_t index);

}  // namespace formtally
