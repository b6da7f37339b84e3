// What a platform remembers between deliveries. A note outlives an erasure, so it must never name a person.
import type * as z from 'zod';
import type { GraphStore } from '../graph/store.js';
import { Draft, transact } from '../ledger/draft.js';

/** The notes whose ids start with `prefix`. `schema` must take an empty object, which a missing note reads as. */
export function notesOf<Note>(prefix: string, schema: z.ZodType<Note>) {
  const load = (draft: Draft, ids: string[]) => draft.load({ records: { note: ids.map((id) => prefix + id) } });

  // A note may have come from an edited backup.
  const get = (draft: Draft, id: string): Note =>
    schema.safeParse(draft.get('note', prefix + id)?.value).data ?? schema.parse({});

  function put(draft: Draft, id: string, note: Note): Note {
    const value = schema.parse(note);
    if (JSON.stringify(value) !== JSON.stringify(get(draft, id))) draft.put('note', { id: prefix + id, value });
    return value;
  }

  async function readAll(store: GraphStore, ids: string[]): Promise<Map<string, Note>> {
    const draft = new Draft(store);
    await load(draft, ids);
    return new Map(ids.map((id) => [id, get(draft, id)]));
  }

  return {
    load,
    get,
    put,
    readAll,
    read: async (store: GraphStore, id: string) => (await readAll(store, [id])).get(id) as Note,
    /** Changes several notes at once, and resolves to what they then hold. */
    update: (store: GraphStore, ids: string[], change: (note: Note, id: string) => Note): Promise<Note[]> =>
      transact(store, async (draft) => {
        await load(draft, ids);
        return ids.map((id) => put(draft, id, change(get(draft, id), id)));
      }),
  };
}
