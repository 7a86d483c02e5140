import fs from 'node:fs';
import path from 'node:path';
import { describe } from 'vitest';
import { describeFull, NEWER_TOOLS } from '../helpers/full.ts';
import { testProvider } from '../helpers/provider-tests.ts';

describeFull('the dependency provider', () => {
  describe.skipIf(!fs.existsSync(NEWER_TOOLS))('with CMake 4', () => testProvider(path.join(NEWER_TOOLS, 'cmake')));
});
