// Shopify orders that come before their product count toward a stand-in, whose id is a guess at the handle.
import type { GraphStore } from '../../graph/store.js';
import { findLive } from '../../ledger/catalog.js';
import type { Item } from '../../model/graph.js';
import { replaceStandIn } from '../stored-orders.js';
import { likelyHandle } from './ids.js';

export interface Product {
  id: string;
  title: string;
}

/** Only orders have described it. */
export const isStandIn = (item?: Item): item is Item =>
  item !== undefined && !(item.aliases ?? item.tags ?? item.url ?? item.imageUrl ?? item.detail);

const isStandInFor = ({ title }: Product, item?: Item) =>
  isStandIn(item) && item.title?.toLowerCase() === title.toLowerCase();

/** Where the guess was wrong, moves the orders to the product and deletes the stand-in. Resolves to how often. */
export async function replaceStandIns(store: GraphStore, products: Product[]): Promise<number> {
  const guessed = products.map((product) => ({ ...product, guess: likelyHandle(product.title) }));
  const wrong = guessed.filter(({ id, guess }) => guess && guess !== id);
  const items = await findLive(
    store,
    'item',
    wrong.map(({ guess }) => guess),
  );
  let replaced = 0;
  for (const product of wrong) {
    if (!isStandInFor(product, items.get(product.guess))) continue;
    items.delete(product.guess);
    await replaceStandIn(store, product.guess, product.id);
    replaced++;
  }
  return replaced;
}
