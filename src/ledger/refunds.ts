// Once a purchase may have been refunded, its edge is no longer a plain sum, and is worked out from all its receipts.
import type { GraphStore } from '../graph/store.js';
import { compareText, groupBy, unique } from '../model/collections.js';
import { isOrderRefund } from '../model/event.js';
import { type EdgeKey, edgeId, type Receipt } from '../model/graph.js';
import type { Draft } from './draft.js';
import { countsOn } from './edges.js';
import { leanReceipts } from './scan.js';

const isPurchase = ({ type }: Receipt) => type === 'purchase';
const isRefund = ({ type }: Receipt) => type === 'refund';
const hasItem = ({ item }: Receipt) => item !== undefined;

const buysEdge = ({ person, item }: Receipt): EdgeKey => ({ relation: 'buys', from: person, to: item as string });
const pairOf = (receipt: Receipt) => edgeId(buysEdge(receipt));
const orderOf = ({ person, order }: Receipt) => `${person.length}:${person}:${order}`;

function ordersAmong(receipts: Receipt[]): Set<string> {
  return new Set(receipts.filter((receipt) => isPurchase(receipt) && receipt.order !== undefined).map(orderOf));
}

export interface Settlement {
  /** The purchases that no refund has cancelled; oldest first within one item. */
  unrefunded: Receipt[];
  /** What each refund took from which purchase. One of a whole order lists every line, even with nothing left. */
  takenBack: { refund: Receipt; purchase: Receipt; quantity: number }[];
}

/** What settling one item has to know of its person's other receipts, by `orderOf`. */
interface Orders {
  known: Set<string>;
  wholeRefunds: Map<string, Receipt[]>;
}

const oldestFirst = (a: Receipt, b: Receipt) =>
  a.at - b.at ||
  compareText(a.order ?? '', b.order ?? '') ||
  (a.quantity ?? 0) - (b.quantity ?? 0) ||
  compareText(a.key, b.key);

const ordersIn = (receipts: Receipt[]): Orders => ({
  known: ordersAmong(receipts),
  wholeRefunds: groupBy(receipts.filter(isOrderRefund).sort(oldestFirst), orderOf),
});

/** Of one person's purchases and refunds of one item. A refund that names a known order touches no other. */
function settlePair(receipts: Receipt[], orders: Orders): Settlement {
  const inOrder = receipts.toSorted(oldestFirst);
  const [purchases, refunds] = [inOrder.filter(isPurchase), inOrder.filter(isRefund)];
  const left = new Map(purchases.map((purchase) => [purchase, purchase.quantity ?? 1]));
  const takenBack: Settlement['takenBack'] = [];
  const namesAnOrder = (refund: Receipt) => refund.order !== undefined && orders.known.has(orderOf(refund));

  function take(refund: Receipt, purchase: Receipt): void {
    const had = left.get(purchase) ?? 0;
    const quantity = Math.min(had, refund.quantity ?? had);
    takenBack.push({ refund, purchase, quantity });
    // The margin absorbs the rounding of fractional quantities.
    if (had - quantity > 1e-9) left.set(purchase, had - quantity);
    else left.delete(purchase);
  }
  function takeLatest(refund: Receipt, matches: (purchase: Receipt) => boolean): void {
    const purchase = purchases.findLast((candidate) => left.has(candidate) && matches(candidate));
    if (purchase) take(refund, purchase);
  }

  for (const refund of refunds) if (namesAnOrder(refund)) takeLatest(refund, ({ order }) => order === refund.order);
  for (const purchase of purchases.filter(({ order }) => order !== undefined))
    for (const refund of orders.wholeRefunds.get(orderOf(purchase)) ?? []) take(refund, purchase);
  for (const refund of refunds) if (!namesAnOrder(refund)) takeLatest(refund, ({ at }) => at <= refund.at);
  return { unrefunded: [...left.keys()], takenBack };
}

/** Matches refunds to purchases, given all of both that some people have. */
export function settle(receipts: Receipt[]): Settlement {
  const orders = ordersIn(receipts);
  const pairs = [...groupBy(receipts.filter(hasItem), pairOf).values()].map((own) => settlePair(own, orders));
  return {
    unrefunded: pairs.flatMap(({ unrefunded }) => unrefunded),
    takenBack: pairs.flatMap(({ takenBack }) => takenBack),
  };
}

const distinct = (receipts: Receipt[], field: 'person' | 'item' | 'order') =>
  unique(receipts.flatMap((receipt) => receipt[field] ?? []));

/** The stored purchases of these receipts' items, and those in the orders that they name. */
async function purchasesNear(store: GraphStore, receipts: Receipt[]): Promise<Receipt[]> {
  const found: Receipt[][] = [];
  for (const [person, own] of groupBy(receipts, ({ person }) => person)) {
    const [items, orOrders] = [distinct(own, 'item'), distinct(own, 'order')];
    found.push(await leanReceipts(store, { people: [person], types: ['purchase'], items, orOrders }));
  }
  return found.flat();
}

/** The stored purchases in the orders that these refunds name. */
async function linesOfOrders(store: GraphStore, refunds: Receipt[]): Promise<Receipt[]> {
  if (!refunds.length) return [];
  const orders = new Set(refunds.map(orderOf));
  const purchases = await leanReceipts(store, { people: distinct(refunds, 'person'), types: ['purchase'] });
  return purchases.filter((purchase) => orders.has(orderOf(purchase)));
}

/** A receipt for each pair of person and item that the changes may move, and on which one of `refunds` bears. */
async function affectedBy(store: GraphStore, changed: Receipt[], refunds: Receipt[]): Promise<Receipt[]> {
  const changedLines = changed.filter(hasItem);
  // A purchase also makes its order known, which matters to a refund of another item that names it.
  const [pairs, orders] = [new Set(changedLines.map(pairOf)), ordersAmong(changed)];
  // Which items a whole order holds is not known without reading it, so each of these people's may be among them.
  const withOrderRefunds = new Set(distinct(refunds.filter(isOrderRefund), 'person'));
  return [
    ...refunds.filter((refund) => hasItem(refund) && (pairs.has(pairOf(refund)) || orders.has(orderOf(refund)))),
    ...changedLines.filter(({ person }) => withOrderRefunds.has(person)),
    ...(await linesOfOrders(store, changed.filter(isOrderRefund))),
  ];
}

/**
 * Sets each `buys` edge on which a refund bears and which these changes may move. Returns those of the changed
 * receipts that are thereby dealt with; the others are plain sums.
 */
export async function recountRefunded(
  draft: Draft,
  { added = [], removed = [] }: { added?: Receipt[]; removed?: Receipt[] },
): Promise<Set<Receipt>> {
  const changed = [...added, ...removed].filter(
    (receipt) => (isPurchase(receipt) || isRefund(receipt)) && draft.get('person', receipt.person)?.hasRefunds,
  );
  if (!changed.length) return new Set();
  const removedKeys = new Set(removed.map(({ key }) => key));
  const afterChanges = (stored: Receipt[], isOfType: (receipt: Receipt) => boolean) =>
    [...stored, ...changed.filter(isOfType)].filter(({ key }) => !removedKeys.has(key));

  const storedRefunds = await leanReceipts(draft.store, { people: distinct(changed, 'person'), types: ['refund'] });
  const refunds = afterChanges(storedRefunds, isRefund);
  const affected = await affectedBy(draft.store, changed, [...refunds, ...removed.filter(isRefund)]);
  if (!affected.length) return new Set();
  const pairs = new Map(affected.map((receipt) => [pairOf(receipt), buysEdge(receipt)]));

  const inPairs = (receipt: Receipt) => hasItem(receipt) && pairs.has(pairOf(receipt));
  const purchases = afterChanges(
    await purchasesNear(draft.store, [...affected, ...refunds.filter(inPairs)]),
    isPurchase,
  );
  const orders = ordersIn([...purchases, ...refunds]);

  await draft.load({ records: { item: distinct(affected, 'item') }, edges: [...pairs.values()] });
  const byPair = groupBy([...purchases, ...refunds].filter(inPairs), pairOf);
  for (const [pair, key] of pairs) {
    const counting = (byPair.get(pair) ?? []).filter((receipt) => countsOn(draft, receipt, key));
    const { unrefunded } = settlePair(counting, orders);
    if (unrefunded.length) draft.hold('item', key.to);
    draft.updateEdge(key, () => ({ count: unrefunded.length, lastAt: unrefunded.at(-1)?.at ?? 0 }));
  }
  return new Set(changed.filter(inPairs));
}
