import type { FoodReader } from '../food/index.js';
import type { RankedItem } from '../graph/store.js';
import { termsOf } from '../ledger/terms.js';
import { tidyPath } from '../model/tag.js';

/** Its own tags, those above them, and what its ingredients yield. */
export const heldTags = (item: RankedItem, foods: FoodReader): string[] => [
  ...(item.tags ?? []),
  ...termsOf(item, foods),
];

export const spelledAsHeld = (tag: string, foods: FoodReader): string => foods.canonical(tidyPath(tag));
