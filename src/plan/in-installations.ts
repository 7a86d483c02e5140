import { escapeRegExp } from '../base/replace-path.js';
import type { ProjectOptions } from '../needs/definitions.js';
import type { Layout } from '../needs/layout.js';

/** A regular expression for the ways in which a definition can spell the workspace. */
export function workspacePattern({ workspace, root }: Layout): string {
  return `(?:${escapeRegExp(workspace)}|(?:${escapeRegExp(root)}|\\{needs_file_directory\\})/needs)`;
}

/**
 * A definition names build directories as `release` has them, and its key holds them so, whatever the profile. This
 * returns the project's keys for the build itself, with those paths leading into the profile's own installations.
 */
export function inInstallations(project: ProjectOptions, layout: Layout, installations: string): ProjectOptions {
  if (installations === layout.workspace) return project;
  const starts = `(?:${workspacePattern(layout)}|(?<![\\w./}])(?:\\.\\./)+\\.\\.(?:/needs)?)`;
  const builds = new RegExp(`${starts}(?=/\\w[\\w.+-]*/build/)`, 'g');
  // Sources are shared by all profiles, so a path that climbs to one from the build directory would miss it.
  const sources = /\{build_directory\}(?:\/\.\.){4}(?=\/\w[\w.+-]*\/source\b)/g;
  // The paths go in as a field where they can, since a field's value is escaped for the shell.
  const below = installations.slice(layout.workspace.length);
  const moved = (start: string): string => (start.startsWith('..') ? `{needs_file_directory}/needs` : start) + below;
  return mapStrings(project, (text) => text.replace(builds, moved).replace(sources, '{needs_file_directory}/needs'));
}

/** The project's keys with a change made to every string in them. */
export function mapStrings(project: ProjectOptions, change: (text: string) => string): ProjectOptions {
  return JSON.parse(JSON.stringify(project), (_, value: unknown) =>
    typeof value === 'string' ? change(value) : value,
  ) as ProjectOptions;
}
