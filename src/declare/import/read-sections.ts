import { readManifestText, unreadable } from './read-manifest-text.js';

export interface Line {
  text: string;
  place: string;
  isIndented: boolean;
}

export interface Section {
  name: string;
  place: string;
  lines: Line[];
}

/** Reads a file of `[sections]`, such as conanfile.txt, a wrap or .gitmodules, without its comments and blank lines. */
export function readSections(file: string, label: string): Section[] {
  const sections: Section[] = [];
  for (const [index, whole] of readManifestText(file, label).split('\n').entries()) {
    const [text, place] = [whole.replace(/(^|\s)#.*|^\s*;.*/, '').trim(), `${label}:${index + 1}`];
    const name = /^\[(.+)\]$/.exec(text)?.[1];
    if (text === '') continue;
    if (name) sections.push({ name: name.trim(), place, lines: [] });
    else if (text.startsWith('[')) throw unreadable(place, "a section's name is not closed", 'end the line with ]');
    else if (sections.length === 0) throw unreadable(place, 'this line is in no section', 'put a [section] above it');
    else sections.at(-1)!.lines.push({ text, place, isIndented: /^\s/.test(whole) });
  }
  return sections;
}

/** Reads a section's `key = value` lines. An indented line without a key continues the value above it. */
export function settingsOf({ lines }: Section): Map<string, Line> {
  const settings = new Map<string, Line>();
  let last: Line | undefined;
  for (const line of lines) {
    const [, key, text = ''] = /^([\w.+-]+)\s*[=:]\s*(.*)$/.exec(line.text) ?? [];
    if (key) settings.set(key.toLowerCase(), (last = { ...line, text }));
    else if (last && line.isIndented) last.text += ` ${line.text}`;
    else throw unreadable(line.place, `"${line.text}" is not a setting`, 'write KEY = VALUE');
  }
  return settings;
}
