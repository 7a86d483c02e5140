#include <nanoflann.hpp>

struct Cloud {
  double points[3][2] = {{0, 0}, {5, 5}, {9, 1}};
  size_t kdtree_get_point_count() const { return 3; }
  double kdtree_get_pt(size_t index, size_t axis) const { return points[index][axis]; }
  template <class Box> bool kdtree_get_bbox(Box &) const { return false; }
};

int main() {
  Cloud cloud;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 2> tree(2, cloud);
  const double query[2] = {7, 1};
  uint32_t nearest = 0;
  double squared_distance = 0;
  if (tree.knnSearch(query, 1, &nearest, &squared_distance) != 1) return 1;
  return nearest == 2 && squared_distance == 4 ? 0 : 2;
}
