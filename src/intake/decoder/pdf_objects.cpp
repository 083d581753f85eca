#include "intake/decoder/pdf_objects.h"

#include <qpdf/Pl_String.hh>

#include "intake/common/bad_file.h"

namespace formtally {

QPDFObjectHandle entry(QPDFObjectHandle object, const std::string& key) {
  if (object.isStream()) object = object.getDict();
  return object.isDictionary() && object.hasKey(key) ? object.getKey(key) : QPDFObjectHandle::newNull();
}

bool is_dead_link(QPDFObjectHandle object, const std::string& key) {
  if (object.isStream()) object = object.getDict();
  return object.isDictionary() && object.getKey(key).isIndirect() && object.getKey(key).isNull();
}

QPDFObjectHandle inherited(QPDFObjectHandle page, const std::string& key) {
  constexpr int kDeepestTree = 64;
  for (int depth = 0; depth < kDeepestTree && page.isDictionary() && !page.hasKey(key); ++depth) {
    page = entry(page, "/Parent");
  }
  return entry(page, key);
}

double number_or(QPDFObjectHandle object, double fallback) {
  return object.isNumber() ? object.getNumericValue() : fallback;
}

bool is_true(QPDFObjectHandle object) { return object.isBool() && object.getBoolValue(); }

std::vector<QPDFObjectHandle> elements(QPDFObjectHandle object) {
  if (object.isArray()) return object.getArrayAsVector();
  if (object.isNull()) return {};
  return {object};
}

std::optional<cv::Rect2d> rectangle_of(QPDFObjectHandle array) {
  if (!array.isRectangle()) return {};
  const QPDFObjectHandle::Rectangle box = array.getArrayAsRectangle();
  return cv::Rect2d(cv::Point2d(box.llx, box.lly), cv::Point2d(box.urx, box.ury));
}

std::string stored_bytes(QPDFObjectHandle stream) {
  if (!stream.isStream()) throw damaged("PDF", "part of this page is missing from the file");
  std::string bytes;
  Pl_String sink("stream", nullptr, bytes);
  const bool read = stream.pipeStreamData(&sink, nullptr, 0, qpdf_dl_none, true);
  // qpdf takes a stream whose end it cannot find for an empty one. Encryption adds up to 32 bytes.
  if (!read || (bytes.empty() && number_or(entry(stream, "/Length"), 33) > 32)) throw cut_short("PDF");
  return bytes;
}

std::string decoded_bytes(const QPDFObjectHandle& stream, std::optional<size_t> filters) {
  std::string stored = stored_bytes(stream);
  std::vector<QPDFObjectHandle> names = elements(entry(stream, "/Filter"));
  std::vector<QPDFObjectHandle> settings = elements(entry(stream, "/DecodeParms"));
  names.resize(std::min(filters.value_or(names.size()), names.size()));
  if (names.empty() || stored.empty()) return stored;

  // A scratch file lets qpdf undo just these filters, and keeps the result out of the real one's memory.
  QPDF scratch;
  scratch.emptyPDF();
  scratch.setSuppressWarnings(true);
  settings.resize(names.size(), QPDFObjectHandle::newNull());
  const auto copied = [](std::vector<QPDFObjectHandle>& objects) {
    std::string text;
    for (QPDFObjectHandle& object : objects) {
      QPDFObjectHandle direct = object.shallowCopy();
      direct.makeDirect();
      text += direct.unparse() + ' ';
    }
    return QPDFObjectHandle::parse('[' + text + ']');
  };
  QPDFObjectHandle copy = QPDFObjectHandle::newStream(&scratch);
  copy.replaceStreamData(stored, copied(names), copied(settings));
  std::string bytes;
  Pl_String sink("stream", nullptr, bytes);
  bool decoded = false;
  try {
    if (!copy.pipeStreamData(&sink, &decoded, 0, qpdf_dl_specialized, true)) decoded = false;
  } catch (const std::runtime_error&) {
    decoded = false;
  }
  if (!decoded) throw damaged("PDF", "part of this page cannot be unpacked");
  return bytes;
}

}  // namespace formtally
