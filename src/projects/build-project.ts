import path from 'node:path';
import type { Build } from './build.js';
import { checkArchitecture } from './check-architecture.js';
import { chooseProjectType } from './choose-project-type.js';
import { installFolder } from './install-file.js';
import { mendDebugNames } from './mend-debug-names.js';
import { runSteps } from './run-steps.js';
import { settleLinkage } from './settle-linkage.js';
import { writePkgConfigFiles } from './write-pkg-config-files.js';

/** Builds and installs a prepared source. Returns why the result must not be shared, if there is a reason. */
export async function buildProject(build: Build, onConfigured: () => void): Promise<string | undefined> {
  const { prefix, definition, isConfigured, context } = build.setup;
  const { type, passedOver } = await chooseProjectType(build);
  if (passedOver) {
    const message = `${definition.name}: ${passedOver.message}, so another build system is used`;
    context.emit({ type: 'warning', message, hint: `${passedOver.hint}, or set "type"` });
  }
  build.appliesProfile = Boolean(type.appliesProfile) && !build.options['configure-steps'];
  for (const name of ['include', 'lib']) installFolder(path.join(prefix, name));

  if (!isConfigured && (build.options['configure-steps'] || type.configure)) {
    build.setup.onPhase('configuring');
    await (build.options['configure-steps'] ? runSteps(build, 'configure-steps') : type.configure?.(build));
  }
  if (!isConfigured && build.setup.isIncremental) await type.forgetObjects?.(build);
  onConfigured();
  build.setup.onPhase('building');
  await runSteps(build, 'pre-build');
  await type.install(build);
  await runSteps(build, 'post-build');
  checkArchitecture(build.setup);
  settleLinkage(build.setup);
  if (build.setup.choices.buildType !== 'release') mendDebugNames(prefix);
  await writePkgConfigFiles(build);
  return passedOver && 'its first choice of build system is not installed';
}
