// A file may have brought an order before its webhook, or may bring it later, and call it or its products otherwise.
import type { GraphStore } from '../graph/store.js';
import { Draft, transact } from '../ledger/draft.js';
import { receiptKey } from '../ledger/identity/keys.js';
import { followMerges } from '../ledger/identity/owners.js';
import { moveItemEvents } from '../ledger/move-events.js';
import { deleteItem } from '../ledger/removals.js';
import { leanReceipts } from '../ledger/scan.js';
import { groupBy, unique } from '../model/collections.js';
import { NotFoundError } from '../model/errors.js';
import type { Receipt } from '../model/graph.js';

/** Reads these people's purchases and refunds, and gives a way to find those of one order. */
export async function storedOrders(store: GraphStore, ids: string[]) {
  const owners = await followMerges(new Draft(store), unique(ids));
  const people = unique(owners.values());
  const receipts = people.length ? await leanReceipts(store, { people, types: ['purchase', 'refund'] }) : [];
  const byOrder = groupBy(receipts, ({ person, order }) => JSON.stringify([person, order]));
  return (person: string, order: string): Receipt[] => byOrder.get(JSON.stringify([owners.get(person), order])) ?? [];
}

/** Makes these purchases duplicates if they ever come, since they are stored under other names. */
export async function markAsCounted(
  store: GraphStore,
  purchases: { person: string; item: string; order: string }[],
): Promise<void> {
  if (!purchases.length) return;
  await transact(store, async (draft) => {
    const owners = await followMerges(draft, unique(purchases.map(({ person }) => person)));
    const receiptKeys = purchases.map(({ person, item, order }) =>
      receiptKey({ type: 'purchase', item, order, at: 0 }, owners.get(person) as string),
    );
    await draft.load({ receiptKeys });
    for (const key of receiptKeys) if (!draft.isKeyTaken(key)) draft.blankReceipt(key);
  });
}

export function unlessMissing(error: unknown): void {
  if (!(error instanceof NotFoundError)) throw error;
}

/** Moves the orders of an item that stood in for a product to that product's. Each step can be repeated. */
export async function replaceStandIn(store: GraphStore, standIn: string, item: string): Promise<void> {
  await moveItemEvents(store, standIn, item);
  await deleteItem(store, standIn).catch(unlessMissing);
}
