import { aliasNote, replaceItem } from '../ledger/catalog.js';
import { DOCUMENTS_PREFIX, type Document, joinDocuments } from '../ledger/documents.js';
import type { Draft, Unversioned } from '../ledger/draft.js';
import { joinSources } from '../ledger/sources.js';
import { addSightings, sightingsIn, VISITORS_PREFIX } from '../ledger/visitors.js';
import { unique } from '../model/collections.js';
import type { Deletable } from '../model/graph.js';
import type { RecordOf } from './records.js';
import { holdsAll, update } from './update.js';

/** A restore neither deletes nor undoes a deletion, and an earlier generation of an id never replaces a later one. */
function isOutdated({ deleted, generation = 0 }: RecordOf<'item' | 'tag'>, stored?: Deletable): boolean {
  if (!stored) return false;
  if (deleted || stored.deleted === 'pending') return true;
  return generation < (stored.generation ?? 0) + (stored.deleted ? 1 : 0);
}

function storedForm({ kind, deleted, ...fields }: RecordOf<'item' | 'tag'>): Unversioned<'item'> {
  const { id, generation } = fields;
  if (deleted) return { id, generation, deleted: 'done' };
  const given = Object.entries(fields).filter(([, value]) => value !== null && value !== undefined);
  return { ...Object.fromEntries(given), id, deleted: undefined };
}

export async function restoreTags(draft: Draft, records: RecordOf<'tag'>[]): Promise<boolean[]> {
  await draft.load({ records: { tag: records.map(({ id }) => id) } });
  return records.map((record) => {
    if (isOutdated(record, draft.get('tag', record.id))) return false;
    return update(draft, 'tag', storedForm(record));
  });
}

export async function restoreItems(draft: Draft, records: RecordOf<'item'>[]): Promise<boolean[]> {
  await draft.load({ records: { item: records.map(({ id }) => id), tag: records.flatMap(({ tags }) => tags ?? []) } });
  async function restoreItem(record: RecordOf<'item'>): Promise<boolean> {
    const stored = draft.get('item', record.id);
    if (isOutdated(record, stored)) return false;
    const item = storedForm(record);
    if (item.tags) {
      const tags = unique(item.tags).map((tag) => draft.hold('tag', tag));
      item.tags = tags.filter(({ deleted }) => !deleted).map(({ id }) => id);
    }
    if (stored) item.sources = joinSources(stored.sources, item.sources);
    if (item.tags) item.selectedTags = record.selectedTags;
    if (holdsAll(stored, item)) return false;
    // The notes of a new item's aliases follow in the backup, and they know which of two items an alias finds.
    if (stored) await replaceItem(draft, { ...stored, ...item });
    else draft.put('item', item);
    return true;
  }
  const changed = [];
  for (const record of records) changed.push(await restoreItem(record));
  return changed;
}

function greaterCounts(counts: Record<string, number>, stored: Record<string, number> = {}) {
  const entries = [...Object.entries(stored), ...Object.entries(counts)];
  return Object.fromEntries(entries.sort(([, a], [, b]) => a - b));
}

const isAlias = (note: string) => note.startsWith(aliasNote(''));

/** What the note should hold, given what the store has; undefined where the backup's value does not apply. */
function restoredValue(draft: Draft, { id, value }: RecordOf<'note'>): unknown {
  const stored = draft.get('note', id)?.value;
  if (id.startsWith('erased:')) return Math.max(value as number, (stored as number | undefined) ?? 0);
  if (id.startsWith('erasedWith:')) return unique([value, stored ?? []].flat()).sort();
  if (id.startsWith('shown:')) return greaterCounts(value as never, stored as never);
  if (id.startsWith(DOCUMENTS_PREFIX)) return joinDocuments(value as Document[], (stored ?? []) as Document[]);
  if (!isAlias(id)) return stored === undefined ? value : undefined;
  const aliases = draft.get('item', value as string)?.aliases ?? [];
  return aliases.map(aliasNote).includes(id) ? value : undefined;
}

export async function restoreNotes(draft: Draft, records: RecordOf<'note'>[]): Promise<boolean[]> {
  const item = records.filter(({ id }) => isAlias(id)).map(({ value }) => value as string);
  await draft.load({ records: { note: records.map(({ id }) => id), item } });
  function restoreNote(record: RecordOf<'note'>): boolean | Promise<boolean> {
    if (record.id.startsWith(VISITORS_PREFIX)) return addSightings(draft, sightingsIn(record));
    const value = restoredValue(draft, record);
    return value === undefined ? false : update(draft, 'note', { id: record.id, value });
  }
  const changed = [];
  for (const record of records) changed.push(await restoreNote(record));
  return changed;
}
