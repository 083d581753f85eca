#pragma once

// qpdf 11.3's JSON.hh, which we do not use, is not valid C++20 to clang, and so to clang-tidy and the fuzzer.
#ifdef __clang__
#include <functional>
#define JSON_HH
class JSON;
#endif

#include <qpdf/QPDF.hh>
#include <qpdf/QPDFObjectHandle.hh>
