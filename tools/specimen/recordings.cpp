#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/files.h"
#include "specimen/shapes.h"

namespace formtally::specimen {

Recordings load_recordings(const std::filesystem::path& file) {
  Recordings recordings;
  try {
    const nlohmann::json shapes = nlohmann::json::parse(read_file(file));
    for (const auto& shape : shapes.items()) {
      for (const nlohmann::json& strokes : shape.value()) {
        Figure figure;
        for (const nlohmann::json& points : strokes) {
          Stroke& stroke = figure.emplace_back();
          for (const nlohmann::json& point : points)
            stroke.emplace_back(point.at(0).get<double>(), point.at(1).get<double>());
        }
        if (!bounds(figure).empty()) recordings[shape.key()].push_back(std::move(figure));
      }
    }
  } catch (const nlohmann::json::exception& error) {
    throw UsageError(file.string() + " is not a file of strokes (see docs/simulator.md): " + error.what());
  }
  return recordings;
}

}  // namespace formtally::specimen
