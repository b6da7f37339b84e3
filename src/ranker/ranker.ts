// Brings stored rankings up to date. Work flows through the queue in the store: what writes touched becomes items to
// rank, and those become tags whose top lists to refresh. Each commit ends the task it fulfils, so a run can stop
// or die anywhere, and several may overlap without a lock. A run that may wait leaves small changes for a later round.
import { setTimeout as sleep } from 'node:timers/promises';
import type { GraphStore } from '../graph/store.js';
import { expireEvents } from '../ledger/retention.js';
import { StaleReadError } from '../model/errors.js';
import { inOrderOfTrying, tryJob } from './failing-jobs.js';
import { dropIfExpired, keepMemory, takeMemory } from './memory.js';
import { planItems } from './plan.js';
import { Backlog, type Queue, readQueue, requeue } from './queue.js';
import { Run } from './run.js';
import { storedSettings, upgradeRankings } from './settings.js';
import { Stages } from './stages.js';
import { sweep } from './sweep.js';
import { Triage } from './triage.js';
import { isAnyWaiting, isRoundDue } from './waiting.js';
import { shareOut, type Workers } from './workers.js';

export interface RankerOptions {
  /** The run starts no new step after this long. */
  budgetMs?: number;
  signal?: AbortSignal;
  /** Whether to look for events past `retentionDays`, which is a scan on Gremlin Server. True by default. */
  expire?: boolean;
  /** Whether small changes to well-known items may wait for a round. By default all that waits is ranked too. */
  mayWait?: boolean;
  /** Take the items of a large backlog. By default the run ranks them itself. */
  workers?: Workers;
  /** Told of each job that fails. The run goes on. */
  onJobError?(error: Error): void;
}

export interface RankerReport {
  /** Tasks still queued, and 1 if expired events are left: after a run that may not wait, 0 means up to date. */
  pending: number;
  /** Whether everything queued before the run was done. */
  complete: boolean;
  /** Whether this run made sure that no expired event is left. */
  expiredAll: boolean;
  /** How long ago the oldest write was made that still had work waiting when the run began. */
  lagMs: number;
  itemsRanked: number;
  edgesRead: number;
}

/** Resolves to whether no expired event is left. Whatever goes wrong here, new events are still ranked. */
async function expireOldEvents(store: GraphStore, stages: Stages): Promise<boolean> {
  const { retentionDays } = await storedSettings(store);
  let expiredAll = false;
  await stages.run(0.15, [retentionDays], async (days, isLate) => {
    try {
      expiredAll = await expireEvents(store, days, isLate);
    } catch (error) {
      if (!(error instanceof StaleReadError)) stages.errors.push(error);
    }
    return expiredAll;
  });
  return expiredAll;
}

/** What stands between the stored rankings and a fresh computation: the tasks, and 1 for all that waits for a round. */
export const countPending = async (store: GraphStore): Promise<number> =>
  (await readQueue(store)).length + Number(await isAnyWaiting(store));

async function workOffQueue(store: GraphStore, stages: Stages, found: Queue, options: RankerOptions) {
  const { mayWait = false, workers, onJobError = () => {} } = options;
  let run: Run | undefined;
  try {
    const listeners = { onFailure: onJobError, onUnavailable: (error: Error) => stages.errors.push(error) };
    await stages.run(0.3, inOrderOfTrying(found.job), (task, isLate) => tryJob(store, task, isLate, listeners));
    await stages.run(0.3, found.sweep, (task, isLate) => sweep(store, task, isLate));
    const queue = found.job.length || found.sweep.length ? await readQueue(store) : found;

    const memory = await takeMemory(store, queue.touched);
    const settings = await storedSettings(store);
    run = new Run(store, settings, memory.histories);
    const triage = mayWait ? await Triage.ofLargeShop(store, settings) : undefined;
    const items = await planItems({ store, stages, run, memory, triage }, queue);
    const own = workers ? await shareOut(store, workers, items, stages) : [...items.fresh, ...items.others];
    await stages.run(0.8, own, run.rankItems.bind(run));

    const { tags } = await readQueue(store);
    const due = triage ? await triage.tagsDue(tags, run.causes) : Backlog.of(tags);
    await stages.run(1, await requeue(store, 'tags', due, tags), run.rankTags.bind(run));
    if (!stages.errors.length) keepMemory(store, memory);
  } catch (error) {
    // Another ranker took the tasks over, or writers kept winning. Whatever is left is still queued.
    if (!(error instanceof StaleReadError)) throw error;
    stages.complete = false;
  }
  return {
    pending: mayWait ? (await readQueue(store)).length : await countPending(store),
    lagMs: Math.max(0, stages.startedAt - found.oldest),
    itemsRanked: run?.itemsRanked ?? 0,
    edgesRead: run?.edgesRead ?? 0,
  };
}

const NOTHING_QUEUED = { pending: 0, lagMs: 0, itemsRanked: 0, edgesRead: 0 };

export async function runRanker(store: GraphStore, options: RankerOptions = {}): Promise<RankerReport> {
  const { budgetMs = Infinity, signal, expire = true, mayWait } = options;
  const stages = new Stages(budgetMs, signal);
  dropIfExpired(store);
  await upgradeRankings(store);
  const expiredAll = expire ? await expireOldEvents(store, stages) : false;
  const queue = await readQueue(store);
  const hasWork = queue.length > 0 || (await (mayWait ? isRoundDue(store) : isAnyWaiting(store)));
  const done = hasWork ? await workOffQueue(store, stages, queue, options) : NOTHING_QUEUED;
  if (stages.errors.length) throw stages.errors[0];
  return {
    ...done,
    pending: done.pending + (expire && !expiredAll ? 1 : 0),
    complete: stages.complete && !queue.truncated,
    expiredAll,
  };
}

/** Runs until everything queued before the call is ranked. */
export async function catchUp(store: GraphStore): Promise<void> {
  // The pause lets a ranker in another process get on, where two would keep taking each other's tasks.
  while (!(await runRanker(store)).complete) await sleep(Math.random() * 1000);
}
