#include "intake/decoder/tiff_reader.h"

#include <array>
#include <cstdio>

#include "intake/common/bad_file.h"
#include "intake/limits.h"

namespace formtally {

TiffReader::TiffReader(const Source& source, std::string_view header) : source_(source), header_(header) {
  TIFFOpenOptions* options = TIFFOpenOptionsAlloc();
  TIFFOpenOptionsSetMaxSingleMemAlloc(options, kMaxPictureBytes);
  TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, this);
  TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, this);
  tiff_ = TIFFClientOpenExt(
      "page", "rm", this, read, [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; }, seek,
      [](thandle_t) { return 0; },
      [](thandle_t self) -> toff_t { return static_cast<TiffReader*>(self)->source_.size(); }, nullptr,
      nullptr, options);
  TIFFOpenOptionsFree(options);
  if (tiff_ == nullptr) check(false);
  // What it got over while reading the tags did no harm to the pixels.
  complaint_.clear();
  ran_out_ = false;
}

void TiffReader::check(bool succeeded) const {
  if (succeeded && complaint_.empty()) return;
  if (ran_out_) throw cut_short("TIFF");
  throw damaged("TIFF", complaint_.empty() ? "its pixels cannot be decoded" : complaint_);
}

tmsize_t TiffReader::read(thandle_t self, void* destination, tmsize_t count) {
  auto& reader = *static_cast<TiffReader*>(self);
  const size_t got = reader.source_.read(reader.position_, destination, count);
  if (reader.position_ < reader.header_.size()) {
    reader.header_.copy(static_cast<char*>(destination), got, reader.position_);
  }
  reader.position_ += got;
  reader.ran_out_ |= got < static_cast<size_t>(count);
  return static_cast<tmsize_t>(got);
}

toff_t TiffReader::seek(thandle_t self, toff_t offset, int whence) {
  auto& reader = *static_cast<TiffReader*>(self);
  const uint64_t origin = whence == SEEK_CUR   ? reader.position_
                          : whence == SEEK_END ? reader.source_.size()
                                               : 0;
  return reader.position_ = origin + offset;
}

int TiffReader::on_error(TIFF*, void* self, const char*, const char* format, va_list values) {
  std::array<char, 200> text{};
  std::vsnprintf(text.data(), text.size(), format, values);
  std::string& complaint = static_cast<TiffReader*>(self)->complaint_;
  if (complaint.empty()) complaint = text.data();
  return 1;
}

// These decoders only warn when they fill in rows that they could not decode.
int TiffReader::on_warning(TIFF* tiff, void* self, const char* module, const char* format, va_list values) {
  const std::string_view name = module == nullptr ? "" : module;
  const bool invents =
      name.starts_with("Fax") || name == "JPEGLib" || name == "LibJpeg" || name == "PackBitsDecode";
  return invents ? on_error(tiff, self, module, format, values) : 1;
}

}  // namespace formtally
