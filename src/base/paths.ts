import path from 'node:path';

/** Whether the path is the folder or lies below it. */
export function isWithin(directory: string, file: string): boolean {
  const relative = path.relative(directory, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** Spells a path with forward slashes, as keys, patterns and generated files do on every system. */
export function withSlashes(file: string): string {
  return file.replaceAll(path.sep, '/');
}

/** Lists the folder and every folder above it, nearest first. */
export function ancestors(directory: string): string[] {
  const parent = path.dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestors(parent)];
}
