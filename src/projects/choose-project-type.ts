import { missingTool, type NeedyError } from '../base/errors.js';
import type { ProjectTypeName } from '../needs/definitions.js';
import { candidateTypes, foreignKeys, typesThatKnow } from '../needs/resolve-project.js';
import type { Build } from './build.js';
import type { ProjectType } from './project-type.js';

/** Loads each build system that the schema lists. The schema, not this table, gives the order of detection. */
const PROJECT_TYPES: Record<ProjectTypeName, () => Promise<ProjectType>> = {
  androidmk: async () => (await import('./androidmk.js')).androidmk,
  autotools: async () => (await import('./autotools.js')).autotools,
  cmake: async () => (await import('./cmake.js')).cmake,
  boostbuild: async () => (await import('./boostbuild.js')).boostbuild,
  make: async () => (await import('./make.js')).make,
  meson: async () => (await import('./meson.js')).meson,
  msbuild: async () => (await import('./msbuild.js')).msbuild,
  xcode: async () => (await import('./xcode.js')).xcode,
  prebuilt: async () => (await import('./prebuilt.js')).prebuilt,
  source: async () => (await import('./source.js')).source,
  custom: async () => (await import('./custom.js')).custom,
};

export interface Choice {
  type: ProjectType;
  /**
   * Set if an earlier project type matched but its tools are missing, so a machine with more tools would have chosen
   * differently.
   */
  passedOver: NeedyError | undefined;
}

/**
 * Chooses the build system or plugin that builds a library: the type that the needs file names, or else the first that
 * detects the source and has its tools.
 */
export async function chooseProjectType(build: Build): Promise<Choice> {
  const { root, definition, target, toolchain, context } = build.setup;
  const { options } = build;
  const explain = (message: string): void =>
    context.emit({ type: 'detail', message: `${definition.name}: ${message}` });
  let passedOver: NeedyError | undefined;

  for (const name of candidateTypes(options)) {
    // Plugins come after the build systems, and before the two types that take almost anything.
    const plugin =
      (options.plugin ?? name === 'source') &&
      !passedOver &&
      build.setup.plugins.size > 0 &&
      (await (await import('./plugin.js')).choosePlugin(build));
    if (plugin) {
      explain(
        `a project of type ${plugin}, because ${options.plugin ? 'the needs file says so' : 'that plugin detects it'}`,
      );
      return { type: (await import('./make-products.js')).pluginType(plugin), passedOver };
    }
    const type = await PROJECT_TYPES[name]();
    const reason = options.type ? 'the needs file says so' : type.detect(root, options, target, toolchain.kit);
    if (reason === undefined) {
      explain(`not a project of type ${name}: its files are not there`);
      continue;
    }
    const missing = type
      .tools(build)
      .map((names) => [names].flat())
      .find((names) => !build.findTool(...names));
    if (missing) {
      passedOver ??= missingTool(missing.at(-1)!, `build this ${name} project`);
      continue;
    }
    const [foreign] = foreignKeys(options, name);
    if (passedOver && (foreign !== undefined || (name === 'custom' && !options['build-steps']))) break;
    if (foreign !== undefined) {
      const hint = `it belongs to ${typesThatKnow(foreign).join(' and ')}, whose files are not in ${root}; set "root" or "type"`;
      throw definition.projectError(foreign, `is not a key of ${name} projects`, hint);
    }
    explain(`a project of type ${name}, because ${reason}`);
    return { type, passedOver };
  }
  throw passedOver!;
}
