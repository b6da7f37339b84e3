/** A small seeded generator (xorshift), so that a failing run can be repeated. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 2654435761) || 1;
  function next() {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  }
  const below = (bound) => Math.floor(next() * bound);
  const shuffled = (values) =>
    values
      .map((value) => [next(), value])
      .sort((a, b) => a[0] - b[0])
      .map(([, value]) => value);
  return { next, below, pick: (values) => values[below(values.length)], shuffled };
}

export const START = Date.UTC(2025, 0, 1);
const TYPES = [
  'purchase',
  'purchase',
  'purchase',
  'refund',
  'select',
  'select',
  'view',
  'view',
  'cart',
  'like',
  'search',
  'dismiss',
];
const TAGS = ['colour:red', 'colour:blue', 'size:large'];

/** Distinct events of every type, each a minute after the last. A third have an id, and half of all trades an order. */
export function randomEvents(random, count, { people, items }) {
  const [lastOrder, lastOrderOfAny] = [new Map(), new Map()];
  return Array.from({ length: count }, (_, index) => {
    const [type, person, item] = [random.pick(TYPES), random.pick(people), random.pick(items)];
    const event = { type, person, item, at: START + index * 60_000 };
    if (random.below(3) === 0) event.id = `event-${index}`;
    if (type === 'search') delete event.item;
    if (type === 'search' || (type === 'select' && random.below(2)))
      event.tags = random.shuffled(TAGS).slice(random.below(3));
    if (type !== 'purchase' && type !== 'refund') return event;
    if (random.below(2)) event.quantity = 1 + random.below(3);
    const pair = JSON.stringify([person, item]);
    if (type === 'purchase' && random.below(2)) {
      // Some are a further line of the person's last order. Without an id, a second line of one item would be a repeat.
      event.order = (event.id && lastOrderOfAny.get(person)) || `order-${index}`;
      if (event.order === `order-${index}`) lastOrder.set(pair, event.order);
      lastOrderOfAny.set(person, event.order);
    }
    // Each order is refunded at most once: a second refund of it would be the same event.
    if (type === 'refund' && lastOrder.has(pair) && random.below(2)) {
      event.order = lastOrder.get(pair);
      lastOrder.delete(pair);
    }
    // Some name an order that may not hold the item, and some nothing but an order.
    if (type === 'refund' && event.id && !event.order && lastOrderOfAny.has(person))
      event.order = lastOrderOfAny.get(person);
    if (type === 'refund' && event.id && event.order && index % 2) {
      delete event.item;
      delete event.quantity;
    }
    return event;
  });
}

/** Views and carts as pages send them, most with one of a few sessions. */
export const randomPageEvents = (random, count, { people, items }) =>
  Array.from({ length: count }, (_, index) => ({
    page: true,
    type: random.pick(['view', 'view', 'cart']),
    person: random.pick(people),
    item: random.pick(items),
    session: random.pick([undefined, 's1', 's2']),
    at: START + index * 240_000 + 1,
  }));

/** The events in another order, a third of them more than once. */
export const redelivered = (random, events) =>
  random.shuffled([...events, ...events.filter(() => random.below(3) === 0)]);

export const named = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
