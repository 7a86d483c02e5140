import type { ProjectType } from './project-type.js';
import { runSteps } from './run-steps.js';

/** Builds a library by running its `build-steps`. */
export const custom: ProjectType = {
  detect: (_, options) => (options['build-steps'] ? 'build-steps are given' : 'no build system was found'),
  tools: () => [],
  install: (build) => runSteps(build, 'build-steps'),
};
