// What the list of imports says of each. A label is the value of the source's note, so it goes with the undo.
import * as z from 'zod';
import type { GraphStore } from '../graph/store.js';
import { compareText } from '../model/collections.js';
import { isObject, strictFields, text } from '../model/fields.js';
import { transact } from './draft.js';
import { pagesOf } from './scan.js';
import { sourceNote } from './sources.js';

export const LONGEST_NAME = 200;

export const importLabelSchema = strictFields({
  name: text(LONGEST_NAME).describe("The file's name."),
  format: text(LONGEST_NAME).describe('What it was read as.'),
  rows: z.int().min(0).optional().describe('How many of its rows are stored. Absent until the import has finished.'),
});
export type ImportLabel = z.output<typeof importLabelSchema>;

const storedLabel = importLabelSchema.extend({ at: z.iso.datetime().describe('When it was first imported.') });

/** The value of a source's note: `true` until somebody names it. */
export const importNoteSchema = z.literal(true).or(storedLabel);

export const listedImportSchema = z.object({ source: z.string(), ...storedLabel.partial().shape });
export type ListedImport = z.output<typeof listedImportSchema>;

const labelIn = (value: unknown) => (isObject(value) ? (value as Omit<ListedImport, 'source'>) : {});

export async function labelImport(store: GraphStore, source: string, label: ImportLabel): Promise<void> {
  const id = sourceNote(source);
  await transact(store, async (draft) => {
    const { at = new Date().toISOString(), rows } = labelIn((await draft.read('note', id))?.value);
    draft.put('note', { id, value: { ...label, at, rows: label.rows ?? rows } });
  });
}

/** The imports that are not yet wholly undone, of one file or of all, newest first. */
export async function listImports(store: GraphStore, file?: string): Promise<ListedImport[]> {
  const imports: ListedImport[] = [];
  for await (const notes of pagesOf(store, 'note', { prefix: sourceNote(file ? `${file}.` : ''), limit: 1000 }))
    imports.push(...notes.map(({ id, value }) => ({ source: id.slice(sourceNote('').length), ...labelIn(value) })));
  return imports.sort((a, b) => compareText(b.at ?? '', a.at ?? ''));
}
