import { recordEvents } from '../ledger/events.js';
import { pageEventId } from '../ledger/identity/page-events.js';
import { within } from '../model/deadline.js';
import { UnavailableError } from '../model/errors.js';
import { eventSchema, type ParsedEvent, type StampedEvent, stamp } from '../model/event.js';
import { isObject } from '../model/fields.js';
import { checkEach } from './batch.js';
import { type Caller, speaksFor } from './callers.js';
import { itemsNamed } from './item-names.js';
import { HttpError, type Rejected } from './problem.js';
import type { Services } from './services.js';

export interface Intake {
  accepted: number;
  /** Unknown, hence 0, for events that were queued. */
  duplicates: number;
  rejected: Rejected;
}

const UNKNOWN_ITEM = 'item: does not exist, and only the secret key may create one';
const ITEM_CHECK_MS = 1000;

// Many JSON writers spell an absent field as null.
const withoutNulls = (entry: unknown) =>
  isObject(entry) ? Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== null)) : entry;

function fromPage(event: ParsedEvent, caller: Caller, now: number): StampedEvent {
  const ownToken = speaksFor(caller, event.person);
  const isOwnOpinion = (event.type === 'like' || event.type === 'dismiss') && ownToken;
  if (event.type !== 'view' && event.type !== 'cart' && !isOwnOpinion) {
    throw new HttpError(
      403,
      `type: this key may not send ${event.type}. Pages may send view and cart, and with a person's token their like and dismiss.`,
    );
  }
  if (event.tags?.length) throw new HttpError(403, 'tags: only the secret key may send them.');
  const stamped = stamp(event, now);
  return { ...stamped, id: pageEventId(stamped, { ownToken }), untrusted: true, ...(ownToken && { ownToken }) };
}

/** The event with its id and time fixed, as far as `caller` may send it. Throws a 403 otherwise. */
export const admitEvent = (event: ParsedEvent, caller: Caller, now: number): StampedEvent =>
  caller.kind === 'secret' ? stamp(event, now) : fromPage(event, caller, now);

/**
 * A page is told of a duplicate only where that shows its own retry. Known by nothing but its time, the event may be
 * a guess at what the person's own page sent.
 */
const mayHearOfDuplicate = (caller: Caller, { person, id, order, session }: ParsedEvent) =>
  speaksFor(caller, person) || (id ?? order ?? session) !== undefined;

/**
 * Puts the item's id where a page gave its SKU or alias, and undefined for an event whose item a page may not create.
 * If the graph is down, the writer decides later, by ids alone.
 */
async function withKnownItems({ store }: Services, events: StampedEvent[]): Promise<(StampedEvent | undefined)[]> {
  const names = events.filter(({ untrusted }) => untrusted).map(({ item }) => item as string);
  if (!names.length) return events;
  try {
    const items = await within(ITEM_CHECK_MS, itemsNamed(store, names), 'The check of items took too long.');
    return events.map((event) => {
      const item = items.get(event.item as string);
      return item && { ...event, item: item.id };
    });
  } catch (error) {
    if (error instanceof UnavailableError) return events;
    throw error;
  }
}

/**
 * Checks events as `caller` sent them, fixes their ids and times, and writes them or, unless `wait`, queues them.
 * Those of an import, `source`, are never queued: an undo must find them all.
 */
export async function takeEvents(
  services: Services,
  entries: unknown[],
  caller: Caller,
  wait: boolean,
  source?: string,
): Promise<Intake> {
  if (source !== undefined && caller.kind !== 'secret')
    throw new HttpError(403, 'source: only the secret key may send it.');
  const { valid, rejected } = checkEach(eventSchema, entries.map(withoutNulls));
  const now = Date.now();
  const admitted = valid.map(({ value }) => admitEvent(value, caller, now));
  const known = await withKnownItems(services, admitted);

  let unknown: boolean[];
  let duplicates = 0;
  if (services.enqueue && !wait && source === undefined) {
    unknown = known.map((event) => !event);
    const queued = known.filter((event) => event !== undefined);
    if (queued.length) await services.enqueue(queued);
  } else {
    const events = admitted.map((event, index) => known[index] ?? event);
    const outcomes = await recordEvents(services.store, events, { source });
    unknown = outcomes.map((outcome) => outcome === 'unknown-item');
    duplicates = valid.filter(
      ({ value }, index) => outcomes[index] === 'duplicate' && mayHearOfDuplicate(caller, value),
    ).length;
  }
  rejected.push(
    ...valid.filter((_, position) => unknown[position]).map(({ index }) => ({ index, detail: UNKNOWN_ITEM })),
  );
  return {
    accepted: entries.length - duplicates - rejected.length,
    duplicates,
    rejected: rejected.sort((a, b) => a.index - b.index),
  };
}
