// Shopify delivers in any order and more than once. So each delivery adds to the order's note, and then sends all the
// events that follow from the note; those already counted are duplicates.
import type { GraphStore } from '../../graph/store.js';
import { recordEvents } from '../../ledger/events.js';
import { fillItems } from '../../ledger/fill.js';
import { hiddenByTitle } from '../../model/charges.js';
import { unique } from '../../model/collections.js';
import { type EventInput, eventSchema, stamp } from '../../model/event.js';
import { parse } from '../../model/fields.js';
import { ofBuyersNotErased } from '../buyers.js';
import type { DeliveryContext } from '../platform.js';
import { markAsCounted } from '../stored-orders.js';
import { buyerOf, idsOf, linkBuyer } from './buyers.js';
import type { DeliveryOf, Order } from './changes.js';
import { purchasesOf, standInFor } from './ids.js';
import { findItems, withItems } from './line-items.js';
import { type Line, type OrderNote, orderNotes, productNotes } from './notes.js';

function withRefunds(note: OrderNote, refunds: Order['refunds']): OrderNote {
  const added = refunds.flatMap(({ id, refund_line_items }) =>
    refund_line_items
      .filter(({ quantity }) => quantity > 0)
      .map(({ line_item_id: line, quantity }, position) => [`${id}:${line}:${position}`, { line, quantity }]),
  );
  return { ...note, refunds: { ...note.refunds, ...Object.fromEntries(added) } };
}

/** All are dated as the order, so that a late refund cannot bring back a person who has been erased since. */
function eventsOf(orderId: string, { placed, lines = [], refunds = {}, cancelled }: OrderNote): EventInput[] {
  if (!placed) return [];
  const person = buyerOf(orderId);
  const purchases = purchasesOf(placed, lines).map((purchase) => ({ ...purchase, person }));
  const refund = { type: 'refund', person, order: placed.name, at: placed.at } as const;
  const returns = Object.entries(refunds).flatMap(([key, { line, quantity }]) => {
    const item = lines.find(({ id }) => id === line)?.item;
    return item ? [{ ...refund, id: `shopify-refund:${key}`, item, quantity }] : [];
  });
  return [...purchases, ...returns, ...(cancelled ? purchases.map(({ item }) => ({ ...refund, item })) : [])];
}

/** A stand-in is deleted when its orders move to the real product, and refunds have to follow them there. */
async function withLiveItems(store: GraphStore, lines: Line[]): Promise<Line[]> {
  const { records } = await store.lookup({ records: { item: unique(lines.map(({ item }) => item)) } });
  const isGone = ({ item }: Line) => records.item.some(({ id, deleted }) => id === item && deleted);
  if (!lines.some(isGone)) return lines;
  const itemsOf = await findItems(store, lines.filter(isGone));
  return lines.map((line) => (isGone(line) ? { ...line, item: itemsOf(line).known ?? line.item } : line));
}

async function amend(store: GraphStore, orderId: string, change: (note: OrderNote) => OrderNote): Promise<string> {
  const [note = {}] = await orderNotes.update(store, [orderId], change);
  if (!note.placed) return 'Kept until its order arrives.';
  const events = eventsOf(orderId, { ...note, lines: await withLiveItems(store, note.lines ?? []) });
  const outcomes = await recordEvents(
    store,
    events.map((event) => stamp(parse(eventSchema, event), Date.now())),
  );
  const accepted = outcomes.filter((outcome) => outcome === 'accepted').length;
  return `Counted ${accepted} new events; ${outcomes.length - accepted} were counted before.`;
}

export async function takeOrder({ store, settings }: DeliveryContext, order: Order): Promise<string> {
  const [kept] = await ofBuyersNotErased(store, [order], () => [buyerOf(order.id), ...idsOf(order)]);
  if (!kept) return 'Ignored: its buyer has been erased.';
  await linkBuyer(store, order, await orderNotes.read(store, order.id));
  const lines = await withItems(store, order);

  const outcome = await amend(store, order.id, (note) => ({
    ...withRefunds(note, order.refunds),
    placed: note.placed ?? { name: order.name, at: order.at, byGuest: !order.addressee },
    lines: [...(note.lines ?? []), ...lines.filter(({ id }) => !note.lines?.some((known) => known.id === id))],
    cancelled: note.cancelled || order.cancelled,
  }));
  const exportedOtherwise = lines.filter(({ exported }) => !lines.some(({ item }) => item === exported));
  await markAsCounted(
    store,
    exportedOtherwise.map(({ exported }) => ({ person: buyerOf(order.id), item: exported, order: order.name })),
  );

  const descriptions = lines.flatMap((line) => {
    const { title } = standInFor(line);
    const hiddenByDefault = hiddenByTitle(title, settings, line.gift_card || undefined);
    if (!line.isKnown) return { id: line.item, title, hiddenByDefault };
    return line.gift_card ? { id: line.item, hiddenByDefault } : [];
  });
  await fillItems(store, descriptions);
  // An export has no product ids, so this is the only way to recognise the deletion of an imported product.
  const items = new Map(lines.flatMap(({ product_id, item }) => (product_id ? [[product_id, item]] : [])));
  await productNotes.update(store, [...items.keys()], (note, id) =>
    note.item ? note : { ...note, item: items.get(id), guessed: true },
  );
  return outcome;
}

export const takeRefund = (store: GraphStore, refund: DeliveryOf<'refund'>): Promise<string> =>
  amend(store, refund.order_id, (note) => withRefunds(note, [refund]));
