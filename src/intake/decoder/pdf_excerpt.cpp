// qpdf's own page copying reads every page of the file first, and needs an undamaged page tree.
#include "intake/decoder/pdf_excerpt.h"

#include <fmt/core.h>

#include <map>
#include <vector>

#include "intake/common/bad_file.h"
#include "intake/decoder/pdf_image.h"
#include "intake/decoder/pdf_objects.h"

namespace formtally {
namespace {

// The renderer stands in for a broken font or colour profile, but not for a broken drawing.
std::string unpacked_bytes(const QPDFObjectHandle& stream) {
  try {
    return decoded_bytes(stream);
  } catch (const BadFile&) {
    if (!entry(stream, "/BBox").isNull()) throw;
    return {};
  }
}

class Excerpt {
 public:
  // The first three objects are written by the caller.
  static constexpr int kFirstCopied = 4;

  // The object as PDF text, with what it refers to queued for copying.
  std::string text_of(QPDFObjectHandle object) {
    if (object.isDictionaryOfType("/Page") || object.isDictionaryOfType("/Pages")) return "null";
    if (!object.isIndirect() || object.isScalar()) return value_of(object);
    const auto [place, added] = numbers_.emplace(object.getObjGen(), kFirstCopied + queue_.size());
    if (added) queue_.push_back(object);
    return fmt::format("{} 0 R", place->second);
  }

  std::string pair(const std::string& key, QPDFObjectHandle value) {
    if (value.isNull()) return {};
    return QPDFObjectHandle::newName(key).unparse() + ' ' + text_of(value) + '\n';
  }

  std::string finish(std::vector<std::string> objects) {
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows meanwhile.
    for (size_t i = 0; i < queue_.size(); ++i) {
      QPDFObjectHandle object = queue_[i];
      objects.push_back(object.isStream() ? stream_of(object) : value_of(object));
    }
    std::string pdf = "%PDF-1.7\n";
    std::string table = fmt::format("xref\n0 {}\n0000000000 65535 f \n", objects.size() + 1);
    for (size_t i = 0; i < objects.size(); ++i) {
      table += fmt::format("{:010} 00000 n \n", pdf.size());
      pdf += fmt::format("{} 0 obj\n", i + 1) + objects[i] + "\nendobj\n";
    }
    return pdf + table +
           fmt::format("trailer\n<< /Size {} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", objects.size() + 1,
                       pdf.size());
  }

 private:
  std::string value_of(QPDFObjectHandle object) {
    if (object.isDictionary()) return "<<" + pairs_of(object) + ">>";
    if (!object.isArray()) return object.unparseResolved();
    std::string text = "[";
    for (const QPDFObjectHandle& element : object.getArrayAsVector()) text += text_of(element) + ' ';
    return text + ']';
  }

  std::string pairs_of(QPDFObjectHandle dictionary, bool unpacked = false) {
    // These draw nothing, and lead to other pages or change as the file grows.
    static const std::set<std::string> kLeftOut{"/Length",    "/Kids",         "/Fields",       "/XFA",
                                                "/A",         "/AA",           "/Dest",         "/Metadata",
                                                "/PieceInfo", "/StructParent", "/StructParents"};
    std::string text;
    for (const std::string& key : dictionary.getKeys()) {
      // In a list of resources or of a check box's states, any word is just a name.
      const bool is_name = dictionary.getKey(key).isStream() && key != "/Metadata";
      if ((kLeftOut.contains(key) && !is_name) || (unpacked && (key == "/Filter" || key == "/DecodeParms")))
        continue;
      text += pair(key, dictionary.getKey(key));
    }
    return text;
  }

  std::string stream_of(QPDFObjectHandle stream) {
    // All but coded images is unpacked, because a program that adds pages may pack the old ones anew.
    const bool image = entry(stream, "/Subtype").isNameAndEquals("/Image");
    std::optional<std::string> unpacked = image ? check_pdf_image(stream) : unpacked_bytes(stream);
    const std::string entries = pairs_of(stream.getDict(), unpacked.has_value());
    const std::string bytes = unpacked ? std::move(*unpacked) : stored_bytes(stream);
    return fmt::format("<<{}/Length {}>>\nstream\n{}\nendstream", entries, bytes.size(), bytes);
  }

  std::map<QPDFObjGen, size_t> numbers_;
  std::vector<QPDFObjectHandle> queue_;
};

// Some writers give all pages one list of resources, which holds every scan in the file.
std::string used_resources(Excerpt& excerpt, const QPDFObjectHandle& resources,
                           const std::set<std::string>& names) {
  std::string text;
  for (const char* kind :
       {"/ColorSpace", "/ExtGState", "/Font", "/Pattern", "/Properties", "/Shading", "/XObject"}) {
    const QPDFObjectHandle all = entry(resources, kind);
    text += fmt::format("{} <<", kind);
    for (const std::string& name : names) text += excerpt.pair(name, entry(all, name));
    text += ">>\n";
  }
  return text;
}

}  // namespace

std::string excerpt_page(const QPDFObjectHandle& page, const QPDFObjectHandle& catalog,
                         const std::set<std::string>& names) {
  Excerpt excerpt;
  std::string own = "<< /Type /Page /Parent 2 0 R\n";
  for (const char* key : {"/MediaBox", "/CropBox", "/Rotate"}) own += excerpt.pair(key, inherited(page, key));
  for (const char* key : {"/Contents", "/Annots", "/Group"}) own += excerpt.pair(key, entry(page, key));
  own += "/Resources <<" + used_resources(excerpt, inherited(page, "/Resources"), names) + ">> >>";

  std::string root = "<< /Type /Catalog /Pages 2 0 R\n";
  root += excerpt.pair("/OCProperties", entry(catalog, "/OCProperties"));
  if (QPDFObjectHandle form = entry(catalog, "/AcroForm"); form.isDictionary()) {
    root += "/AcroForm << /Fields []\n";
    for (const char* key : {"/DA", "/DR", "/NeedAppearances"}) root += excerpt.pair(key, entry(form, key));
    root += ">>";
  }
  return excerpt.finish({root + ">>", "<< /Type /Pages /Kids [3 0 R] /Count 1 >>", own});
}

}  // namespace formtally
