/** What a program or a shared library asks of the loader, in terms that all three formats share. */
export interface Binary {
  format: 'ELF' | 'Mach-O' | 'PE';
  kind: 'program' | 'library';
  /** The processors that it has code for, such as `x86_64`. Only a universal binary has several. */
  processors: string[];
  /** The name under which others ask for this library: its soname, or its install name on Apple's systems. */
  ownName: string | undefined;
  /** The libraries that it loads, spelled as they are in the file. */
  needed: string[];
  runPaths: string[];
  /** Whether the loader also searches its run paths on behalf of the libraries that it loads. */
  passesOnRunPaths: boolean;
}
