source: { repository: 'http://127.0.0.1:1/top.git', tag: 'TOP-{version:_}' }
proven: { 2.1.0: { commit: 0123456789abcdef0123456789abcdef01234567 } }
patches: patches/fix.patch
project: { type: cmake, cmake-options: { SHARED: '{is_shared}' } }
features:
  usual: { default: true, switches: [USUAL, '!RARE'], dependencies: { base: { version: ^1, features: more } } }
  extra: { requires: usual, project: { post-build: echo on }, without: { project: { post-build: echo off } } }
cases:
  - { when: { platform: board, cross: true, version: '>=2' }, project: { post-build: echo board } }
