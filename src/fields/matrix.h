#pragma once

#include <cstddef>

namespace formtally {

// Floats at any two strides, so that a transpose or a picture's overlapping patches need no copy.
struct StridedMatrix {
  const float* data = nullptr;
  int rows = 0;
  int columns = 0;
  ptrdiff_t row_step = 0;
  ptrdiff_t column_step = 1;
};

constexpr int kMatrixLanes = 16;

// sum += a * b. The columns of `b` are adjacent and a multiple of kMatrixLanes. Rows of `sum` may overlap.
// OpenCV's gemm is either slow or hands over to a BLAS with threads of its own.
void add_product(const StridedMatrix& a, const StridedMatrix& b, float* sum, ptrdiff_t sum_row_step);

}  // namespace formtally
