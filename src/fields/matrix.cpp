#include "fields/matrix.h"

#include <algorithm>
#include <array>

#include "align/vector_code.h"

namespace formtally {

// Blocks of 6 x 16 sums stay in AVX2's registers.
FORMTALLY_VECTOR_CODE void add_product(const StridedMatrix& a, const StridedMatrix& b, float* sum,
                                       ptrdiff_t sum_row_step) {
  using Eight = float __attribute__((vector_size(32), aligned(4), may_alias));
  constexpr int kBlockRows = 6;
  for (int column = 0; column < b.columns; column += kMatrixLanes) {
    for (int top = 0; top < a.rows; top += kBlockRows) {
      std::array<const float*, kBlockRows> rows;
      for (int i = 0; i < kBlockRows; ++i) rows[i] = a.data + std::min(top + i, a.rows - 1) * a.row_step;
      Eight block[kBlockRows][2] = {};
      for (int k = 0; k < a.columns; ++k) {
        const auto* factors = reinterpret_cast<const Eight*>(b.data + k * b.row_step + column);
        const Eight left = factors[0];
        const Eight right = factors[1];
#pragma GCC unroll 6
        for (int i = 0; i < kBlockRows; ++i) {
          block[i][0] += rows[i][k * a.column_step] * left;
          block[i][1] += rows[i][k * a.column_step] * right;
        }
      }
#pragma GCC unroll 6
      for (int i = 0; i < kBlockRows; ++i) {
        if (top + i >= a.rows) break;
        auto* out = reinterpret_cast<Eight*>(sum + (top + i) * sum_row_step + column);
        out[0] += block[i][0];
        out[1] += block[i][1];
      }
    }
  }
}

}  // namespace formtally
