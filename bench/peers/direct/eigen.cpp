// eigen FILE
#include <eigen3/Eigen/SparseCholesky>

#include "sample.h"

int main(int, char **arguments) {
  using Matrix = Eigen::SparseMatrix<double>;
  Sample sample(arguments[1]);
  const Matrix matrix = Eigen::Map<Matrix>(sample.rows, sample.rows, sample.values.size(), sample.offsets.data(),
                                           sample.indices.data(), sample.values.data());
  Eigen::SimplicialLDLT<Matrix> solver;

  const double start = now();
  solver.analyzePattern(matrix);
  const double analysed = now();
  solver.factorize(matrix);
  const double factored = now();
  const Eigen::VectorXd x = solver.solve(Eigen::Map<Eigen::VectorXd>(sample.load.data(), sample.rows));
  sample.report(now() - start, factored - analysed, x.data());
}
