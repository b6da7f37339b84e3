// Turns what writes touched, and what has waited long enough, into tasks of items and tags.
import type { GraphStore } from '../graph/store.js';
import { Draft } from '../ledger/draft.js';
import { chunks } from '../model/collections.js';
import { queuedAt } from '../model/work.js';
import { confirmMemory, type Memory } from './memory.js';
import {
  Backlog,
  finishTasks,
  type ItemsTask,
  itemsOf,
  oldestOf,
  type Queue,
  type Queued,
  queueItems,
  requeue,
} from './queue.js';
import type { Near, Run } from './run.js';
import type { Stages } from './stages.js';
import type { Triage } from './triage.js';
import { isAnyWaiting, isRoundDue, keepWaiting, readWaiting } from './waiting.js';

interface Planner {
  store: GraphStore;
  stages: Stages;
  run: Run;
  memory: Memory;
  /** Without it, nothing waits. */
  triage?: Triage;
}

/** Every task of items that is queued. */
export interface Plan {
  /** Those for the latest writes, if they are few. They go before any backlog. */
  fresh: ItemsTask[];
  others: ItemsTask[];
}

const FEW_ITEMS = 100;

export const areFew = (tasks: ItemsTask[]): boolean => tasks.flatMap(itemsOf).length <= FEW_ITEMS;

function everything(tasks: Queued<'touched'>[], near: Near[]) {
  const items = new Set<string>();
  for (const { work } of tasks) {
    for (const item of [...work.items, ...(work.edited ?? [])]) items.add(item);
    for (const counts of Object.values(work.changes ?? {})) for (const [item] of counts) items.add(item);
  }
  for (const each of near) for (const item of each.items) items.add(item);
  return { items, tags: [] };
}

async function expandTouched(
  { store, stages, run, triage }: Planner,
  touched: Queued<'touched'>[],
  queued: ItemsTask[],
) {
  const [items, tags] = [new Backlog(), new Backlog()];
  const expanded: Queued<'touched'>[] = [];
  const tasksPerStep = Math.ceil(2000 / store.batchSize);
  await stages.run(0.5, chunks(touched, tasksPerStep), async (tasks) => {
    const near = await run.nearChanges(tasks);
    const due = triage ? await triage.sort(tasks, near) : everything(tasks, near);
    items.add(due.items, oldestOf(tasks));
    tags.add(due.tags, oldestOf(tasks));
    for (const { id, work } of tasks) tags.add(work.tags, queuedAt(id));
    expanded.push(...tasks);
  });
  await requeue(store, 'tags', tags, []);
  const tasks = await queueItems(store, items, queued);
  await triage?.save();
  await finishTasks(store, expanded);
  return tasks;
}

/** Its tasks date from now: a wait that was intended is no lag. */
async function startRound({ store, memory, triage }: Planner, queued: ItemsTask[]): Promise<ItemsTask[]> {
  const draft = new Draft(store);
  const waiting = await readWaiting(draft, 'all');
  await confirmMemory(store, memory);
  const { left, dueAt } = (await triage?.leftByRound(waiting.items)) ?? { left: [], dueAt: Infinity };
  for (const [item] of left) waiting.items.delete(item);
  const [items, tags] = [new Backlog(), new Backlog()];
  items.add(waiting.items.keys(), Date.now());
  tags.add(waiting.tags, Date.now());
  await requeue(store, 'tags', tags, []);
  const tasks = await queueItems(store, items, queued);
  await keepWaiting(draft, left, dueAt);
  await draft.commit();
  return tasks;
}

export async function planItems(planner: Planner, queue: Queue): Promise<Plan> {
  const { store, triage } = planner;
  // From the end, since workers take theirs from the start.
  const found = new Set([...queue.items, ...queue.handed.toReversed()]);
  const expanded = await expandTouched(planner, queue.touched, [...found]);
  const added = expanded.filter((task) => !found.has(task));
  const fresh = new Set(areFew(added) ? added : []);
  const isDue = await (triage ? isRoundDue(store) : isAnyWaiting(store));
  const tasks = isDue ? await startRound(planner, expanded) : expanded;
  return { fresh: tasks.filter((task) => fresh.has(task)), others: tasks.filter((task) => !fresh.has(task)) };
}
