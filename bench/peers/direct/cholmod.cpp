// cholmod FILE default|amd
#include <string>
#include <suitesparse/cholmod.h>

#include "sample.h"

int main(int, char **arguments) {
  Sample sample(arguments[1]);
  cholmod_common common;
  cholmod_start(&common);
  if (std::string(arguments[2]) == "amd") {
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_AMD;
  }
  cholmod_sparse *matrix =
      cholmod_allocate_sparse(sample.rows, sample.rows, sample.values.size(), true, true, 1, CHOLMOD_REAL, &common);
  cholmod_dense *load = cholmod_zeros(sample.rows, 1, CHOLMOD_REAL, &common);
  matrix->p = sample.offsets.data();
  matrix->i = sample.indices.data();
  matrix->x = sample.values.data();
  load->x = sample.load.data();

  const double start = now();
  cholmod_factor *factor = cholmod_analyze(matrix, &common);
  const double analysed = now();
  cholmod_factorize(matrix, factor, &common);
  const double factored = now();
  cholmod_dense *x = cholmod_solve(CHOLMOD_A, factor, load, &common);
  sample.report(now() - start, factored - analysed, static_cast<double *>(x->x));
}
