import { NeedyError } from '../../base/errors.js';
import { closest } from '../../base/suggest.js';
import { findLayout } from '../../needs/layout.js';
import { satisfy } from './satisfy.js';

/** The word that users of other package managers try first. There it may also declare a library, which `add` does here. */
export const install: typeof satisfy = {
  ...satisfy,
  usage: 'install [libraries...]',
  summary: 'the same as satisfy',
  help: 'To declare a library that the needs file lacks, run "needy add LIBRARY".',
  async run(invocation, args) {
    // A number may be the value of -j, and a wildcard is not a name to add.
    const names = args.filter((word) => !/^\d+$|[*?[]/.test(word));
    if (names.length > 0) {
      const declared: string[] = [];
      for (const target of findLayout(invocation.context.directory) ? await invocation.targets() : [])
        declared.push(...(await (await invocation.openCheckout()).needs(target)).libraries.keys());
      const missing = names.filter((name) => !declared.includes(name));
      if (missing.length > 0) {
        const similar = closest(missing[0]!, declared);
        const advice = `"needy add ${missing[0]}" declares it, and "needy satisfy" then installs it`;
        throw new NeedyError('usage', `the library "${missing[0]}" is not declared`, {
          hint: similar ? `did you mean "${similar}"? If not, ${advice}` : advice,
        });
      }
    }
    await satisfy.run!(invocation, args);
  },
};
