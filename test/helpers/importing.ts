import { load } from 'js-yaml';
import { expect } from 'vitest';
import { renderTemplate } from '../../src/needs/render-template.js';
import { newMachine } from './sandbox.js';

export const CATALOGUES = 'catalogues: [./recipes]\n';

function recipe(name, more = {}) {
  const source = { repository: `https://github.com/acme/${name}.git`, tag: 'v{version}' };
  return { [`recipes/${name}.yaml`]: { source, proven: { '1.2.0': {} }, project: { type: 'cmake' }, ...more } };
}

/** Made-up libraries, so that the tests don't change when the built-in catalogue does. */
const RECIPES = {
  ...recipe('quill-pen', {
    'other-names': 'pen',
    vcpkg: 'quillpen',
    conan: 'quill_pen',
    cmake: { package: 'QuillPen' },
  }),
  ...recipe('squeeze', { 'other-names': 'libsqueeze' }),
  ...recipe('checker', { 'test-only': true }),
  ...recipe('mocker'),
  ...recipe('courier', {
    conan: 'libcourier',
    dependencies: { squeeze: '*' },
    project: { type: 'cmake', 'cmake-options': { COURIER_EXAMPLES: false } },
    features: {
      tls: { default: true, vcpkg: 'secure', conan: 'with_tls=own', switches: 'COURIER_TLS' },
      cookies: { default: true, conan: '!no_cookies', switches: '!NO_COOKIES' },
      http2: { conan: 'with_http2' },
    },
  }),
  ...recipe('kit', {
    vcpkg: ['kit', 'kit-*'],
    features: {
      files: { vcpkg: 'port:kit-files', cmake: { components: 'files' } },
      threads: { vcpkg: 'port:kit-threads', cmake: { targets: 'Kit::threads' } },
      sound: { cmake: { components: 'sound', targets: 'Kit::sound' } },
    },
  }),
};

/** A project with the made-up catalogue. */
export function projectWith(files, machine = newMachine()) {
  return machine.folder('app', { 'needs.yaml': CATALOGUES, ...RECIPES, ...files });
}

/** Imports, and returns the report with ways to read the needs file and the notes. */
export async function imported(project, args = '', environment = {}) {
  const report = await project.json(`import ${args}`.trim(), environment);
  const lines = (notes) => notes.map(({ place, name, reason }) => `${place}: ${name}: ${reason}`);
  const on = (os = 'linux', variables = {}) =>
    load(renderTemplate(project.read('needs.yaml'), 'needs.yaml', { os, architecture: 'x86_64', ...variables }));
  return { report, on, ...on(), lost: lines(report['not-carried-over']), assumed: lines(report.assumptions) };
}

/** Matches a list of texts, each against its own pattern. */
export const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
