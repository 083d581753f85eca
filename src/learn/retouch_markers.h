#pragma once

#include <optional>
#include <string>
#include <vector>

#include "learn/retouch_ink.h"

namespace formtally {

// From just left of an option's digit or box to its sentence, which takes in a small digit or a full stop.
Box marker_cell(const OptionPlace& option);

// Every item prints the same digits and boxes, so one that a pen ran over is known from its clean twins.
class MarkerModels {
 public:
  // Takes a model from each option of the page whose print stands free of other ink.
  void collect(const BlankInk& blank, const LayoutPage& page);

  struct Found {
    std::vector<cv::Point> pixels;  // The print in the option's cell.
    Box at;                         // Its digit or box.
    cv::Mat look;                   // The darkness of that print, clean.
    cv::Point look_at;
  };

  // None when no model fits what is there.
  std::optional<Found> find(const BlankInk& blank, const OptionPlace& option, Marking marking) const;

 private:
  struct Model {
    std::string value;
    std::vector<cv::Point> pixels;  // From the centre of its digit or box.
    cv::Rect marker;                // Likewise.
    cv::Mat look;
    cv::Point look_at;
    double thickness = 0;
    bool crowded = false;  // Other ink runs into its cell, and may have taken part of it away.
  };

  static std::optional<Model> model_at(const BlankInk& blank, const OptionPlace& option);
  double usual_ink(const std::string& value) const;
  double usual_thickness() const;

  std::vector<Model> models_;
};

}  // namespace formtally
