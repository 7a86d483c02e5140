#!/usr/bin/env node
import { shortcutMode } from '../../config/shortcut-mode.js';
import { processVariables } from '../../host/variables.js';
import { identifyCall } from '../../shortcuts/identify-call.js';
import { findRecordedRun, replayRun } from '../../shortcuts/replay-run.js';
import { loadChunk } from './load-chunk.js';

// The entry point of `needy`. If a recorded answer to this call is still valid, it is replayed and no other code loads.
const id = identifyCall(PACK);
const recorded = findRecordedRun(id);
if (recorded && shortcutMode(processVariables()) === 'on') replayRun(recorded);
else void loadChunk<typeof import('../main.js')>(FIRST_CHUNK, PACK).main(id, recorded);
