import { testGlobalIncludes } from '../helpers/global-includes-test.ts';

testGlobalIncludes(
  'in each configuration',
  "-G 'Ninja Multi-Config' '-DCMAKE_CONFIGURATION_TYPES=Debug;Release'",
  'build/Debug/app',
);
