// Applies checked messages to the graph: at once under `serve`, and in the writer on AWS. Safe to repeat.

import { itemsNamed } from '../api/item-names.js';
import type { Services } from '../api/services.js';
import type { GraphStore } from '../graph/store.js';
import { Draft } from '../ledger/draft.js';
import { recordEvents } from '../ledger/events.js';
import { fillItems } from '../ledger/fill.js';
import { mergePerson } from '../ledger/identity/merge.js';
import { findPerson, loadIdentities } from '../ledger/identity/owners.js';
import { hiddenByTitle } from '../model/charges.js';
import { groupBy, sum } from '../model/collections.js';
import { ConflictError } from '../model/errors.js';
import type { StampedEvent } from '../model/event.js';
import { parse } from '../model/fields.js';
import type { Item } from '../model/graph.js';
import type { Description } from '../model/item.js';
import type { Settings } from '../model/settings.js';
import type { Context } from '../recommend/question.js';
import { countSkipped } from '../reports/skipped.js';
import { keepDelivery } from './deliveries.js';
import type { ApplyDelivery } from './platform.js';
import { type Line, type Merge, type Message, streamDeliverySchema, toDeliveries } from './stream-messages.js';

interface Skip {
  event?: string;
  cause: string;
}

/** For all merges of a delivery. The ranker moves the history that is left by then. */
const MERGE_WAIT_MS = 2000;
const RECEIPTS_JUDGED = 20;

/** Programs often number their sessions, and a merge of session 7 must not swallow user 7. */
async function isSomebodysOwnId(store: GraphStore, id: string): Promise<boolean> {
  const person = await findPerson(store, id);
  if (person?.id !== id) return false;
  if (person.properties || person.aliases) return true;
  const receipts = await store.receipts({ people: [id], atMost: RECEIPTS_JUDGED });
  return receipts.some(({ session, visit }) => session !== id && visit === undefined);
}

/** Resolves to why it was not done, if so. */
async function merge(store: GraphStore, { from, into, isSession }: Merge, deadline: number) {
  if (isSession && (await isSomebodysOwnId(store, from)))
    return "The session's id is also a person's, so they were not joined.";
  try {
    await mergePerson(store, from, into, Math.max(0, deadline - Date.now()));
    return undefined;
  } catch (error) {
    if (error instanceof ConflictError)
      return 'An id belongs to another person or is being erased, so they were not joined.';
    throw error;
  }
}

async function mergeAll(store: GraphStore, messages: Message[]): Promise<Skip[]> {
  const merges = messages.flatMap(({ name, merge }) => (merge ? { name, ...merge } : []));
  if (!merges.length) return [];
  const identities = await loadIdentities(
    new Draft(store),
    merges.flatMap(({ from, into }) => [from, into]),
  );
  const deadline = Date.now() + MERGE_WAIT_MS;
  const skips: Skip[] = [];
  for (const each of merges) {
    const { name, from, into } = each;
    // Senders repeat a merge at every visit, and may replay one from before an erasure.
    if (identities.ownerOf(from) === identities.ownerOf(into)) continue;
    if (identities.wasErased(from, each) || identities.wasErased(into, each)) continue;
    const cause = await merge(store, each, deadline);
    if (cause) skips.push({ event: name, cause });
  }
  return skips;
}

function withCatalogId(line: Line, items: Map<string, Item>): Line {
  const { event, sku } = line;
  if (event.item === undefined) return line;
  const [byId, bySku] = [items.get(event.item), items.get(sku ?? event.item)];
  // The platform's number for a product may happen to be another product's SKU.
  const item = byId?.id === event.item ? byId : (bySku ?? byId);
  return item ? { ...line, event: { ...event, item: item.id } } : line;
}

/** Variants of one product are one purchase in an order, at their mean price. */
function addedUp(purchases: StampedEvent[]): StampedEvent {
  const [first] = purchases as [StampedEvent];
  if (purchases.length === 1) return first;
  const quantityOf = (some: StampedEvent[]) => sum(some.map(({ quantity = 1 }) => quantity));
  const priced = purchases.filter(({ price }) => price !== undefined);
  const paid = sum(priced.map(({ price = 0, quantity = 1 }) => price * quantity));
  return {
    ...first,
    quantity: quantityOf(purchases),
    price: priced.length ? paid / quantityOf(priced) : undefined,
    recommendation: purchases.find(({ recommendation }) => recommendation)?.recommendation,
  };
}

const eventsOf = (lines: Line[]): StampedEvent[] =>
  [
    ...groupBy(
      lines.map(({ event }) => event),
      (event) => (event.type === 'purchase' ? event.item : event),
    ).values(),
  ].map(addedUp);

function descriptionsIn(lines: Line[], settings: Settings): Description[] {
  return lines.flatMap(({ event: { item }, description }) => {
    if (item === undefined || !description) return [];
    const { title } = description;
    return { ...description, id: item, hiddenByDefault: title ? hiddenByTitle(title, settings) : undefined };
  });
}

async function recordAll({ store, settings }: Context, given: Message[]): Promise<Skip[]> {
  const names = given.flatMap(({ lines }) => lines.flatMap(({ event, sku }) => [event.item ?? [], sku ?? []].flat()));
  const items = await itemsNamed(store, names);
  const messages = given.map(({ name, lines }) => ({ name, lines: lines.map((line) => withCatalogId(line, items)) }));
  const named = messages.flatMap(({ name, lines }) => eventsOf(lines).map((event) => ({ name, event })));
  const outcomes = await recordEvents(
    store,
    named.map(({ event }) => event),
  );
  await fillItems(
    store,
    descriptionsIn(
      messages.flatMap(({ lines }) => lines),
      settings,
    ),
  );
  return named
    .filter((_, index) => outcomes[index] === 'unknown-item')
    .map(({ name }) => ({ event: name, cause: 'item: does not exist, and only the secret key may create one' }));
}

export const streamApplier =
  (platform: string): ApplyDelivery =>
  async (delivery, context) => {
    const { at, messages } = parse(streamDeliverySchema, delivery);
    const skips = [
      ...messages.flatMap(({ name, skipped }) => skipped.map((cause) => ({ event: name, cause }))),
      ...(await mergeAll(context.store, messages)),
      ...(await recordAll(context, messages)),
    ];
    // Last, so that a delivery that fails and comes again is counted once.
    await countSkipped(
      context.store,
      at,
      skips.map((skip) => ({ platform, ...skip })),
    );
    return `Applied ${messages.length} messages, with ${skips.length} parts skipped.`;
  };

/** Resolves once the messages cannot be lost. */
export async function keepMessages(services: Services, platform: string, messages: Message[]): Promise<void> {
  const apply = streamApplier(platform);
  await Promise.all(toDeliveries(messages).map((delivery) => keepDelivery(services, platform, delivery, apply)));
}
