catalogues: ./catalogue
toolchains:
  board: { architecture: fixed, cc: ./compiler, cxx: ./compiler }
libraries:
  top: { version: ^2, project: { cmake-options: { MINE: 1 } } }
  loose: { download: ./compiler, checksum: lock }
