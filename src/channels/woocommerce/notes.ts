// Changes repeat and come in any order, so a note holds how far each order and product has got.
import * as z from 'zod';
import { notesOf } from '../notes.js';
import { lineSchema, orderStates, variationsSchema } from './changes.js';
import type { Sighting } from './payloads.js';

const versionSchema = z.object({
  /** Of the newest change. */
  modifiedAt: z.number().default(0),
  seenAt: z.number().default(0),
  /** When it was last known to be outside the trash, and last put there. */
  presentAt: z.number().default(0),
  trashedAt: z.number().default(0),
});

const orderNoteSchema = versionSchema.extend({
  state: z.enum(orderStates).optional(),
  /** Absent until it was paid. `name` is its number, or its id if a file had stored it under that. */
  sale: z.object({ number: z.string(), name: z.string(), at: z.number() }).optional(),
  /** A line keeps its item, so that a change to the catalog cannot make it count again. */
  lines: z
    .array(lineSchema.pick({ id: true, quantity: true, price: true, refunded: true }).extend({ item: z.string() }))
    .default([]),
});

const productNoteSchema = versionSchema.extend({
  /** Those that came before the product. */
  variations: variationsSchema.optional(),
  /** It has never been published, so its item may still take another id. */
  isDraft: z.boolean().optional(),
});

type Version = z.output<typeof versionSchema>;
type Seen = Sighting & { modifiedAt: number };
export type OrderNote = z.output<typeof orderNoteSchema>;

export const orderNotes = notesOf('woocommerce:order:', orderNoteSchema);
export const productNotes = notesOf('woocommerce:product:', productNoteSchema);

export const isOutdated = (change: Seen, note: Version): boolean =>
  (change.modifiedAt - note.modifiedAt || change.seenAt - note.seenAt) < 0;

export const isTrashed = ({ trashedAt, presentAt }: Version): boolean => trashedAt > presentAt;

export function withVersion<Note extends Version>(note: Note, change: Seen): Note {
  const { modifiedAt, seenAt } = isOutdated(change, note) ? note : change;
  const presentAt = change.isCurrent ? change.seenAt : Math.min(change.modifiedAt, change.seenAt);
  return { ...note, modifiedAt, seenAt, presentAt: Math.max(note.presentAt, presentAt) };
}

export const withTrashing = <Note extends Version>(note: Note, { seenAt }: Sighting): Note => ({
  ...note,
  trashedAt: Math.max(note.trashedAt, seenAt),
});
