// Refunds and deletions name only Shopify's numeric ids, so earlier webhooks leave notes of what those stand for.
import * as z from 'zod';
import { notesOf } from '../notes.js';

const lineSchema = z.object({
  id: z.string(),
  product_id: z.string().nullish(),
  name: z.string(),
  sku: z.string().nullish(),
  quantity: z.number(),
  price: z.number().optional(),
  item: z.string(),
});

const orderNoteSchema = z
  .object({
    /** Absent while only a refund has arrived. */
    placed: z.object({ name: z.string(), at: z.number(), byGuest: z.boolean() }),
    /** A line keeps its first item, so that a change to the catalog cannot make a later delivery count again. */
    lines: z.array(lineSchema),
    refunds: z.record(z.string(), z.object({ line: z.string(), quantity: z.number() })),
    cancelled: z.boolean(),
  })
  .partial();

const productNoteSchema = z
  .object({
    item: z.string(),
    /** The item was only matched by an order's SKU or title. */
    guessed: z.boolean(),
    /** The guess, once the product itself has come. */
    standIn: z.string(),
    updatedAt: z.number(),
    seenAt: z.number(),
    /** Written by format 1, for all variants at once. */
    hadStock: z.boolean(),
    deleted: z.boolean(),
  })
  .partial();

const stockNoteSchema = z.object({
  tracked: z.array(z.string()).optional(),
  /** When an export last showed every variant as sold out. */
  soldOutAt: z.number().optional(),
});

export type Line = z.output<typeof lineSchema>;
export type OrderNote = z.output<typeof orderNoteSchema>;
export type StockNote = z.output<typeof stockNoteSchema>;
export type ProductNote = z.output<typeof productNoteSchema>;

export const orderNotes = notesOf('shopify:order:', orderNoteSchema);
export const productNotes = notesOf('shopify:product:', productNoteSchema);
export const stockNotes = notesOf('shopify:stock:', stockNoteSchema);
