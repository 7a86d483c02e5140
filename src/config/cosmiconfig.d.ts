import 'cosmiconfig/dist/ExplorerSync.js';

// cosmiconfig leaves this class out of its types and may change it, so package.json holds cosmiconfig at one version.
declare module 'cosmiconfig/dist/ExplorerSync.js' {
  export class ExplorerSync {
    constructor(options: object);
    load(file: string): { config: unknown } | null;
  }
}
