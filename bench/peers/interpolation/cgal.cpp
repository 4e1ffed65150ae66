// cgal FILE SITES POINTS. The file holds the sites, their values, the points and our results there, as doubles.
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>
#include <CGAL/natural_neighbor_coordinates_2.h>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Structure = CGAL::Triangulation_data_structure_2<CGAL::Triangulation_vertex_base_with_info_2<double, Kernel>>;
using Delaunay = CGAL::Delaunay_triangulation_2<Kernel, Structure>;
using Weight = std::pair<Delaunay::Vertex_handle, double>;

static double milliseconds() {
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

int main(int, char** arguments) {
  const size_t siteCount = std::stoul(arguments[2]), pointCount = std::stoul(arguments[3]);
  std::vector<double> data(3 * (siteCount + pointCount)), results(pointCount);
  std::ifstream(arguments[1], std::ios::binary).read(reinterpret_cast<char*>(data.data()), 8 * data.size());
  const double *values = &data[2 * siteCount], *points = values + siteCount, *expected = points + 2 * pointCount;

  double start = milliseconds();
  std::vector<std::pair<Kernel::Point_2, double>> sites;
  for (size_t i = 0; i < siteCount; i++) sites.emplace_back(Kernel::Point_2(data[2 * i], data[2 * i + 1]), values[i]);
  const Delaunay delaunay(sites.begin(), sites.end());
  const double setUp = milliseconds() - start;

  // Vertex handles carry the values, which spares a map, and each walk starts at the last point's triangle.
  double evaluate = 1e300, difference = 0;
  std::vector<Weight> weights;
  for (int round = 0; round < 3; round++) {
    start = milliseconds();
    Delaunay::Face_handle hint;
    for (size_t i = 0; i < pointCount; i++) {
      const Kernel::Point_2 point(points[2 * i], points[2 * i + 1]);
      hint = delaunay.inexact_locate(point, hint);
      weights.clear();
      const auto found =
          CGAL::natural_neighbor_coordinates_2(delaunay, point, std::back_inserter(weights), CGAL::Identity<Weight>(), hint);
      double sum = 0;
      for (const auto& [vertex, weight] : weights) sum += weight * vertex->info();
      results[i] = sum / found.second;
    }
    evaluate = std::min(evaluate, milliseconds() - start);
  }
  for (size_t i = 0; i < pointCount; i++) difference = std::max(difference, std::abs(results[i] - expected[i]));
  std::printf("{\"setUp\": %g, \"evaluate\": %g, \"difference\": %g}\n", setUp, evaluate, difference);
}
