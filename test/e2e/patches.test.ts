import { expect, test } from 'vitest';
import { INSTALL, newMachine, scripted } from '../helpers/sandbox.ts';

const HEAD = '--- a/a.h\n+++ b/a.h\n';
const patched = (source, patch) =>
  newMachine().project('a', { lib: scripted(INSTALL, { patches: 'p' }) }, { 'src/a.h': source, p: HEAD + patch });

test.each([
  ['the newline of a context line', 'a\nb\n', '@@ -1,2 +1,2 @@\n-a\n+A\n b'],
  ['the newline of an added line', 'b\na\n', '@@ -1,2 +1,2 @@\n b\n-a\n+A'],
  ['a blank context line', 'a\nb\n\nc\n', '@@ -1,3 +1,3 @@\n-a\n+A\n b\n'],
  ['three blank lines and a newline', 'a\n\n\n\nc\n', '@@ -1,4 +1,4 @@\n-a\n+A'],
  ['a blank line of a CRLF file', 'a\r\nb\r\n\r\nc\r\n', '@@ -1,3 +1,3 @@\n-a\r\n+A\r\n b'],
  ['the newline of a remark', 'a', '@@ -1 +1 @@\n-a\n\\ No newline at end of file\n+A\n\\ No newline at end of file'],
])('a patch that lost %s at its end applies', async (_, source, patch) => {
  const project = patched(source, patch);
  await project.satisfy();
  expect(project.read(project.installed('lib', 'include/a.h'))).toBe(source.replace('a', 'A'));
});

test('a patch that lost a changed line is refused', async () => {
  const result = await patched('a\n\nc\n', '@@ -1,2 +1,3 @@\n-a\n+A\n').needy('satisfy');
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('does not apply') });
});
