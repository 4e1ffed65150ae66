// Reads the file that systems.ts writes, and reports as ours.ts does. The solution is all ones.
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <vector>

struct Sample {
  int rows;
  std::vector<double> values, load;
  std::vector<int> offsets, indices;

  explicit Sample(const char *path) {
    std::ifstream file(path, std::ios::binary);
    file.exceptions(std::ios::failbit);
    auto read = [&](auto &array, size_t count) {
      array.resize(count);
      file.read(reinterpret_cast<char *>(array.data()), count * sizeof array[0]);
    };
    std::vector<double> sizes, coordinates;
    read(sizes, 3);
    rows = sizes[0];
    read(values, sizes[1]);
    read(coordinates, rows * sizes[2]);
    read(offsets, rows + 1);
    read(indices, sizes[1]);
    load.resize(rows);
    for (int i = 0; i < rows; i++)
      for (int p = offsets[i]; p < offsets[i + 1]; p++) load[i] += values[p];
  }

  void report(double total, double factor, const double *x) const {
    double error = 0;
    for (int i = 0; i < rows; i++)
      if (!(std::abs(x[i] - 1) <= error)) error = std::abs(x[i] - 1);
    std::printf("{\"total\": %g, \"factor\": %g, \"error\": %g}\n", total, factor, error);
  }
};

inline double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}
