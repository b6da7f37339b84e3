// A platform's client drops a whole batch that is refused. So what cannot be used is skipped, and counted here instead.
import * as z from 'zod';
import type { GraphStore } from '../graph/store.js';
import { transact } from '../ledger/draft.js';
import { DAY_MS } from '../model/limits.js';

export const skippedSchema = z.object({
  day: z.iso.date(),
  platform: z.string(),
  event: z.string().optional().describe("The sender's name for it. Absent once a day has 100 rows."),
  cause: z.string(),
  count: z.int(),
});

export type Skipped = z.output<typeof skippedSchema>;
type Row = Omit<Skipped, 'day'>;
export type Skip = Pick<Skipped, 'event' | 'cause'>;

/** Causes are few, but anybody with the publishable key can make up names. */
const NAMED_ROWS = 100;

const skippedNote = (day: number) => `skipped:${day}`;

/** `cause` must be in our own words: it is kept for good, and may name no person. */
export async function countSkipped(store: GraphStore, platform: string, at: number, skips: Skip[]): Promise<void> {
  if (!skips.length) return;
  const id = skippedNote(Math.floor(at / DAY_MS));
  await transact(store, async (draft) => {
    const rows = structuredClone(((await draft.read('note', id))?.value ?? []) as Row[]);
    for (const { event, cause } of skips) {
      const named = (name?: string) =>
        rows.find((row) => row.event === name && row.cause === cause && row.platform === platform);
      const name = rows.length < NAMED_ROWS ? event : undefined;
      const row = named(event) ?? named(name);
      if (row) row.count++;
      else rows.push({ platform, event: name, cause, count: 1 });
    }
    draft.put('note', { id, value: rows });
  });
}

/** Of some UTC days since 1970: by day, and the commonest first. */
export async function readSkipped(store: GraphStore, days: number[]): Promise<Skipped[]> {
  const notes = new Map((await store.notes(days.map(skippedNote))).map(({ id, value }) => [id, value as Row[]]));
  return days.flatMap((day) =>
    (notes.get(skippedNote(day)) ?? [])
      .toSorted((a, b) => b.count - a.count)
      .map((row) => ({ day: new Date(day * DAY_MS).toISOString().slice(0, 10), ...row })),
  );
}
