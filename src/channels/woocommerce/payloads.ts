// WooCommerce's resources as changes. A webhook's body is the resource as the REST API gives it.
import { decodeHTMLStrict } from 'entities';
import * as z from 'zod';
import { shortened } from '../../model/aliases.js';
import { sum } from '../../model/collections.js';
import { idSchema, parse, wholeNumber } from '../../model/fields.js';
import { DAY_MS, limits } from '../../model/limits.js';
import { tagsOfKind } from '../../model/tag-names.js';
import { personWithAddress, VISITOR_FIELD, widgetVisitor } from '../buyers.js';
import { type Change, changeSchema, type Order } from './changes.js';

const id = wholeNumber(1, Number.MAX_SAFE_INTEGER).transform(String);
/** WooCommerce writes 0 for none. */
const optionalId = wholeNumber(0, Number.MAX_SAFE_INTEGER)
  .nullish()
  .transform((given) => (given ? String(given) : undefined));
const words = z.string('must be a string').nullish();
const sku = words.transform((given) => shortened(given?.trim() ?? '') || undefined);
const decimal = z.union(
  [
    z.number(),
    z
      .string()
      .regex(/^-?\d*\.?\d+$/)
      .transform(Number),
  ],
  'must be a number',
);
const money = z.preprocess((given) => (given === '' ? null : given), decimal.nullish());
/** The fields named `_gmt` have no zone mark. */
const utcTime = z.iso
  .datetime({ local: true, error: 'must be a time such as 2026-03-01T09:30:00' })
  .transform((time) => Date.parse(time.replace(/Z?$/, 'Z')));
const listOf = <Entry extends z.ZodType>(entry: Entry) =>
  z
    .array(entry, 'must be a list')
    .nullish()
    .transform((entries) => entries ?? []);
// Plugins can put anything here.
const metaData = listOf(z.object({ key: z.unknown().optional(), value: z.unknown().optional() }));
const names = listOf(z.object({ name: z.string() })).transform((all) => all.map(({ name }) => decodeHTMLStrict(name)));

const lineFields = { product_id: optionalId, variation_id: optionalId, quantity: decimal };

const orderSchema = z.object(
  {
    id,
    number: idSchema.nullish(),
    status: z.string('is required'),
    date_created_gmt: utcTime.refine((at) => at <= Date.now() + DAY_MS, 'must be at most a day ahead'),
    date_modified_gmt: utcTime.nullish(),
    date_paid_gmt: words,
    customer_id: optionalId,
    billing: z.object({ email: words }).nullish(),
    meta_data: metaData,
    line_items: z.array(z.object({ id, ...lineFields, name: words, sku, total: money, price: money }), 'is required'),
  },
  'expected a JSON object',
);

const refundsSchema = z.array(z.object({ line_items: listOf(z.object({ ...lineFields, meta_data: metaData })) }));

const variationSchema = z.object({ id, sku }, 'expected a JSON object');

const productSchema = variationSchema.extend({
  type: words,
  parent_id: optionalId,
  name: words,
  status: words,
  catalog_visibility: words,
  stock_status: words,
  permalink: words,
  price: money,
  date_modified_gmt: utcTime.nullish(),
  images: listOf(z.object({ src: words })),
  categories: names,
  brands: names,
  tags: names,
  variations: listOf(id),
});

export interface Sighting {
  seenAt: number;
  isCurrent?: boolean;
}

const PAID = ['processing', 'completed'];
const UNDONE = ['cancelled', 'refunded', 'trash'];
const WAITING = ['pending', 'on-hold', 'checkout-draft', 'auto-draft', 'draft'];

/** Nothing for an order that awaits payment. A plugin's status, such as `shipped`, counts by the date of payment. */
function stateOf({ status, date_paid_gmt }: z.output<typeof orderSchema>): Order['state'] | undefined {
  if (UNDONE.includes(status)) return 'undone';
  if (status === 'failed') return 'failed';
  return PAID.includes(status) || (date_paid_gmt && !WAITING.includes(status)) ? 'paid' : undefined;
}

/** How many of each line were refunded, by the line's id. */
function refundedOf(lines: z.output<typeof orderSchema>['line_items'], refunds: unknown): (line: string) => number {
  const returned = parse(refundsSchema, refunds)
    .flatMap(({ line_items }) => line_items)
    .map(({ product_id, variation_id, quantity, meta_data }) => {
      const named = meta_data.find(({ key }) => key === '_refunded_item_id')?.value;
      const alike = lines.find((line) => line.product_id === product_id && line.variation_id === variation_id);
      return { line: String(named ?? alike?.id), quantity: Math.abs(quantity) };
    });
  return (id) => sum(returned.filter(({ line }) => line === id).map(({ quantity }) => quantity));
}

/** `refunds` is the list that the REST API gives for the order. */
export function orderChange(payload: unknown, sighting: Sighting, refunds: unknown = []): Change | undefined {
  const order = parse(orderSchema, payload);
  const state = stateOf(order);
  if (!state) return undefined;
  const refunded = refundedOf(order.line_items, refunds);
  const lines = order.line_items
    .filter(({ quantity }) => quantity > 0)
    .map(({ id, product_id: product, variation_id: variation, sku, name, quantity, total, price }) => {
      // The total is after discounts and before tax.
      const paid = typeof total === 'number' ? total / quantity : (price ?? -1);
      return {
        id,
        product,
        variation,
        sku,
        name: name?.trim() || sku || product,
        quantity,
        price: paid >= 0 ? paid : undefined,
        refunded: refunded(id) || undefined,
      };
    });
  return parse(changeSchema, {
    kind: 'order',
    id: order.id,
    number: order.number ?? order.id,
    at: order.date_created_gmt,
    modifiedAt: order.date_modified_gmt ?? order.date_created_gmt,
    ...sighting,
    state,
    wasPaid: state === 'paid' || order.status === 'refunded' || Boolean(order.date_paid_gmt),
    customer: order.customer_id,
    addressee: personWithAddress(order.billing?.email),
    visitor: widgetVisitor(order.meta_data.find(({ key }) => key === VISITOR_FIELD)?.value),
    lines: lines.filter(({ name }) => name),
  });
}

/** `variations` is the list that the REST API gives for the product. */
export function productChange(payload: unknown, sighting: Sighting, variations: unknown[] = []): Change | undefined {
  const product = parse(productSchema, payload);
  const { id, sku, parent_id: parent, status } = product;
  if (product.type === 'variation') return parent ? { kind: 'variation', id, sku, parent } : undefined;
  if (status === 'auto-draft' || status === 'importing') return undefined;
  const isPublished = (status ?? 'publish') === 'publish';
  return parse(changeSchema, {
    kind: 'product',
    id,
    sku,
    modifiedAt: product.date_modified_gmt ?? 0,
    ...sighting,
    isPublished,
    fields: {
      title: decodeHTMLStrict(parse(z.object({ name: z.string('is required') }), product).name),
      url: product.permalink || null,
      imageUrl: product.images[0]?.src || null,
      price: product.price ?? null,
      available: isPublished && product.stock_status !== 'outofstock' && product.catalog_visibility !== 'hidden',
      tags: [
        ...tagsOfKind('category', product.categories),
        ...tagsOfKind('brand', product.brands),
        ...tagsOfKind('tag', product.tags),
      ].slice(0, limits.tags),
    },
    variations: variations.length
      ? parse(z.array(variationSchema), variations)
      : product.variations.map((id) => ({ id })),
  });
}

export const deletionChange = (resource: 'order' | 'product', payload: unknown, { seenAt }: Sighting): Change => ({
  kind: `${resource} deleted`,
  id: parse(variationSchema, payload).id,
  seenAt,
});
