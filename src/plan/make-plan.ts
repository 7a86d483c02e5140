import type { Subject } from '../base/events.js';
import { settleAll } from '../base/job-pool.js';
import { memo } from '../base/memo.js';
import type { Target } from '../toolchain/targets.js';
import { CompilerProbes } from '../toolchain/toolchain.js';
import type { Checkout } from './checkout.js';
import { type Node, resolveGraph } from './graph.js';
import { Pins } from './pins.js';
import { planLibrary, type PlannedLibrary, type Planning } from './plan-library.js';

export interface Plan {
  /** Each library comes after all the libraries that it needs. */
  libraries: PlannedLibrary[];
  /** The libraries that were asked for. */
  selected: PlannedLibrary[];
  overridden: Subject[];
}

export interface PlanRequest {
  /** Names or wildcards. None means all. */
  libraries: string[];
  targets: Target[];
  /** Leave needs.lock as it is. */
  readOnly?: boolean;
}

/** Computes the keys of the libraries asked for and of all that they need. No source is fetched. */
export async function makePlan(checkout: Checkout, { libraries, targets, readOnly }: PlanRequest): Promise<Plan> {
  // A fault anywhere in the file is an error before anything runs, whichever libraries are asked for.
  if (libraries.length > 0) await resolveGraph(checkout, [], targets);
  const graph = await resolveGraph(checkout, libraries, targets);

  const planned = new Map<Node, Promise<PlannedLibrary>>();
  const planning: Planning = {
    checkout,
    pins: new Pins(checkout),
    probes: new CompilerProbes(checkout.context.environment),
    compilerAnswers: new Map(),
    kits: new Map(),
    plan: (node) => memo(planned, node, () => planLibrary(node, planning)),
  };
  const planAll = (nodes: Node[]): Promise<PlannedLibrary[]> => settleAll(nodes.map((node) => planning.plan(node)));
  const plan = {
    libraries: await planAll(graph.nodes),
    selected: await planAll(graph.selected),
    overridden: graph.overridden,
  };
  const readings = new Set([await checkout.needs(targets[0]), ...graph.nodes.map(({ needs }) => needs)]);
  // A recipe may need a library only on another system. It is pinned here too, so that the lock serves every teammate.
  const implied = [...readings].flatMap((needs) => [...needs.libraries.values()].filter(({ isImplied }) => isImplied));
  if (!readOnly && libraries.length === 0) await settleAll(implied.map((each) => planning.pins.pinSource(each)));
  const isLockWritten = !readOnly && planning.pins.save([...readings]);
  // A step may name the lock, which puts the lock's content in a key.
  const readsLock = isLockWritten && plan.libraries.some(({ inputs }) => JSON.stringify(inputs).includes('needs.lock'));
  return readsLock ? makePlan(checkout, { libraries, targets, readOnly: true }) : plan;
}
