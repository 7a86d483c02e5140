/** The parts of a library's definition that tell what kind of files it installs. */
export interface Installs {
  project: { type?: string | undefined };
  isHeaderOnly: boolean;
}

export function isPrebuilt({ project }: Pick<Installs, 'project'>): boolean {
  return project.type === 'prebuilt';
}

/** Whether the compiler, the profile and the flag variables can change what a library installs, and so are in its key. */
export function usesCompiler(definition: Installs): boolean {
  return !definition.isHeaderOnly && !isPrebuilt(definition);
}

/** Whether a project has commands of its own. */
export function hasSteps({ project }: { project: object }): boolean {
  return Object.keys(project).some((key) => /^(post|pre)-|-steps$/.test(key));
}
