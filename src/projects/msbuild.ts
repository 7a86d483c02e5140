import path from 'node:path';
import { namesIn } from '../host/files.js';
import { installProducts } from './headers.js';
import type { ProjectType } from './project-type.js';

/** Builds a Visual Studio solution or project with MSBuild, and copies its output to the build directory. */
export const msbuild: ProjectType = {
  detect(root, options, _, kit) {
    const project = options['msbuild-project'] ?? namesIn(root).find((name) => /\.(sln|vcx?proj)$/.test(name));
    return project && kit.isMsvc ? `it has ${project}` : undefined;
  },
  tools: () => ['msbuild'],

  async install(build) {
    const { work, target } = build.setup;
    const output = path.join(work, 'out');
    const platform = /^(x86_64|amd64)$/.test(target.architecture)
      ? 'x64'
      : /^(arm64|aarch64)$/.test(target.architecture)
        ? 'ARM64'
        : 'Win32';
    const properties = {
      Configuration: 'Release',
      Platform: platform,
      OutDir: output + path.sep,
      ...build.options['msbuild-properties'],
    };
    const assignments = Object.entries(properties).map(([name, value]) => `/p:${name}=${build.expand(value)}`);
    const project = build.expandAll([build.options['msbuild-project'] ?? []].flat());
    await build.runParallel((jobs) => [
      'msbuild',
      `/maxcpucount:${jobs}`,
      '/nodeReuse:false',
      ...assignments,
      ...project,
    ]);
    installProducts(build, output, { lib: /\.lib$/i, bin: /\.(dll|exe)$/i });
  },
};
