import { hash } from 'node:crypto';
import { InvalidInputError } from '../model/errors.js';
import type { Reading, ReadOptions } from './entries.js';
import type { FileFormat } from './file-format.js';
import { type ImportOptions, parseMap } from './options.js';
import { Question } from './question.js';
import type { Source } from './read/source.js';
import type { Table } from './read/table.js';
import { recipeFormats } from './recipes/index.js';
import { type Opened, openFile, readTable } from './recognise.js';
import { Report } from './report.js';
import { findJoin, joined } from './shapes/join.js';
import { firstSpellings } from './spellings.js';

export interface Planned {
  source: Source;
  reading: Reading;
  report: Report;
  options: ReadOptions;
  /** Tells this way of reading the file from any that gives other data. */
  readingId: string;
}

/** Names the file in any error that the work ends with. */
export async function about<T>({ name }: Source, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Question) error.file = name;
    if (error instanceof InvalidInputError) error.message = `${name}: ${error.message}`;
    throw error;
  }
}

interface OpenFile {
  source: Source;
  report: Report;
  options: ReadOptions;
  content: Opened;
}

const isTable = (content: Opened): content is Table => 'rows' in content;

const readingOfJoined = (lines: string[]): Reading => ({
  format: `joined to ${lines.join(' and ')}`,
  mapping: [],
  async *entries() {},
});

/** Gives each table of lines the columns of the tables that hold its orders and their customers. */
async function joinTables(files: OpenFile[]): Promise<void> {
  const joinedTo = new Map<OpenFile, string[]>();
  for (const file of files) {
    let others = files.filter((other) => other !== file);
    // Twice, since the customers are found through the orders.
    for (const other of [...others, ...others]) {
      if (!others.includes(other) || !isTable(file.content) || !isTable(other.content)) continue;
      const { header } = other.content;
      const join = findJoin(file.content, other.content, file.options.map);
      if (!join) continue;
      const alike = others.filter(({ content }) => isTable(content) && content.header.join() === header.join());
      const names = alike.map(({ source }) => source.name).join(' or ');
      file.content = await about(
        file.source,
        joined(
          file.content,
          alike.map(({ content }) => content as Table),
          join,
          names,
        ),
      );
      others = others.filter((each) => !alike.includes(each));
      for (const each of alike) joinedTo.set(each, [...(joinedTo.get(each) ?? []), file.source.name]);
    }
  }
  for (const [file, lines] of joinedTo) file.content = readingOfJoined(lines);
}

function readingIdOf(
  { format, mapping: shown }: Reading,
  { map, type, dateOrder, decimal, encoding, keepEmails }: ReadOptions,
): string {
  // Earlier releases read no totals, and their imports must stay the same reading.
  const mapping = shown.filter(([field]) => field !== 'total');
  const columns = mapping.map(([, column]) => column);
  const meanings = [...map].filter(
    ([field, names]) => field !== 'ignore' && !names.some((name) => columns.includes(name)),
  );
  const how = [format, mapping, meanings, type, dateOrder, decimal, encoding, keepEmails];
  return hash('sha256', JSON.stringify(how), 'base64url').slice(0, 8);
}

const readOptionsOf = (given: ImportOptions, formats: FileFormat[]): Omit<ReadOptions, 'note'> => ({
  ...given,
  map: parseMap(given.map),
  numberAliases: formats.flatMap(({ productNumberAlias }) => productNumberAlias ?? []),
  spelling: firstSpellings(),
});

/** A file as a plain table, whatever format would claim it, so that someone can say what its columns hold. */
export async function plainTableOf(
  source: Source,
  given: ImportOptions,
  platformFormats: FileFormat[],
): Promise<Table | undefined> {
  const formats = platformFormats.map(({ columnNames }) => ({ columnNames }));
  const content = await openFile(source, { ...readOptionsOf(given, formats), note() {} }, formats);
  return isTable(content) ? content : undefined;
}

/** Recognises every file before any is written, and puts catalogs first. */
export async function planImport(
  sources: Source[],
  given: ImportOptions = {},
  platformFormats: FileFormat[] = [],
): Promise<Planned[]> {
  const formats = [...platformFormats, ...recipeFormats];
  const shared = readOptionsOf(given, formats);
  const files: OpenFile[] = [];
  for (const source of sources) {
    const report = new Report(source.name);
    const options = { ...shared, note: (text: string) => report.note(text) };
    files.push({ source, report, options, content: await about(source, openFile(source, options, formats)) });
  }
  if (given.format !== 'items') await joinTables(files);

  const plan: Planned[] = [];
  for (const { source, report, options, content } of files) {
    const reading = isTable(content) ? await about(source, readTable(content, options)) : content;
    report.describe(reading);
    plan.push({ source, reading, report, options, readingId: readingIdOf(reading, options) });
  }
  return plan.sort((a, b) => Number(b.reading.isCatalog ?? false) - Number(a.reading.isCatalog ?? false));
}
