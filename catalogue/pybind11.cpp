// Uses the system: Python
#include <pybind11/embed.h>

PYBIND11_EMBEDDED_MODULE(sums, module) {
  module.def("add", [](int a, int b) { return a + b; });
}

int main() {
  pybind11::scoped_interpreter python;
  return pybind11::eval("__import__('sums').add(40, 2)").cast<int>() != 42;
}
