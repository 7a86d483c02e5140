#!/usr/bin/env node
import { shortcutMode } from '../../config/shortcut-mode.js';
import { processVariables } from '../../host/variables.js';
import { identifyCall } from '../../shortcuts/identify-call.js';
import { findRecordedCall, replayCall } from '../../shortcuts/replay-call.js';
import { loadChunk } from './load-chunk.js';

// The entry point of `needy-cc`. If this same call was answered before and none of its files has changed, the recorded
// answer is replayed and no other code is loaded.
const id = identifyCall(PACK);
const recorded = findRecordedCall(id);
const isVerifying = shortcutMode(processVariables()) === 'verify';
if (!recorded || isVerifying || !replayCall(recorded))
  void loadChunk<typeof import('../cc.js')>(FIRST_CHUNK, PACK).main(id, isVerifying ? recorded : undefined);
