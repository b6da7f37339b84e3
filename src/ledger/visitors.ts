// Who has taken part in each experiment. They are spread over a fixed set of notes, so that one visitor and all of them
// can both be found by id, without a listing.
import { hash } from 'node:crypto';
import type { GraphStore } from '../graph/store.js';
import { byId, chunks, compareText, groupBy, unique } from '../model/collections.js';
import { type Experiment, experimentSchema, type Sighting, type Visitor } from '../model/experiment.js';
import type { Note } from '../model/graph.js';
import { type DocumentSet, noteOf, readDocuments } from './documents.js';
import { type Draft, transact } from './draft.js';
import { loadIdentities } from './identity/owners.js';

export const experimentSet: DocumentSet<Experiment> = { noun: 'experiment', most: 100, schema: experimentSchema };

export const VISITORS_PREFIX = 'experiment-visitors:';
const NOTE_COUNT = 1024;
/** Anyone can make up visitors, so a note that is full takes no more. */
const VISITORS_PER_NOTE = 1000;
const NOTES_AT_ONCE = 16;

const noteAt = (experiment: string, place: number) => `${VISITORS_PREFIX}${place}:${experiment}`;
const noteFor = (experiment: string, visitor: string) =>
  noteAt(experiment, hash('sha256', visitor, 'buffer').readUInt16BE() % NOTE_COUNT);
const allNotes = (experiment: string) => Array.from({ length: NOTE_COUNT }, (_, place) => noteAt(experiment, place));

const visitorsIn = (note?: Pick<Note, 'value'>) => (note?.value ?? []) as Visitor[];

export function sightingsIn(note: Pick<Note, 'id' | 'value'>): Sighting[] {
  const experiment = note.id.split(':').slice(2).join(':');
  return visitorsIn(note).map((visitor) => ({ ...visitor, experiment }));
}

export const firstSeen = (a: Visitor, b: Visitor): number => a.at - b.at || compareText(a.id, b.id);

/** Adds those who are new, or now known to have come earlier, unless they were erased since. Tells whether any was. */
export async function addSightings(draft: Draft, sightings: Sighting[]): Promise<boolean> {
  const byNote = groupBy(sightings, ({ experiment, id }) => noteFor(experiment, id));
  await draft.load({ records: { note: [noteOf(experimentSet), ...byNote.keys()] } });
  const experiments = byId((draft.get('note', noteOf(experimentSet))?.value ?? []) as Experiment[]);
  const news = [...byNote].flatMap(([note, own]) => {
    const known = byId(visitorsIn(draft.get('note', note)));
    return own.filter(({ experiment, id, at }) => experiments.has(experiment) && at < (known.get(id)?.at ?? Infinity));
  });
  if (!news.length) return false;

  draft.hold('note', noteOf(experimentSet));
  // Read after the notes: an erasure that begins later than this changes them, and so makes the commit start over.
  const { wasErased, isBeingErased } = await loadIdentities(draft, unique(news.map(({ id }) => id)));
  const kept = news.filter((sighting) => !isBeingErased(sighting.id) && !wasErased(sighting.id, sighting));
  for (const [note, own] of groupBy(kept, ({ experiment, id }) => noteFor(experiment, id))) {
    const added = own.map(({ id, at, arm }) => ({ id, at, arm }));
    const earliestLast = [...visitorsIn(draft.get('note', note)), ...added].sort(firstSeen).reverse();
    const visitors = [...byId(earliestLast).values()].sort(firstSeen);
    draft.put('note', { id: note, value: visitors.slice(0, VISITORS_PER_NOTE) });
  }
  return kept.length > 0;
}

/** Safe to repeat, in any order. */
export async function recordSightings(store: GraphStore, sightings: Sighting[]): Promise<void> {
  const byNote = groupBy(sightings, ({ experiment, id }) => noteFor(experiment, id));
  for (const some of chunks([...byNote.values()], NOTES_AT_ONCE))
    await transact(store, (draft) => addSightings(draft, some.flat()));
}

/** All visitors of an experiment, some at a time. `isFull` tells that later ones were turned away. */
export async function* visitorPages(
  store: GraphStore,
  experiment: string,
): AsyncGenerator<{ visitors: Visitor[]; isFull: boolean }> {
  for (const note of chunks(allNotes(experiment), NOTES_AT_ONCE)) {
    const lists = (await store.lookup({ records: { note } })).records.note.map(visitorsIn);
    yield { visitors: lists.flat(), isFull: lists.some(({ length }) => length >= VISITORS_PER_NOTE) };
  }
}

/** Takes ids whose erasure has begun out of every experiment. */
export async function forgetVisitors(store: GraphStore, ids: string[]): Promise<void> {
  const erased = new Set(ids);
  const experiments = await readDocuments(store, experimentSet);
  const notes = unique(experiments.flatMap((experiment) => ids.map((id) => noteFor(experiment.id, id))));
  for (const note of chunks(notes, NOTES_AT_ONCE)) {
    await transact(store, async (draft) => {
      await draft.load({ records: { note } });
      // Written even where nothing changes, to stop a writer that is about to add one of them.
      for (const id of note)
        draft.put('note', { id, value: visitorsIn(draft.get('note', id)).filter((each) => !erased.has(each.id)) });
    });
  }
}

export async function removeVisitors(store: GraphStore, experiment: string): Promise<void> {
  for (const note of chunks(allNotes(experiment), NOTES_AT_ONCE)) {
    await transact(store, async (draft) => {
      await draft.load({ records: { note } });
      for (const id of note) draft.remove('note', id);
    });
  }
}
