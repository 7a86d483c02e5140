description: Runs graphs of tasks in parallel
homepage: https://taskflow.github.io
license: MIT
source:
  repository: https://github.com/taskflow/taskflow.git
  tag: v{version}
headers: [taskflow/]
linkages: []
cmake:
  package: Taskflow
  targets: [Taskflow::Taskflow]
  aliases: { Taskflow: Taskflow::Taskflow }
project:
  type: cmake
  cmake-options: { TF_BUILD_TESTS: false, TF_BUILD_EXAMPLES: false }
