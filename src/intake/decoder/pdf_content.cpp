#include "intake/decoder/pdf_content.h"

#include <algorithm>
#include <cstdlib>
#include <qpdf/BufferInputSource.hh>
#include <qpdf/QPDFTokenizer.hh>
#include <utility>

#include "intake/common/bad_file.h"
#include "intake/decoder/pdf_objects.h"

namespace formtally {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

cv::Matx33d matrix_of(const std::vector<double>& m) {
  return m.size() == 6 ? cv::Matx33d(m[0], m[2], m[4], m[1], m[3], m[5], 0, 0, 1) : cv::Matx33d::eye();
}

bool changes_look(const QPDFObjectHandle& state) {
  const auto differs = [&](const char* key, std::initializer_list<std::string_view> harmless) {
    QPDFObjectHandle value = entry(state, key);
    return !value.isNull() && !(value.isName() && is_among(value.getName(), harmless));
  };
  return number_or(entry(state, "/ca"), 1) < 1 || differs("/BM", {"/Normal", "/Compatible"}) ||
         differs("/SMask", {"/None"}) || differs("/TR", {"/Identity"}) ||
         differs("/TR2", {"/Identity", "/Default"});
}

// Follows just enough of the drawing instructions to tell whether a page shows one image and no more.
class ContentSurvey {
 public:
  explicit ContentSurvey(const cv::Rect2d& visible) : visible_(visible) {}

  void run(const std::string& instructions, const QPDFObjectHandle& resources, int depth = 0) {
    const auto input = std::make_shared<BufferInputSource>("", instructions);
    QPDFTokenizer tokenizer;
    tokenizer.allowEOF();
    Operands operands;
    while (true) {
      const QPDFTokenizer::Token token = tokenizer.readToken(input, "", true);
      const QPDFTokenizer::token_type_e type = token.getType();
      if (type == QPDFTokenizer::tt_eof) return;
      if (type == QPDFTokenizer::tt_integer || type == QPDFTokenizer::tt_real) {
        operands.numbers.push_back(std::strtod(token.getValue().c_str(), nullptr));
      } else if (type == QPDFTokenizer::tt_name) {
        operands.names.push_back(token.getValue());
        content.names.insert(token.getValue());
      } else if (type == QPDFTokenizer::tt_word) {
        if (token.getValue() == "ID") {
          char space = 0;
          input->read(&space, 1);
          tokenizer.expectInlineImage(input);
        }
        apply(token.getValue(), operands, resources, depth);
        operands = {};
      }
    }
  }

  PageContent content;

 private:
  struct Operands {
    std::vector<double> numbers;
    std::vector<std::string> names;
  };

  struct State {
    cv::Matx33d to_page = cv::Matx33d::eye();
    bool text_hidden = false;
    bool altered = false;
    bool fills_black = true;
  };

  void apply(const std::string& verb, const Operands& operands, const QPDFObjectHandle& resources,
             int depth) {
    constexpr double kInvisibleText = 3;
    const std::vector<double>& numbers = operands.numbers;
    const std::string name = operands.names.empty() ? "/" : operands.names.front();
    if (verb == "q") {
      saved_.push_back(state_);
    } else if (verb == "Q" && !saved_.empty()) {
      state_ = saved_.back();
      saved_.pop_back();
    } else if (verb == "cm") {
      state_.to_page = state_.to_page * matrix_of(numbers);
    } else if (verb == "Tr") {
      state_.text_hidden = numbers == std::vector{kInvisibleText};
      state_.altered |= !numbers.empty() && numbers[0] > kInvisibleText;  // It clips.
    } else if (is_among(verb, {"Tj", "TJ", "'", "\""})) {
      if (!state_.text_hidden) note_drawing();
    } else if (is_among(verb, {"g", "rg", "k", "sc", "scn", "cs"})) {
      state_.fills_black = (verb == "g" || verb == "rg") &&
                           std::all_of(numbers.begin(), numbers.end(), [](double n) { return n == 0; });
    } else if (verb == "gs") {
      state_.altered |= changes_look(entry(entry(resources, "/ExtGState"), name));
    } else if (verb == "BDC") {
      content.altered |= name == "/OC";
    } else if (verb == "Do") {
      place(entry(entry(resources, "/XObject"), name), resources, depth);
    } else {
      follow_path(verb, numbers);
    }
  }

  void follow_path(const std::string& verb, const std::vector<double>& numbers) {
    if (verb == "re" && numbers.size() == 4) {
      const bool whole =
          covers(bounds_of({numbers[0], numbers[1], numbers[2], numbers[3]}, state_.to_page), visible_);
      path_is_page_ = whole && path_parts_ == 0;
      ++path_parts_;
    } else if (verb == "m") {
      path_is_page_ = false;
      ++path_parts_;
    } else if (verb == "W" || verb == "W*") {
      state_.altered |= !path_is_page_;
    } else if (is_among(verb, {"n", "S", "s", "f", "F", "f*", "B", "B*", "b", "b*", "sh", "ID"})) {
      if (verb != "n") note_drawing();
      path_parts_ = 0;
    }
  }

  void note_drawing() { content.drawn_over = content.drawn_at_all = true; }

  void place(QPDFObjectHandle object, const QPDFObjectHandle& resources, int depth) {
    constexpr int kDeepestForms = 12;
    if (!object.isStream()) throw damaged("PDF", "a picture of this page is missing from the file");
    content.altered |= !entry(object, "/OC").isNull();
    if (entry(object, "/Subtype").isNameAndEquals("/Image")) {
      content.images.push_back({object, state_.to_page});
      content.altered |= state_.altered || (is_true(entry(object, "/ImageMask")) && !state_.fills_black);
      content.drawn_over = false;
      return;
    }
    // Forms that draw each other over and over are left to the renderer and its time limit.
    constexpr int kMostForms = 200;
    if (depth >= kDeepestForms || ++forms_seen_ > kMostForms) {
      content.altered = true;
      return;
    }
    const State outer = state_;
    std::vector<State> outer_saved = std::exchange(saved_, {});
    std::vector<double> matrix;
    for (const QPDFObjectHandle& element : elements(entry(object, "/Matrix")))
      matrix.push_back(number_or(element, 0));
    state_.to_page = state_.to_page * matrix_of(matrix);
    const std::optional<cv::Rect2d> box = rectangle_of(entry(object, "/BBox"));
    state_.altered |= box && !covers(bounds_of(*box, state_.to_page), visible_);
    QPDFObjectHandle own = entry(object, "/Resources");
    run(decoded_bytes(object), own.isDictionary() ? own : resources, depth + 1);
    state_ = outer;
    saved_ = std::move(outer_saved);
  }

  cv::Rect2d visible_;
  State state_;
  std::vector<State> saved_;
  int path_parts_ = 0;
  bool path_is_page_ = false;
  int forms_seen_ = 0;
};

}  // namespace

PageContent survey_content(const QPDFObjectHandle& page, const cv::Rect2d& visible) {
  std::string instructions;
  for (const QPDFObjectHandle& part : elements(entry(page, "/Contents")))
    instructions += decoded_bytes(part) + '\n';
  if (is_dead_link(page, "/Contents")) throw cut_short("PDF");
  ContentSurvey survey(visible);
  survey.run(instructions, inherited(page, "/Resources"));
  return std::move(survey.content);
}

cv::Rect2d bounds_of(const cv::Rect2d& box, const cv::Matx33d& transform) {
  const cv::Vec3d centre = transform * cv::Vec3d(box.x + box.width / 2, box.y + box.height / 2, 1);
  const double width = std::abs(transform(0, 0) * box.width) + std::abs(transform(0, 1) * box.height);
  const double height = std::abs(transform(1, 0) * box.width) + std::abs(transform(1, 1) * box.height);
  return {centre[0] - width / 2, centre[1] - height / 2, width, height};
}

bool covers(const cv::Rect2d& box, const cv::Rect2d& page) {
  const double slack = std::max(page.width, page.height) / 500;  // About half a millimetre.
  return box.x <= page.x + slack && box.y <= page.y + slack && box.br().x >= page.br().x - slack &&
         box.br().y >= page.br().y - slack;
}

}  // namespace formtally
