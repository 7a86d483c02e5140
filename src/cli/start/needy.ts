#!/usr/bin/env node
import { shortcutMode } from '../../config/shortcut-mode.js';
import { processVariables } from '../../host/variables.js';
import { identifyCall } from '../../shortcuts/identify-call.js';
import { findRecordedRun, replayRun } from '../../shortcuts/replay-run.js';
import { loadChunk } from './load-chunk.js';

// The entry of `needy`. It loads nothing else if the last run's answer still holds.
const id = identifyCall(PACK);
const recorded = findRecordedRun(id);
if (recorded && shortcutMode(processVariables()) === 'on') replayRun(recorded);
else void loadChunk<typeof import('../main.js')>(FIRST_CHUNK, PACK).main(id, recorded);
