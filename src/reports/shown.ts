// Answers shown are counted in memory and handed on in bulk, so that a read never waits for a write. A tally
// hands on its running totals and the store adds only what is new, so a repeated or late message changes nothing.
import { randomUUID } from 'node:crypto';
import type { GraphStore } from '../graph/store.js';
import { type Draft, transact } from '../ledger/draft.js';
import { chunks, groupBy, unique } from '../model/collections.js';
import { StaleReadError } from '../model/errors.js';
import { DAY_MS } from '../model/limits.js';
import type { TemplateName } from '../recommend/templates/index.js';

export interface ShownCount {
  /** UTC days since 1970. */
  day: number;
  template: TemplateName;
  count: number;
  /** With it, `count` is that sender's total for the day so far. Without it, `count` is simply added. */
  sender?: string;
}
export type ShownByTemplate = Partial<Record<TemplateName, number>>;

export const shownNote = (day: number): string => `shown:${day}`;

/** These notes hold the totals that have been added from each sender. */
const SENDER_PREFIX = 'shown-by:';
const senderNote = (day: number, sender: string) => `${SENDER_PREFIX}${day}:${sender}`;
/** A day longer than the queue keeps a message. */
const SENDER_DAYS = 5;
const SENDERS_PER_COMMIT = 30;
/** More than a commit can add, so that a backlog shrinks. */
const EXPIRIES_PER_COMMIT = SENDERS_PER_COMMIT + 10;

export class ShownTally {
  readonly #sender = randomUUID();
  readonly #totals = new Map<string, ShownCount>();
  readonly #unsent = new Set<ShownCount>();

  add(template: TemplateName, count = 1, day = Math.floor(Date.now() / DAY_MS)): void {
    const key = `${day} ${template}`;
    const total = this.#totals.get(key) ?? { day, template, count: 0, sender: this.#sender };
    total.count += count;
    this.#totals.set(key, total);
    this.#unsent.add(total);
  }

  /** Hands the totals that changed to `sink`, and does so again the next time if that fails. */
  async flush(sink: (counts: ShownCount[]) => Promise<void>): Promise<void> {
    const changed = [...this.#unsent];
    if (!changed.length) return;
    this.#unsent.clear();
    try {
      await sink(changed.map((total) => ({ ...total })));
    } catch (error) {
      for (const total of changed) this.#unsent.add(total);
      throw error;
    }
  }
}

const countsIn = (draft: Draft, note: string) => (draft.get('note', note)?.value ?? {}) as ShownByTemplate;

function increase(draft: Draft, note: string, template: TemplateName, by: number): void {
  const old = countsIn(draft, note);
  draft.put('note', { id: note, value: { ...old, [template]: (old[template] ?? 0) + by } });
}

/** Finding senders' notes by listing would scan the whole graph on Gremlin Server, so each takes a number in a line. */
const LINE_NOTE = 'shown-line';
const placeNote = (place: number) => `shown-place:${place}`;
const placeNotes = (from: number, length: number) => Array.from({ length }, (_, index) => placeNote(from + index));

/** Puts new senders' notes at the end of the line, and removes more than as many expired ones from its start. */
async function lineUpSenders(draft: Draft, added: string[], today: number): Promise<void> {
  await draft.load({ records: { note: [LINE_NOTE] } });
  const { start, end } = (draft.get('note', LINE_NOTE)?.value ?? { start: 0, end: 0 }) as {
    start: number;
    end: number;
  };
  const oldest = placeNotes(start, Math.min(end - start, EXPIRIES_PER_COMMIT));
  await draft.load({ records: { note: [...oldest, ...placeNotes(end, added.length)] } });

  const senders = oldest.map((place) => {
    const value = draft.get('note', place)?.value as { sender: string } | undefined;
    if (!value) throw new StaleReadError('Another writer has just moved the line of senders.');
    return value.sender;
  });
  const firstKept = senders.findIndex((id) => Number(id.split(':')[1]) >= today - SENDER_DAYS);
  const expired = firstKept < 0 ? senders : senders.slice(0, firstKept);
  await draft.load({ records: { note: expired } });
  for (const id of [...expired, ...oldest.slice(0, expired.length)]) draft.remove('note', id);

  for (const [index, sender] of added.entries()) draft.put('note', { id: placeNote(end + index), value: { sender } });
  draft.put('note', { id: LINE_NOTE, value: { start: start + expired.length, end: end + added.length } });
}

function addCounts(store: GraphStore, counts: ShownCount[]): Promise<void> {
  const dayNotes = unique(counts.map(({ day }) => shownNote(day)));
  const senderNotes = unique(counts.flatMap(({ day, sender }) => (sender ? [senderNote(day, sender)] : [])));
  return transact(store, async (draft) => {
    await draft.load({ records: { note: [...dayNotes, ...senderNotes] } });
    const added = senderNotes.filter((id) => !draft.get('note', id));
    if (added.length) await lineUpSenders(draft, added, Math.min(...counts.map(({ day }) => day)));
    for (const { day, template, count, sender } of counts) {
      const alreadyAdded = sender ? (countsIn(draft, senderNote(day, sender))[template] ?? 0) : 0;
      if (count <= alreadyAdded) continue;
      increase(draft, shownNote(day), template, count - alreadyAdded);
      if (sender) increase(draft, senderNote(day, sender), template, count - alreadyAdded);
    }
  });
}

export async function storeShown(store: GraphStore, counts: ShownCount[]): Promise<void> {
  const bySender = [...groupBy(counts, ({ sender }) => sender ?? '').values()];
  for (const some of chunks(bySender, SENDERS_PER_COMMIT)) await addCounts(store, some.flat());
}
