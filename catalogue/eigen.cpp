#include <Eigen/Core>
#include <Eigen/LU>

int main() {
  Eigen::Matrix2d matrix;
  matrix << 2, 1, 1, 3;
  const Eigen::Vector2d solution = matrix.inverse() * Eigen::Vector2d(4, 7);
  return !solution.isApprox(Eigen::Vector2d(1, 2));
}
