#pragma once

#include <tiffio.h>

#include <string>
#include <string_view>

#include "intake/decoder/source.h"

namespace formtally {

// libtiff, open on a Source, with its complaints kept instead of printed.
class TiffReader {
 public:
  // `header` is read in place of the source's first bytes. Throws BadFile.
  TiffReader(const Source& source, std::string_view header);
  TiffReader(const TiffReader&) = delete;
  TiffReader& operator=(const TiffReader&) = delete;
  ~TiffReader() { TIFFClose(tiff_); }

  TIFF* get() const { return tiff_; }

  template <typename Value>
  Value field(uint32_t tag, Value fallback = {}) const {
    TIFFGetField(tiff_, tag, &fallback);
    return fallback;
  }

  // Throws BadFile unless the call `succeeded` and libtiff has made up no pixels to get through it.
  void check(bool succeeded) const;

 private:
  static tmsize_t read(thandle_t self, void* destination, tmsize_t count);
  static toff_t seek(thandle_t self, toff_t offset, int whence);
  static int on_error(TIFF*, void* self, const char* module, const char* format, va_list values);
  static int on_warning(TIFF*, void* self, const char* module, const char* format, va_list values);

  const Source& source_;
  std::string_view header_;
  uint64_t position_ = 0;
  bool ran_out_ = false;
  std::string complaint_;
  TIFF* tiff_ = nullptr;
};

}  // namespace formtally
