// A page often knows a product only as its analytics do: by a variant's SKU, or by its title.
import type { GraphStore } from '../graph/store.js';
import { findLive, resolveAliases } from '../ledger/catalog.js';
import { nameAlias, skuAlias } from '../model/aliases.js';
import type { Item } from '../model/graph.js';

const TITLE = 'name:';

const aliasesFor = (name: string) =>
  name.startsWith(TITLE) ? [nameAlias(name.slice(TITLE.length))] : [skuAlias(name), name];

/** The live item that each name means: an id, else a SKU, else an alias such as `name:Blue mug`. */
export async function itemsNamed(store: GraphStore, names: string[]): Promise<Map<string, Item>> {
  const items = await findLive(store, 'item', names);
  const unknown = names.filter((name) => !items.has(name));
  if (!unknown.length) return items;

  const owners = await resolveAliases(store, unknown.flatMap(aliasesFor));
  const aliased = await findLive(store, 'item', [...owners.values()]);
  for (const name of unknown) {
    const [item] = aliasesFor(name).flatMap((alias) => aliased.get(owners.get(alias) ?? '') ?? []);
    if (item) items.set(name, item);
  }
  return items;
}
