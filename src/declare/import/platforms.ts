/** The systems that manifests tell apart, each with its processors and the values of the needs file's `os`. */
const SYSTEMS = {
  linux: { processors: ['x64', 'arm64', 'x86', 'arm'], spellings: ['linux'] },
  windows: { processors: ['x64', 'arm64', 'x86', 'arm'], spellings: ['windows'] },
  macos: { processors: ['x64', 'arm64'], spellings: ['macos'] },
  ios: { processors: ['x64', 'arm64'], spellings: ['ios', 'iossimulator', 'tvos', 'tvossimulator'] },
  android: { processors: ['x64', 'arm64', 'x86', 'arm'], spellings: ['android'] },
  emscripten: { processors: ['wasm32'], spellings: ['emscripten'] },
  freebsd: { processors: ['x64', 'arm64'], spellings: ['freebsd'] },
} as const;

/** The values of the needs file's `architecture` for each processor. */
const PROCESSORS = {
  x64: ['x86_64', 'amd64'],
  arm64: ['aarch64', 'arm64'],
  x86: ['x86', 'i386', 'i686'],
  arm: ['arm', 'armv7', 'armv7l'],
  wasm32: ['wasm32'],
};

export type System = keyof typeof SYSTEMS;
export type Processor = keyof typeof PROCESSORS;

export interface Platform {
  system: System;
  processor: Processor;
}

const SYSTEM_NAMES = Object.keys(SYSTEMS) as System[];

export const PLATFORMS: readonly Platform[] = SYSTEM_NAMES.flatMap((system) =>
  SYSTEMS[system].processors.map((processor) => ({ system, processor })),
);

/** Returns a Jinja expression that holds on just these platforms, or undefined if they are all that there are. */
export function conditionFor(platforms: Platform[]): string | undefined {
  if (platforms.length === PLATFORMS.length) return undefined;
  const processors = [...new Set(platforms.map(({ processor }) => processor))];
  if (PLATFORMS.filter(({ processor }) => processors.includes(processor)).length === platforms.length)
    return processors.join() === 'wasm32' ? systemTest(['emscripten']) : processorTest(processors);

  const groups = new Map<string, System[]>();
  for (const system of SYSTEM_NAMES) {
    const own = platforms.filter((each) => each.system === system).map(({ processor }) => processor);
    const test = own.length === SYSTEMS[system].processors.length ? '' : processorTest(own);
    if (own.length > 0) groups.set(test, [...(groups.get(test) ?? []), system]);
  }
  return [...groups].map(([test, systems]) => systemTest(systems) + (test && ` and ${test}`)).join(' or ');
}

// A test for most values names the few others, so that it also holds for a target that is in neither table.

function systemTest(systems: System[]): string {
  const isMost = systems.length > SYSTEM_NAMES.length / 2 + 1;
  const named = SYSTEM_NAMES.filter((system) => systems.includes(system) !== isMost);
  return membership(
    'os',
    named.flatMap((system) => SYSTEMS[system].spellings),
    isMost,
  );
}

function processorTest(processors: Processor[]): string {
  const all = Object.keys(PROCESSORS) as Processor[];
  const isMost = processors.length > all.length / 2;
  const named = all.filter((processor) => processors.includes(processor) !== isMost);
  return membership(
    'architecture',
    named.flatMap((processor) => PROCESSORS[processor]),
    isMost,
  );
}

function membership(variable: string, values: string[], isNegated: boolean): string {
  const quoted = values.map((value) => `'${value}'`).join(', ');
  if (values.length === 1) return `${variable} ${isNegated ? '!=' : '=='} ${quoted}`;
  return `${variable} ${isNegated ? 'not in' : 'in'} [${quoted}]`;
}
