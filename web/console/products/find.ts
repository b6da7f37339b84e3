import { ApiError, type Page } from '../../../src/client/index.js';
import { queryString } from '../../../src/client/transport.js';
import type { Product } from '../catalog.js';
import { api, call } from '../session.js';

const [PAGE, MOST_CALLS] = [48, 10];

/** Gives a page of products, from a cursor on. */
export type Finder = (cursor?: string) => Promise<Page<Product>>;

export const everyProduct: Finder = (cursor) => api.items.list({ limit: PAGE, cursor });

/** Reads through the catalog until it has a page, or has read a long stretch. */
export const scanFor =
  (wanted: { parts?: string; hidden?: true }): Finder =>
  async (cursor) => {
    const found: Page<Product> = { items: [], next: cursor };
    for (let calls = 0; calls < MOST_CALLS; calls++) {
      const query = queryString({ ...wanted, cursor: found.next });
      const { items, next } = await call<Page<Product>>('GET', `/console/products${query}`);
      found.items.push(...items);
      found.next = next;
      if (!next || found.items.length >= PAGE) break;
    }
    return found;
  };

/** The API refuses a search that holds no word. */
function noneIfRefused(error: unknown): Page<Product> {
  if (error instanceof ApiError && error.status === 400) return { items: [] };
  throw error;
}

/** By whole words of the title if that finds any, and else by any part of a title, id or SKU. */
export async function searchFor(q: string): Promise<Finder> {
  const byWords: Finder = (cursor) => api.items.list({ q, limit: PAGE, cursor }).catch(noneIfRefused);
  const first = await byWords();
  return first.items.length ? async (cursor) => (cursor ? byWords(cursor) : first) : scanFor({ parts: q });
}
