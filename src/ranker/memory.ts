// Histories outlive a run, or a few orders would have it read most of the graph again. Every change to a history
// queues a task that names the person, so what is kept stays true for as long as this process sees every such task.
// A ranker renews the version of one note before it takes any, which tells the others to drop what they keep.
import { randomUUID } from 'node:crypto';
import type { GraphStore } from '../graph/store.js';
import type { Draft } from '../ledger/draft.js';
import type { Note } from '../model/graph.js';
import { HistoryCache } from './history-cache.js';
import type { Queued } from './queue.js';

const NOTE = 'ranker';
/** Frees the memory of a quiet shop, and whatever is left of people since erased. */
const LIFETIME_MS = 3_600_000;

export interface Memory {
  histories: HistoryCache;
  note?: Note;
  expires: number;
}

const memories = new WeakMap<GraphStore, Memory>();

const readNote = async (store: GraphStore): Promise<Note | undefined> =>
  (await store.lookup({ records: { note: [NOTE] } })).records.note[0];

/** Fails if another ranker renewed the note since it was read. */
async function renew(store: GraphStore, before: Note | undefined): Promise<Note> {
  const after = { id: NOTE, version: randomUUID(), value: true };
  await store.commit({ records: { note: [{ before, after }] } });
  return after;
}

/** Makes every ranker of this store read all histories afresh. */
export async function dropMemories(draft: Draft): Promise<void> {
  await draft.load({ records: { note: [NOTE] } });
  draft.remove('note', NOTE);
}

export function dropIfExpired(store: GraphStore): void {
  if ((memories.get(store)?.expires ?? 0) < Date.now()) memories.delete(store);
}

/** Call it after reading the queue. The memory is the caller's alone until it is handed to `keepMemory`. */
export async function takeMemory(store: GraphStore, touched: Queued<'touched'>[]): Promise<Memory> {
  const kept = memories.get(store);
  memories.delete(store);
  const note = await readNote(store);
  const { histories, expires } =
    note && kept?.note?.version === note.version
      ? kept
      : { histories: new HistoryCache(store), expires: Date.now() + LIFETIME_MS };
  for (const { work } of touched) histories.forget(work);
  return { histories, expires, note: touched.length ? await renew(store, note) : note };
}

/** Call it after reading work that another ranker may have left since `takeMemory`. */
export async function confirmMemory(store: GraphStore, { histories, note }: Memory): Promise<void> {
  if ((await readNote(store))?.version !== note?.version) histories.clear();
}

export const keepMemory = (store: GraphStore, memory: Memory): void => void memories.set(store, memory);
