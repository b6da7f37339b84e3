import type { GraphStore } from '../../graph/store.js';
import { saveItem } from '../../ledger/catalog.js';
import { type Draft, transact } from '../../ledger/draft.js';
import { hiddenByTitle } from '../../model/charges.js';
import { byId, unique } from '../../model/collections.js';
import { limits } from '../../model/limits.js';
import type { DeliveryContext } from '../platform.js';
import type { ChangeOf } from './changes.js';
import { loadMatches, matchItem, type Names, replaceStandIns } from './items.js';
import { isOutdated, isTrashed, productNotes, withTrashing, withVersion } from './notes.js';
import { numbersAmong, productNumberAlias } from './numbers.js';

/** The item that has the number as its own. A variation's number also leads to its product's item. */
async function itemNumbered(draft: Draft, id: string) {
  const names: Names = { id, variations: [] };
  await loadMatches(draft, [names]);
  const item = draft.get('item', matchItem(draft, names).id);
  return item && !item.deleted && numbersAmong(item.aliases)[0] === id ? item : undefined;
}

/** Resolves to whether its item changed. The note commits with the item, so an older change cannot overtake. */
export async function takeProduct({ store, settings }: DeliveryContext, product: ChangeOf<'product'>) {
  const { id, sku, fields } = product;
  const saved = await transact(store, async (draft) => {
    await productNotes.load(draft, [id]);
    const before = productNotes.get(draft, id);
    if (isOutdated(product, before)) return undefined;
    const names = {
      id,
      sku,
      title: fields.title ?? '',
      variations: [...product.variations, ...(before.variations ?? [])],
    };
    await loadMatches(draft, [names]);
    const match = matchItem(draft, names, before);
    // The SKU of a product in the trash is free for another, which then has the item.
    const [holder = id] = numbersAmong(match.aliases);
    if (holder !== id && !product.isPublished) return undefined;
    const isDraft = (!product.isPublished && !match.isListed) || undefined;
    const note = productNotes.put(draft, id, { ...withVersion(before, product), variations: undefined, isDraft });
    await draft.load({ records: { tag: fields.tags ?? [] } });
    const item = {
      ...fields,
      id: match.id,
      aliases: unique([productNumberAlias(id), ...match.aliases]).slice(0, limits.aliases),
      available: fields.available && !isTrashed(note),
      hiddenByDefault: hiddenByTitle(names.title, settings),
    };
    return { match, changed: (await saveItem(draft, item, 'merge')).changed };
  });
  if (saved) await replaceStandIns(store, [saved.match]);
  return saved?.changed ?? false;
}

/** A variation is no item: its number and SKU lead to its product's. */
export async function takeVariation(store: GraphStore, { id, sku, parent }: ChangeOf<'variation'>): Promise<boolean> {
  const match = await transact(store, async (draft) => {
    const item = await itemNumbered(draft, parent);
    if (!item) {
      await productNotes.load(draft, [parent]);
      const note = productNotes.get(draft, parent);
      productNotes.put(draft, parent, {
        ...note,
        variations: [...byId([...(note.variations ?? []), { id, sku }]).values()],
      });
      return undefined;
    }
    const names = { id: parent, title: item.title, variations: [{ id, sku }] };
    await loadMatches(draft, [names]);
    const found = matchItem(draft, names);
    await saveItem(draft, { id: found.id, aliases: found.aliases }, 'merge');
    return found;
  });
  if (match) await replaceStandIns(store, [match]);
  return match !== undefined;
}

/** WooCommerce says so already when a product goes to the trash, so the item keeps its history for a return. */
export const dropProduct = (store: GraphStore, deletion: ChangeOf<'product deleted'>): Promise<boolean> =>
  transact(store, async (draft) => {
    await productNotes.load(draft, [deletion.id]);
    const note = productNotes.put(draft, deletion.id, withTrashing(productNotes.get(draft, deletion.id), deletion));
    const item = isTrashed(note) && (await itemNumbered(draft, deletion.id));
    return item ? (await saveItem(draft, { id: item.id, available: false }, 'merge')).changed : false;
  });
