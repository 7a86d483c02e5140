// Refreshes .generated/ after a change to a schema, without building dist/.
import path from 'node:path';
import { compileSchemas } from './schemas/compile-schemas.js';

process.chdir(path.dirname(import.meta.dirname));
compileSchemas();
