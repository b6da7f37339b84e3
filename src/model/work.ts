import { randomUUID } from 'node:crypto';
import type { ListName } from './graph.js';

/** A change too large for one transaction. Each step can be repeated, so any process may finish it. */
export type Job = JobOnOne | { kind: 'removeUnused'; records: MaybeUnused };

export interface JobOnOne {
  kind: 'erasePerson' | 'mergePerson' | 'deleteItem' | 'deleteTag';
  id: string;
}

/** The ids of records that may have lost their last use. */
export type MaybeUnused = Partial<Record<'person' | 'visit' | 'item' | 'tag', string[]>>;

/** What one transaction touched. */
export interface Touched {
  /** People whose purchases or selections changed, each with the time of the earliest change. */
  bought: [person: string, since: number][];
  /** Likewise for views, where a visit stands as a person does. */
  viewed: [person: string, since: number][];
  /** Items to rank without waiting. */
  items: string[];
  tags: string[];
  /** Items with changed edges, and how many: purchases and selections under `bought`, all others under `viewed`. */
  changes?: Record<ListName, [item: string, edges: number][]>;
  /** Items whose own fields changed. */
  edited?: string[];
}

/** What the ranker may find in its queue. */
export interface Works {
  job: Job;
  /** Items whose stored ranking is out of date. */
  items: string[];
  /** The same, sent to a worker at the time `at`. */
  handed: { items: string[]; at: number };
  /** Every item whose id sorts after this one is to be ranked again. */
  sweep: { after: string };
  /** Tags whose list of popular items is out of date. */
  tags: string[];
  touched: Touched;
}
export type WorkKind = keyof Works;

/** How many items a worker is sent at once, by default. */
export const ITEMS_PER_MESSAGE = 2000;

let sequence = 0;

/**
 * Ids sort by kind, then by age. `touched` comes last, so a flood of writes never hides the other kinds. Work that
 * follows from another task takes its time as `since`, so that its age is that of the write which caused it.
 */
export function newTask<K extends WorkKind>(
  kind: K,
  work: Works[K],
  since = Date.now(),
): { id: string; work: Works[K] } {
  const order = `${since}:${String(sequence++ % 1e6).padStart(6, '0')}`;
  return { id: `${kind}:${order}:${randomUUID().slice(0, 8)}`, work };
}

export const queuedAt = (taskId: string): number => Number(taskId.split(':')[1]);
