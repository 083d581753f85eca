#pragma once

#include <opencv2/core/types.hpp>
#include <optional>
#include <string>
#include <vector>

#include "intake/decoder/qpdf.h"

namespace formtally {

// Lenient ways to look at PDF objects, which may be missing or of any type.

// The value in a dictionary or a stream's dictionary, or null.
QPDFObjectHandle entry(QPDFObjectHandle object, const std::string& key);

// Whether the key refers to an object that is not in the file.
bool is_dead_link(QPDFObjectHandle object, const std::string& key);

// A page's own value, or the one that it inherits.
QPDFObjectHandle inherited(QPDFObjectHandle page, const std::string& key);

double number_or(QPDFObjectHandle object, double fallback);
bool is_true(QPDFObjectHandle object);

// The elements of an array, any other object alone, or nothing for null.
std::vector<QPDFObjectHandle> elements(QPDFObjectHandle object);

std::optional<cv::Rect2d> rectangle_of(QPDFObjectHandle array);

// A stream's bytes as stored, but decrypted. Throws BadFile.
std::string stored_bytes(QPDFObjectHandle stream);

// A stream's bytes with its first `filters` undone, or all of them. Throws BadFile.
std::string decoded_bytes(const QPDFObjectHandle& stream, std::optional<size_t> filters = {});

}  // namespace formtally
