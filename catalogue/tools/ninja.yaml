description: The Ninja build tool
homepage: https://ninja-build.org
library:
  conda:
    linux:x86_64: ['ninja={version}']
    linux:aarch64: ['ninja={version}']
    macos:arm64: ['ninja={version}']
    macos:x86_64: ['ninja={version}']
