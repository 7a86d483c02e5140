import fs from 'node:fs';
import path from 'node:path';

/** Code that a package carries inside itself, often as WebAssembly, and that its own licence file doesn't mention. */
const CARRIED = {
  wasmoon: [
    { name: 'Lua 5.4', license: 'MIT', holder: 'Lua.org, PUC-Rio' },
    { name: "Emscripten's runtime", license: 'MIT', holder: 'the Emscripten authors' },
    { name: 'musl', license: 'MIT', holder: 'Rich Felker, et al.' },
  ],
  'xz-decompress': [
    { name: 'xzwasm', license: 'MIT', holder: 'Steve Sanderson' },
    { name: 'walloc', license: 'MIT', holder: '2020 Igalia, S.L.' },
  ],
  'minijinja-js': [
    {
      name: "Rust's standard library, and crates such as serde_json and wasm-bindgen",
      license: 'Apache-2.0',
      holder: 'their authors',
    },
  ],
};

/** The holders of packages that have neither a licence file nor an author. */
const HOLDERS = { '@redis/client': '2022-2023, Redis, Inc., and the Node Redis contributors' };

/** Writes the copyright notice and the licence of every package that one of the bundle's input files belongs to. */
export function writeNotices(inputs, output) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const packages = [...folders].sort().map(readPackage);
  const termsOf = standardTerms(packages);

  const standardNotice = (name, license, holder) => {
    if (!termsOf[license] || !holder)
      throw new Error(`${name} has no licence file; add its holder and its terms to scripts/write-notices.js`);
    return `Copyright (c) ${holder}\n\n${termsOf[license]}`;
  };
  const sections = packages.flatMap(({ name, version, license, author, text }) => [
    `== ${name} ${version} (${license})\n\n${text || standardNotice(name, license, HOLDERS[name] ?? author?.name ?? author)}`,
    ...(CARRIED[name] ?? []).map(
      (inner) =>
        `== ${inner.name}, inside ${name} (${inner.license})\n\n${standardNotice(inner.name, inner.license, inner.holder)}`,
    ),
  ]);
  fs.writeFileSync(output, sections.join('\n'));
}

function readPackage(folder) {
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
  const files = fs.readdirSync(folder).filter((name) => /^(licen[cs]e|copying|notice)([-_.]|$)/i.test(name));
  return { ...JSON.parse(read('package.json')), text: files.sort().map(read).join('\n') };
}

/** A package without a licence file gets the standard terms, as Needy's own licence and other packages spell them. */
function standardTerms(packages) {
  const apache = /^\s*Apache License\s+Version 2\.0[^]*END OF TERMS AND CONDITIONS\n/m;
  return {
    MIT: /Permission is hereby granted[^]*/.exec(fs.readFileSync('LICENSE', 'utf8'))[0],
    'Apache-2.0': packages.map(({ text }) => apache.exec(text)?.[0]).find(Boolean),
  };
}
