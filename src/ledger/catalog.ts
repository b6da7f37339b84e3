import { foodReader } from '../food/index.js';
import type { GraphStore } from '../graph/store.js';
import { byId, chunksWithin, unique } from '../model/collections.js';
import { ConflictError, NotFoundError } from '../model/errors.js';
import type { Deletable, Item, Kind, Records, Tag } from '../model/graph.js';
import type { ParsedItem } from '../model/item.js';
import { byBytes } from './batches.js';
import { type Draft, transact, type Unversioned } from './draft.js';
import { storedSettings } from './settings.js';
import { joinSources, registerSource } from './sources.js';
import { isDescribed, termsVersion } from './terms.js';

export const aliasNote = (alias: string): string => `alias:${alias}`;

const nextGeneration = (record?: Deletable) => (record?.deleted ? (record.generation ?? 0) + 1 : record?.generation);

export const notFound = (kind: Kind, id: string) => new NotFoundError(`There is no ${kind} ${JSON.stringify(id)}.`);

function refuseWhileDeleting(kind: Kind, record?: Deletable): void {
  if (record?.deleted !== 'pending') return;
  throw new ConflictError(`The ${kind} ${JSON.stringify(record.id)} is still being deleted; try again shortly.`);
}

/** A tag exists by being used, even after deletion. Only while the deletion runs does it stay `deleted`. */
export function useTag(draft: Draft, id: string): Tag {
  const tag = draft.hold('tag', id);
  return tag.deleted === 'done' ? draft.put('tag', { id, generation: nextGeneration(tag) }) : tag;
}

/** Replaces an item, and keeps the notes that find it by its aliases in step. */
export async function replaceItem(draft: Draft, item: Unversioned<'item'>): Promise<Item> {
  const [had = [], has = []] = [draft.get('item', item.id)?.aliases, item.aliases];
  await draft.load({ records: { note: [...had, ...has].map(aliasNote) } });
  const pointsHere = (note: string) => draft.get('note', note)?.value === item.id;
  for (const note of had.filter((alias) => !has.includes(alias)).map(aliasNote))
    if (pointsHere(note)) draft.remove('note', note);
  for (const note of has.map(aliasNote)) if (!pointsHere(note)) draft.put('note', { id: note, value: item.id });
  return draft.put('item', item);
}

const sameFields = (a: object, b: object) => {
  const text = (record: object) =>
    JSON.stringify(
      Object.entries({ ...record, version: undefined, terms: undefined, termsVersion: undefined })
        .filter(([, value]) => value !== undefined)
        .sort(([x], [y]) => (x < y ? -1 : 1)),
    );
  return text(a) === text(b);
};

/** The merchant's word stands, whether it hid the item or showed it again. Only without one does a default apply. */
export function hiddenAfter(
  old: Item | undefined,
  input: Pick<ParsedItem, 'hidden' | 'hiddenByDefault'>,
): Pick<Item, 'hidden' | 'hiddenByDefault'> {
  const { hidden, hiddenByDefault } = old ?? {};
  if (input.hidden === null) return { hidden: hidden === undefined ? undefined : false, hiddenByDefault: undefined };
  if (input.hidden !== undefined) return { hidden: input.hidden, hiddenByDefault: undefined };
  const isMerchants = hidden !== undefined && !hiddenByDefault;
  if (isMerchants || input.hiddenByDefault === undefined) return { hidden, hiddenByDefault };
  return { hidden: input.hiddenByDefault || undefined, hiddenByDefault: input.hiddenByDefault || undefined };
}

/** Splits items into commits of about equal work: each tag, alias and term is an edge or a note. */
function inCommits<T extends Partial<Pick<ParsedItem, 'title' | 'tags' | 'aliases' | 'ingredients' | 'detail'>>>(
  store: GraphStore,
  items: T[],
): T[][] {
  const workOf = ({ title, tags, aliases, ingredients }: T) =>
    (title ? 2 : 1) + (tags?.length ?? 0) + (aliases?.length ?? 0) + (ingredients?.length ?? 0);
  return chunksWithin(items, { most: store.batchSize, of: workOf }, byBytes);
}

/** `replace` sets the whole item; `merge` only the fields given; `update` is a merge into an item that must exist. */
export type SaveMode = 'replace' | 'merge' | 'update';

export async function saveItem(
  draft: Draft,
  input: ParsedItem,
  mode: SaveMode,
  sources?: string[],
): Promise<{ item: Item; changed: boolean }> {
  const old = draft.get('item', input.id);
  if (mode === 'update' && (!old || old.deleted)) throw notFound('item', input.id);
  refuseWhileDeleting('item', old);
  const given = Object.entries(input).filter(([name, value]) => value !== undefined && name !== 'impliedTags');
  const item: Unversioned<'item'> = {
    ...(mode !== 'replace' && old),
    ...Object.fromEntries(given.map(([name, value]) => [name, value ?? undefined])),
    ...hiddenAfter(
      old,
      mode === 'replace' && input.hiddenByDefault === undefined ? { hidden: input.hidden ?? null } : input,
    ),
    id: input.id,
    deleted: undefined,
    generation: nextGeneration(old),
    sources: old && !old.deleted ? joinSources(old.sources, sources) : sources,
  };
  if (input.tags !== undefined) item.selectedTags = undefined;
  if (input.tags) item.tags = input.tags.filter((tag) => !useTag(draft, tag).deleted);
  if (old && sameFields(old, item)) return { item: old, changed: false };
  const changed = !old || !sameFields({ ...old, sources: item.sources, selectedTags: item.selectedTags }, item);
  // Its terms are outdated until the commit works them out.
  return { item: await replaceItem(draft, { ...item, termsVersion: undefined }), changed };
}

/** `source` names the import that sends them, by which those that it creates can be taken back. */
export async function saveItems(
  store: GraphStore,
  items: ParsedItem[],
  mode: SaveMode,
  { source }: { source?: string } = {},
) {
  const sources = await registerSource(store, source);
  const saved: { item: Item; changed: boolean }[] = [];
  for (const batch of inCommits(store, items)) {
    const results = await transact(store, async (draft) => {
      const [item, tag] = [batch.map(({ id }) => id), batch.flatMap(({ tags }) => tags ?? [])];
      await draft.load({ records: { item, tag, note: batch.flatMap(({ aliases }) => aliases ?? []).map(aliasNote) } });
      const results = [];
      for (const input of batch) results.push(await saveItem(draft, input, mode, sources));
      return results;
    });
    saved.push(...results);
  }
  return saved;
}

/** Writes again those of the items whose terms another release or vocabulary made. */
export async function renewTerms(store: GraphStore, items: Item[]): Promise<void> {
  const current = termsVersion(foodReader((await storedSettings(store)).foods));
  const outdated = items.filter((item) => isDescribed(item) && item.termsVersion !== current);
  for (const batch of inCommits(store, outdated)) {
    await transact(store, async (draft) => {
      await draft.load({ records: { item: batch.map(({ id }) => id) } });
      for (const { id } of batch) draft.put('item', draft.get('item', id) as Item);
    });
  }
}

export function saveTag(store: GraphStore, id: string, detail: unknown): Promise<Tag> {
  return transact(store, async (draft) => {
    await draft.load({ records: { tag: [id] } });
    refuseWhileDeleting('tag', draft.get('tag', id));
    return draft.put('tag', { ...useTag(draft, id), detail: detail ?? undefined });
  });
}

/** Those of the items or tags that exist and are not deleted. */
export async function findLive<K extends 'item' | 'tag'>(
  store: GraphStore,
  kind: K,
  ids: string[],
): Promise<Map<string, Records[K]>> {
  const { records } = await store.lookup({ records: { [kind]: unique(ids) } });
  return byId((records[kind] as Records[K][]).filter(({ deleted }) => !deleted));
}

/** For each alias that some item lists, that item's id. */
export async function resolveAliases(store: GraphStore, aliases: string[]): Promise<Map<string, string>> {
  const { records } = await store.lookup({ records: { note: unique(aliases).map(aliasNote) } });
  return new Map(records.note.map(({ id, value }) => [id.slice(aliasNote('').length), value as string]));
}
