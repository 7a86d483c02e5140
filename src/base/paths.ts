import path from 'node:path';

/** Whether the path is the folder or lies below it. */
export function isWithin(directory: string, file: string): boolean {
  const relative = path.relative(directory, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** A path as keys, patterns and generated files spell it on every system. */
export function withSlashes(file: string): string {
  return file.replaceAll(path.sep, '/');
}

/** The folder, then each one above it. */
export function ancestors(directory: string): string[] {
  const parent = path.dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestors(parent)];
}
