// What is kept of a webhook or of an answer of the REST API. It holds no customer's name or address.
import * as z from 'zod';
import { idText, text } from '../../model/fields.js';
import { itemSchema } from '../../model/item.js';
import { limits } from '../../model/limits.js';

const number = z.string().regex(/^\d{1,20}$/);
const time = z.int().min(0);

const version = {
  modifiedAt: time,
  /** When it reached us. It orders changes within one second, and deletions, which have no time of their own. */
  seenAt: time,
  /** It was restored, or read from the shop just now, so no earlier deletion holds. */
  isCurrent: z.boolean().optional(),
};

const variation = z.object({ id: number, sku: idText.optional() });
export const variationsSchema = z.array(variation);

export const lineSchema = z.object({
  id: number,
  /** Absent once the product is deleted. */
  product: number.optional(),
  variation: number.optional(),
  sku: idText.optional(),
  name: text(limits.textLength).min(1),
  quantity: z.number().nonnegative(),
  price: z.number().nonnegative().max(1e15).optional(),
  /** How many were refunded. Only the REST API tells. */
  refunded: z.number().nonnegative().optional(),
});

export const orderStates = ['paid', 'failed', 'undone'] as const;

const order = z.object({
  kind: z.literal('order'),
  id: number,
  number: idText.max(200),
  at: time,
  ...version,
  state: z.enum(orderStates),
  wasPaid: z.boolean(),
  customer: number.optional(),
  /** The id made from the billing address. */
  addressee: idText.optional(),
  visitor: idText.optional(),
  lines: z.array(lineSchema),
});

const product = z.object({
  kind: z.literal('product'),
  id: number,
  sku: idText.optional(),
  ...version,
  isPublished: z.boolean(),
  fields: itemSchema.pick({ title: true, url: true, imageUrl: true, price: true, available: true, tags: true }),
  variations: variationsSchema,
});

export const changeSchema = z.discriminatedUnion('kind', [
  order,
  product,
  variation.extend({ kind: z.literal('variation'), parent: number }),
  z.object({ kind: z.literal('order deleted'), id: number, seenAt: time }),
  z.object({ kind: z.literal('product deleted'), id: number, seenAt: time }),
]);

export type Change = z.output<typeof changeSchema>;
export type ChangeOf<Kind extends Change['kind']> = Extract<Change, { kind: Kind }>;
export type Order = ChangeOf<'order'>;
export type Line = z.output<typeof lineSchema>;
