import { expect, test } from 'vitest';
import { smallRelease } from '../helpers/archives.ts';
import { serve } from '../helpers/http-server.ts';
import { checksumOf, INSTALL, newMachine } from '../helpers/sandbox.ts';

const release = await smallRelease();
const downloaded = (download, more = {}) => ({
  lib: { download, checksum: checksumOf(release), project: { 'build-steps': INSTALL }, ...more },
});
const basic = (login) => `Basic ${btoa(login)}`;
const loginsOf = (server) => server.requests.map(({ headers }) => headers.authorization);
const onlyFor = (login) => (request, response) =>
  request.headers.authorization === (login && basic(login)) ? response.end(release) : response.writeHead(401).end();
const withNetrc = (text) => newMachine().write({ 'home/.netrc': text });

test.each([
  ['machine other login x password y\nmachine 127.0.0.1\n  login me\n  password hunter2\n', '', 'me:hunter2'],
  [
    '# machine 127.0.0.1\nmacdef m\nmachine 127.0.0.1 password y\n\ndefault login me password hunter2',
    '',
    'me:hunter2',
  ],
  ['machine 127.0.0.1 login me password "hunter2 \\"#"', '', 'me:hunter2 "#'],
  ['machine 127.0.0.1 login x password y machine 127.0.0.1 login me password hunter2', 'me@', 'me:hunter2'],
  ['machine 127.0.0.1 login me password hunter2', 'me:own@', 'me:own'],
])('with the .netrc %j and the user "%s" in the URL, a download logs in as %s', async (netrc, user, login) => {
  const server = await serve({ '/a': onlyFor(login) });
  const project = withNetrc(netrc).project('a', downloaded(`http://${user}127.0.0.1:${server.port}/a`));
  const { stderr } = await project.ok('-v satisfy');
  expect(loginsOf(server)).toEqual([basic(login)]);
  expect([stderr, ...project.files().map((name) => project.read(name))].join()).not.toContain('hunter2');
});

test.each([
  ['', undefined],
  ['machine localhost login you password other', 'you:other'],
])('a redirect to another host gets only the login for that host (%j)', async (more, login) => {
  const second = await serve({ '/a': onlyFor(login) });
  const location = `http://localhost:${second.port}/a`;
  const first = await serve({ '/a': (_, response) => response.writeHead(302, { location }).end() });
  await withNetrc(`machine 127.0.0.1 login me password hunter2\n${more}`)
    .project('a', downloaded(`${first.url}/a`))
    .satisfy();
  expect([loginsOf(first), loginsOf(second)]).toEqual([[basic('me:hunter2')], [login && basic(login)]]);
});

test('a refused login does not stop a public download, and is named when a private one fails', async () => {
  const server = await serve({ '/public': onlyFor(undefined), '/private': onlyFor('me:right') });
  const machine = withNetrc('machine 127.0.0.1 login me password expired');
  const refused = await machine.project('a', downloaded(`${server.url}/private`)).needy('satisfy');
  expect(refused.stderr).toContain('status 401, also with the login for 127.0.0.1 in .netrc');
  expect(await machine.project('b', downloaded(`${server.url}/public`)).satisfy()).toEqual({ lib: 'built' });
});

test.each([
  [429, { 'retry-after': '4' }],
  [503, { 'retry-after': 'Mon, 01 Jan 2001 00:00:04 GMT', date: 'Mon, 01 Jan 2001 00:00:00 GMT' }],
])('after status %i with %j, a download waits and says so', async (status, headers) => {
  const times = [];
  const server = await serve((_, response) =>
    times.push(Date.now()) === 1 ? response.writeHead(status, headers).end() : response.end(release),
  );
  const { stderr } = await newMachine()
    .project('a', downloaded(`${server.url}/a`))
    .ok('satisfy');
  expect(stderr).toContain('Needy waits 4.0s');
  expect(times[1] - times[0]).toBeGreaterThan(3900);
});

test('a server that asks for a long pause is not asked again', async () => {
  const server = await serve((_, response) => response.writeHead(429, { 'retry-after': '3600' }).end());
  const { status, stderr } = await newMachine()
    .project('a', downloaded(`${server.url}/a`))
    .needy('satisfy');
  expect([status, server.requests.length, stderr]).toEqual([1, 1, expect.stringContaining('a pause of 1h 0m')]);
});
