import type { GraphStore } from '../graph/store.js';
import { chunks } from '../model/collections.js';
import type { Item } from '../model/graph.js';
import type { Description } from '../model/item.js';
import { hiddenAfter, useTag } from './catalog.js';
import { type Draft, transact } from './draft.js';

export type { Description };

function filledFields(draft: Draft, item: Item, description: Description) {
  const { title, url, imageUrl, price, group, tags, hiddenByDefault } = description;
  const gainsTags = tags?.length && !item.tags?.length;
  // A word in an order's line says nothing of an item that a catalog calls otherwise.
  const isAboutItsTitle = item.title === undefined || title === undefined || item.title === title;
  return {
    title: item.title ?? title ?? undefined,
    url: item.url ?? url ?? undefined,
    imageUrl: item.imageUrl ?? imageUrl ?? undefined,
    price: item.price ?? price ?? undefined,
    group: item.group ?? group ?? undefined,
    tags: gainsTags ? tags.filter((tag) => !useTag(draft, tag).deleted) : item.tags,
    ...hiddenAfter(item, isAboutItsTitle ? { hiddenByDefault } : {}),
  };
}

/** Gives items the fields that they lack. What a catalog set stays, and so does a deletion. */
export async function fillItems(store: GraphStore, descriptions: Description[]): Promise<number> {
  let filled = 0;
  for (const batch of chunks(descriptions, Math.ceil(store.batchSize / 2))) {
    filled += await transact(store, async (draft) => {
      await draft.load({ records: { item: batch.map(({ id }) => id), tag: batch.flatMap(({ tags }) => tags ?? []) } });
      let changed = 0;
      for (const description of batch) {
        const item = draft.get('item', description.id);
        if (!item || item.deleted) continue;
        const fields = filledFields(draft, item, description);
        if (Object.entries(fields).every(([name, value]) => value === item[name as keyof Item])) continue;
        draft.put('item', { ...item, ...fields });
        changed++;
      }
      return changed;
    });
  }
  return filled;
}
