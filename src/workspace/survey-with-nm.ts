import { findExecutable } from '../host/find-executable.js';
import { runProcess } from '../host/processes.js';
import { callerEnvironment } from '../plan/caller-environment.js';
import type { Checkout } from '../plan/checkout.js';
import type { Node } from '../plan/graph.js';
import { openPinnedToolchain } from '../plan/open-pinned-toolchain.js';
import { type Linking, surveyLibraries } from '../toolchain/survey-libraries.js';

/** Works out how to link the files of an installation, from their symbols. Without an `nm`, only their names count. */
export function surveyWithNm(node: Node, prefix: string, checkout: Checkout): Promise<Map<string, Linking>> {
  const environment = callerEnvironment(checkout, node.target);
  const askNm = async (args: string[]): Promise<string> => {
    const pinned = (await openPinnedToolchain(checkout, node.target))?.installed?.tools.nm;
    const nm = pinned ?? [findExecutable(environment.NM || 'nm', environment) ?? []].flat();
    return nm.length > 0
      ? (await runProcess([...nm, ...args], { environment, signal: checkout.context.signal })).stdout
      : '';
  };
  return surveyLibraries(node.subject.name, prefix, node.target, askNm);
}
