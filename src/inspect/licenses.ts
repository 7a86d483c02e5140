import path from 'node:path';
import { toUtf8 } from '../documents/read-text.js';
import { licenseFilesIn } from '../generators/license-files.js';
import { readStart } from '../host/files.js';

/** How much of a licence file is searched: enough for any licence, but not for a long appendix of others' notices. */
const SEARCHED_BYTES = 1 << 16;
const BSD = 'redistribution and use in source and binary forms';

/** SPDX identifiers, each with the phrases that identify the licence. Within a family, the first match is taken. */
const FAMILIES: Record<string, string[]>[] = [
  { MIT: ['permission is hereby granted free of charge to any person obtaining a copy'] },
  { 'Apache-2.0': ['apache license version 2 0'] },
  { 'BSL-1.0': ['boost software license version 1 0'] },
  {
    'BSD-4-Clause': [BSD, 'all advertising materials mentioning'],
    'BSD-3-Clause': [BSD, 'to endorse or promote products'],
    'BSD-2-Clause': [BSD, 'redistributions in binary form must'],
  },
  {
    curl: ['distribute this software for any purpose with or without fee', 'noninfringement of third party rights'],
    ISC: ['distribute this software for any purpose with or without fee', 'provided that the above copyright notice'],
  },
  { Zlib: ['the origin of this software must not be misrepresented'] },
  { Unlicense: ['this is free and unencumbered software released into the public domain'] },
  { 'CC0-1.0': ['cc0 1 0 universal'] },
  {
    // The text of a GNU licence doesn't say whether later versions apply, so the identifiers don't either. These
    // licences mention each other by name, which is why they form one family.
    'MPL-2.0': ['mozilla public license version 2 0'],
    'AGPL-3.0': ['gnu affero general public license version 3 19 november 2007'],
    'LGPL-3.0': ['gnu lesser general public license version 3 29 june 2007'],
    'LGPL-2.1': ['gnu lesser general public license version 2 1 february 1999'],
    'GPL-3.0': ['gnu general public license version 3 29 june 2007'],
    'GPL-2.0': ['gnu general public license version 2 june 1991'],
  },
];

/**
 * Terms that restrict use, but that also quote or name an open licence. The open licence either applies only years
 * later, or is the base to which the terms add conditions, so it must not be reported for a file with these terms.
 */
const RESTRICTIONS = [
  'business source license',
  'functional source license',
  'fair core license',
  'commons clause',
  'server side public license',
  'elastic license',
  'polyform',
  'redis source available license',
  'shall be used for good not evil',
];

export type License = { id: string } | { name: string };

/**
 * Identifies the licences in the licence files at the top of a source. An unrecognised file is reported by its name.
 */
export function findLicenses(source: string): License[] {
  const found = licenseFilesIn(source).flatMap((name): License[] => {
    const text = toUtf8(readStart(path.join(source, name), SEARCHED_BYTES))
      .toString()
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, ' ');
    const ids = identifiersIn(text);
    return ids.length > 0 ? ids.map((id) => ({ id })) : [{ name: `See ${name}` }];
  });
  return [...new Map(found.map((license) => [JSON.stringify(license), license])).values()];
}

function identifiersIn(text: string): string[] {
  if (RESTRICTIONS.some((phrase) => text.includes(phrase)))
    return /business source license 1 1 .*\bchange date\b/.test(text) ? ['BUSL-1.1'] : [];
  return FAMILIES.flatMap(
    (family) => Object.keys(family).find((id) => family[id]!.every((phrase) => text.includes(phrase))) ?? [],
  );
}
