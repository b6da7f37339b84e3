import { chunksWithin, sum } from '../../model/collections.js';

/** Text, except for a list or object in a JSON file. Empty means absent. */
export type Cell = string | object;

export interface Row {
  line: number;
  cells: Cell[];
  /** Why the row could not be read. */
  problem?: string;
}

/** Rows in batches. Each call starts from the top. */
export type Rows = () => AsyncIterable<Row[]>;

/** What CSV, xlsx and JSON all come down to. */
export interface Table {
  header: string[];
  rows: Rows;
  /** The first rows, for recognising what the columns hold. */
  sample: Row[];
  /** JSON says exactly what it means: `NA` and `7.0` in its strings are not a spreadsheet's doing. */
  exact?: boolean;
  delimiter?: string;
  /** A workbook that counts its days from 1904. */
  from1904?: boolean;
  /** The columns that a workbook shows as dates. */
  dateColumns?: Set<number>;
  /** How the file was laid out, if these are not its own rows. */
  reshaped?: string;
  /** Each row of the file was an order, and has become a row for each of its lines. */
  isUnpacked?: boolean;
}

/** How many of the cells are names of columns that the import knows. */
export type HeaderScore = (cells: string[]) => number;

export const HEADER_WITHIN_ROWS = 30;
const SAMPLE_ROWS = 4000;
/** The sample stays in memory for the whole import. */
const SAMPLE_TEXT = {
  most: 12 * 1024 * 1024,
  of: ({ cells }: Row) => sum(cells.map((cell) => (typeof cell === 'string' ? cell.length : 0))),
};
const FOOTER = /^((grand |sub)?totals?:?|summe|gesamt|totale|totaal|razem|```)$/i;

/** Batches follow the bytes of the file, so holding only so many bounds memory however long the rows are. */
export const MOST_BATCHES_HELD = 12;

export async function leading<T>(batches: AsyncIterable<T[]>, count: number): Promise<T[]> {
  let found: T[] = [];
  let held = 0;
  for await (const batch of batches) {
    found = found.concat(batch.slice(0, count - found.length));
    if (batch.length) held++;
    if (found.length === count || held === MOST_BATCHES_HELD) break;
  }
  return found;
}

export async function tableOf(header: string[], rows: Rows): Promise<Table> {
  const readable = (await leading(rows(), SAMPLE_ROWS)).filter(({ problem }) => !problem);
  const [sample = []] = chunksWithin(readable, SAMPLE_TEXT);
  return { header, rows, sample };
}

/** The first candidate with about as many known names as any: a title or a few settings may stand above the header. */
export function likeliestHeader<T extends { cells: Cell[] }>(candidates: T[], score: HeaderScore): T | undefined {
  const scores = candidates.map(({ cells }) => score(cells as string[]));
  const enough = Math.max(2, Math.max(...scores) / 2 + 0.5);
  const width = ({ cells }: T) => cells.filter(Boolean).length;
  const merits = candidates.map(
    (candidate, index) => Math.min(scores[index] as number, enough) * 2 + Number(width(candidate) > 1),
  );
  return candidates[merits.indexOf(Math.max(...merits))];
}

/** The table that starts at the header among `rows`. Where files were joined, later copies of it are dropped. */
export async function tableBelowHeader(rows: Rows, score: HeaderScore): Promise<Table> {
  const top = likeliestHeader(await leading(rows(), HEADER_WITHIN_ROWS), score) ?? { line: 0, cells: [] };
  const header = top.cells as string[];
  const isData = ({ line, cells }: Row) => line > top.line && !header.every((name, index) => cells[index] === name);
  function checked(row: Row): Row {
    if (FOOTER.test(row.cells[0] as string) && row.cells.filter(Boolean).length < header.length)
      return { ...row, problem: 'looks like a total or a footer' };
    if (row.cells.length <= header.length || !row.cells.slice(header.length).some(Boolean)) return row;
    const problem = `has ${row.cells.length} cells, but the header has ${header.length}; is a quote missing?`;
    return { ...row, problem };
  }
  return tableOf(header, async function* () {
    for await (const batch of rows()) yield batch.filter(isData).map(checked);
  });
}
