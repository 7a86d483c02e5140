import fs from 'node:fs';
import { checksumOf } from './sandbox.ts';

/** Satisfies a library whose download is the machine's file "archive". By default its build does nothing. */
export async function unpackArchive(machine, project = { 'build-steps': [] }, more = {}) {
  const checksum = checksumOf(fs.readFileSync(machine.path('archive')));
  const checkout = machine.project('a', {
    lib: { download: `file://${machine.path('archive')}`, checksum, project, ...more },
  });
  return { checkout, source: checkout.path('needs/lib/source'), ...(await checkout.needy('satisfy')) };
}
