#include <glm/glm.hpp>
#include <glm/gtc/matrix_transform.hpp>

int main() {
  const glm::mat4 move = glm::translate(glm::mat4(1), glm::vec3(1, 2, 3));
  return move * glm::vec4(1, 1, 1, 1) != glm::vec4(2, 3, 4, 1);
}
