// Who placed a shop's order.
import type { GraphStore } from '../graph/store.js';
import { Draft, transact } from '../ledger/draft.js';
import { mergePerson, restoreMerge } from '../ledger/identity/merge.js';
import { loadIdentities, ownerOf, StillErasingError } from '../ledger/identity/owners.js';
import { ConflictError } from '../model/errors.js';
import { isNobodysAddress } from '../model/guests.js';
import { personFromEmail } from '../model/person-ids.js';

/** How long a delivery waits for a merge or a removal. The ranker finishes what is left. */
export const WAIT_MS = 1500;

/** The field of a cart or an order in which a page notes the widget's visitor. */
export const VISITOR_FIELD = '_alsobought_visitor';

/** A shopper can set the field, so it may name only an id that the widget made, which nobody else can guess. */
export const widgetVisitor = (value: unknown): string | undefined =>
  typeof value === 'string' && /^visitor-[0-9a-f]{32}$/.test(value) ? value : undefined;

export const personWithAddress = (email?: string | null): string | undefined =>
  email?.trim() && !isNobodysAddress(email) ? personFromEmail(email) : undefined;

/** Leaves out the orders whose buyer has been erased since, so that a late delivery brings back none of their ids. */
export async function ofBuyersNotErased<Order extends { at: number }>(
  store: GraphStore,
  orders: Order[],
  idsOf: (order: Order) => string[],
): Promise<Order[]> {
  const identities = await loadIdentities(new Draft(store), orders.flatMap(idsOf));
  const kept = orders.filter((order) => !idsOf(order).some((id) => identities.wasErased(id, order)));
  if (kept.flatMap(idsOf).some(identities.isBeingErased)) throw new StillErasingError();
  return kept;
}

export type Join = [from: string | undefined, into: string | undefined];

/**
 * Merges each first id into the second, where both are given. One that is already someone else's stays so, as on a
 * shared computer. Ids that are new have no history to move, so they share one commit.
 */
export async function joinPeople(store: GraphStore, joins: Join[]): Promise<void> {
  const pairs = joins.filter((join): join is [string, string] => !join.includes(undefined));
  const withHistory = await transact(store, async (draft) => {
    await draft.load({ records: { person: pairs.flat() } });
    const left: [string, string][] = [];
    for (const [from, into] of pairs) {
      const [source, owner] = [draft.get('person', from), await ownerOf(draft, into)];
      if (from === owner || source?.mergedInto !== undefined || source?.erasing) continue;
      if (draft.get('person', owner)?.erasing) throw new StillErasingError();
      if (source) left.push([from, into]);
      else restoreMerge(draft, from, owner);
    }
    return left;
  });
  for (const [from, into] of withHistory) {
    await mergePerson(store, from, into, WAIT_MS).catch((error) => {
      if (!(error instanceof ConflictError)) throw error;
    });
  }
}
