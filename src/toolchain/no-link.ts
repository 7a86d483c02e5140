/** A shell pattern for the arguments with which a compiler doesn't link. */
export const NO_LINK = '-c|-E|-S|-M|-MM|-r|-V|-fsyntax-only|--version|--help|-dump*|-print*|--print*|*-header';
