// What waits for a round. Each run adds a page, a note, and a round rewrites the pages with what it did not take. Tasks
// would do the same, but every run reads all of those.
import type { GraphStore } from '../graph/store.js';
import { type Draft, transact } from '../ledger/draft.js';
import { chunks, groupBy } from '../model/collections.js';
import type { Note } from '../model/graph.js';

const HEAD_NOTE = 'waiting';
const ITEMS_PER_PAGE = 5000;
/** Bounds what a run reads, and so does a round's own limit on items. */
const MOST_NEW_PAGES = 300;

interface Head {
  /** Notes past this number are left from before a round, and are written over. */
  pages: number;
  /** The first so many pages are what the last round left. */
  oldPages: number;
  /** Changes since that round. */
  changes: number;
  /** When the next round is due. */
  dueAt: number;
}

/** What has happened since the time `since`. */
export interface Entry {
  since: number;
  changes: [item: string, changes: number][];
  /** Items that were queued for ranking, which settles their earlier changes. */
  queued?: string[];
  tags?: string[];
}

export interface Wait {
  since: number;
  changes: number;
}

/** When a round is due: after so many changes or so long, whichever comes first. */
export interface RoundAfter {
  changes: number;
  ms: number;
}

const pageNote = (index: number) => `${HEAD_NOTE}:${index}`;
const pageNotes = (from: number, to: number) => Array.from({ length: to - from }, (_, index) => pageNote(from + index));
const headOf = (note: Note | undefined) => note?.value as Head | undefined;
const readHead = async (store: GraphStore) =>
  headOf((await store.lookup({ records: { note: [HEAD_NOTE] } })).records.note[0]);

export const isAnyWaiting = async (store: GraphStore): Promise<boolean> => (await readHead(store)) !== undefined;

export const isRoundDue = async (store: GraphStore): Promise<boolean> =>
  ((await readHead(store))?.dueAt ?? Infinity) <= Date.now();

/** Adds up what waits: all of it, or only what came since the last round. */
export async function readWaiting(draft: Draft, which: 'all' | 'new') {
  const { pages = 0, oldPages = 0 } = headOf(await draft.read('note', HEAD_NOTE)) ?? {};
  const ids = pageNotes(which === 'all' ? 0 : oldPages, pages);
  await draft.load({ records: { note: ids } });
  const [items, tags] = [new Map<string, Wait>(), new Set<string>()];
  for (const entry of ids.flatMap((id) => (draft.get('note', id)?.value ?? []) as Entry[])) {
    for (const item of entry.queued ?? []) items.delete(item);
    for (const [item, changes] of entry.changes) {
      const before = items.get(item) ?? { since: entry.since, changes: 0 };
      items.set(item, { since: before.since, changes: before.changes + changes });
    }
    for (const tag of entry.tags ?? []) tags.add(tag);
  }
  return { items, tags };
}

/** `changes` is how many edges changed, of items that wait and of others alike. */
export function addWaiting(store: GraphStore, entry: Entry, changes: number, round: RoundAfter): Promise<void> {
  return transact(store, async (draft) => {
    const before = headOf(await draft.read('note', HEAD_NOTE)) ?? {
      pages: 0,
      oldPages: 0,
      changes: 0,
      dueAt: Infinity,
    };
    const id = pageNote(before.pages);
    await draft.read('note', id);
    draft.put('note', { id, value: [entry] });
    const head = { ...before, pages: before.pages + 1, changes: before.changes + changes };
    const isFull = head.changes >= round.changes || head.pages - head.oldPages >= MOST_NEW_PAGES;
    head.dueAt = Math.min(head.dueAt, Date.now() + (isFull ? 0 : round.ms));
    draft.put('note', { id: HEAD_NOTE, value: head });
  });
}

/** Ends a round, after `readWaiting` on the same draft: only these items wait on, until `dueAt` at the latest. */
export async function keepWaiting(draft: Draft, items: [string, Wait][], dueAt: number): Promise<void> {
  const pages = chunks(items, ITEMS_PER_PAGE);
  await draft.load({ records: { note: pageNotes(0, pages.length) } });
  for (const [index, page] of pages.entries()) {
    const value = [...groupBy(page, ([, { since }]) => since)].map(
      ([since, some]): Entry => ({
        since,
        changes: some.map(([item, { changes }]) => [item, Number(changes.toFixed(2))]),
      }),
    );
    draft.put('note', { id: pageNote(index), value });
  }
  const head: Head = { pages: pages.length, oldPages: pages.length, changes: 0, dueAt };
  if (pages.length) draft.put('note', { id: HEAD_NOTE, value: head });
  else draft.remove('note', HEAD_NOTE);
}
