// Which item each line of a webhook's order counts toward.
import type { GraphStore } from '../../graph/store.js';
import { findLive, resolveAliases } from '../../ledger/catalog.js';
import { lineAliases, listedItemOf, type ShopifyLine, standInFor } from './ids.js';
import { productNotes } from './notes.js';

export interface ItemsOfLine {
  /** By the product's id, else by SKU or title. Absent if the product is unknown. */
  known?: string;
  /** What an export of the order would say, which has no product ids. */
  exported: string;
}

type NamedLine = ShopifyLine & { product_id?: string | null };

export async function findItems(store: GraphStore, lines: NamedLine[]): Promise<(line: NamedLine) => ItemsOfLine> {
  const [resolved, notes] = await Promise.all([
    resolveAliases(store, lines.flatMap(lineAliases)),
    productNotes.readAll(
      store,
      lines.flatMap(({ product_id }) => product_id ?? []),
    ),
  ]);
  const live = await findLive(
    store,
    'item',
    [...notes.values()].flatMap(({ item }) => item ?? []),
  );
  return (line) => {
    const { item = '', guessed, deleted } = notes.get(line.product_id ?? '') ?? {};
    const noted = live.has(item) && !deleted ? item : undefined;
    const listed = listedItemOf(line, resolved);
    return { known: guessed ? (listed ?? noted) : (noted ?? listed), exported: listed ?? standInFor(line).id };
  };
}
