import type { GraphStore } from '../graph/store.js';
import { chunks } from '../model/collections.js';
import { newTask, queuedAt, type WorkKind, type Works } from '../model/work.js';

export interface Queued<K extends WorkKind> {
  id: string;
  work: Works[K];
}

export type ItemsTask = Queued<'items'> | Queued<'handed'>;

export const itemsOf = ({ work }: ItemsTask): string[] => ('items' in work ? work.items : work);

const TASKS_PER_RUN = 20_000;
const SUBJECTS_PER_TASK = { items: 25, tags: 10 };

export const oldestOf = (tasks: { id: string }[]): number =>
  tasks.reduce((time, { id }) => Math.min(time, queuedAt(id)), Infinity);

export async function readQueue(store: GraphStore) {
  const tasks = await store.tasks(TASKS_PER_RUN);
  const of = <K extends WorkKind>(kind: K) => tasks.filter(({ id }) => id.startsWith(`${kind}:`)) as Queued<K>[];
  const { length } = tasks;
  return {
    length,
    truncated: length === TASKS_PER_RUN,
    oldest: oldestOf(tasks),
    job: of('job'),
    handed: of('handed'),
    items: of('items'),
    sweep: of('sweep'),
    tags: of('tags'),
    touched: of('touched'),
  };
}

export type Queue = Awaited<ReturnType<typeof readQueue>>;

/** Items or tags, each with the time of the oldest write that it has yet to reflect. */
export class Backlog {
  readonly #since = new Map<string, number>();

  static of(tasks: Queued<'tags'>[]): Backlog {
    const backlog = new Backlog();
    for (const { id, work } of tasks) backlog.add(work, queuedAt(id));
    return backlog;
  }

  add(subjects: Iterable<string>, since: number): void {
    for (const subject of subjects) this.#since.set(subject, Math.min(since, this.#since.get(subject) ?? since));
  }

  has(subject: string): boolean {
    return this.#since.has(subject);
  }

  /** Tasks of one commit's work, the oldest first. */
  toTasks<K extends 'items' | 'tags'>(kind: K): Queued<K>[] {
    const oldestFirst = [...this.#since].sort(([, a], [, b]) => a - b);
    return chunks(oldestFirst, SUBJECTS_PER_TASK[kind]).map((some) => {
      const subjects = some.map(([subject]) => subject);
      return newTask(kind, subjects, some[0]?.[1]);
    });
  }
}

export async function finishTasks(store: GraphStore, tasks: { id: string }[]): Promise<void> {
  for (const some of chunks(tasks, store.batchSize * 4)) await store.commit({ finishTasks: some.map(({ id }) => id) });
}

/**
 * Queues each subject once, and then removes the tasks they replace. A crash in between only repeats work. Removing
 * them also stops any other ranker from committing what it read earlier.
 */
export async function requeue<K extends 'items' | 'tags'>(
  store: GraphStore,
  kind: K,
  backlog: Backlog,
  replaced: { id: string }[],
): Promise<Queued<K>[]> {
  const tasks = backlog.toTasks(kind);
  for (const addTasks of chunks(tasks, store.batchSize)) await store.commit({ addTasks });
  await finishTasks(store, replaced);
  return tasks;
}

/**
 * Queues the items, and resolves to all the tasks of items that there then are, the new ones last. Of those `queued`
 * it replaces only the ones that share an item with the backlog, so that workers keep the rest.
 */
export async function queueItems(store: GraphStore, backlog: Backlog, queued: ItemsTask[]): Promise<ItemsTask[]> {
  const replaced = new Set(queued.filter((task) => itemsOf(task).some((item) => backlog.has(item))));
  for (const task of replaced) backlog.add(itemsOf(task), queuedAt(task.id));
  const added = await requeue(store, 'items', backlog, [...replaced]);
  return [...queued.filter((task) => !replaced.has(task)), ...added];
}
