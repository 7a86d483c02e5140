import { testProvider } from '../helpers/provider-tests.ts';

testProvider('cmake');
