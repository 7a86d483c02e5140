description: A lock-free queue for many producers and many consumers
homepage: https://github.com/cameron314/concurrentqueue
license: (BSD-2-Clause OR BSL-1.0) AND Zlib
source:
  repository: https://github.com/cameron314/concurrentqueue.git
  tag: v{version}
  # Earlier versions install no CMake package.
  skip: '<1.0.4'
proven:
  1.0.4: { debian: trixie/concurrentqueue }
headers:
  - concurrentqueue.h
  - blockingconcurrentqueue.h
  - concurrentqueue/moodycamel/
  - moodycamel/concurrentqueue.h
  - moodycamel/blockingconcurrentqueue.h
linkages: []
header-only: true
cmake:
  package: concurrentqueue
  targets: [concurrentqueue::concurrentqueue]
  names: [unofficial-concurrentqueue]
  aliases:
    concurrentqueue: [concurrentqueue::concurrentqueue, needy::concurrentqueue]
    unofficial::concurrentqueue::concurrentqueue: [concurrentqueue::concurrentqueue, needy::concurrentqueue]
project:
  type: cmake
  # Programs that were written for the source tree include concurrentqueue.h with no folder.
  public-cflags:
    - -I{build_directory}/include/concurrentqueue
    - -I{build_directory}/include/concurrentqueue/moodycamel
