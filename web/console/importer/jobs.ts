import { stringify } from 'csv-stringify/sync';
import type { Remote } from '../../../src/app/remote.js';
import { platformFormats, platformNotes } from '../../../src/channels/index.js';
import { rankRemotely, remoteDestination, remoteSettings } from '../../../src/cli/remote-data.js';
import { type Destination, dryDestination } from '../../../src/files/destination.js';
import { planImport, runImport } from '../../../src/files/import.js';
import type { ImportOptions } from '../../../src/files/options.js';
import { about, plainTableOf } from '../../../src/files/plan.js';
import { Question } from '../../../src/files/question.js';
import { CHUNK_BYTES, type Source } from '../../../src/files/read/source.js';
import { rowsIn } from '../../../src/files/report.js';
import { fileIdOf, undoReadings } from '../../../src/files/undo.js';
import { sum, unique } from '../../../src/model/collections.js';
import { InvalidInputError } from '../../../src/model/errors.js';
import type { Chosen, Column, Obstacle, Preview, Progress, Summary } from './messages.js';

type Tell = (progress: Progress) => void;

const [MOST_COLUMNS, MOST_VALUES] = [200, 30];

function refuseUnreadable(cause: unknown): never {
  throw new InvalidInputError('It has changed since it was chosen, or it is a folder. Choose it again.', { cause });
}

function sourceOf(file: File): Source {
  async function* open() {
    for (let start = 0; start < file.size; start += CHUNK_BYTES) {
      const piece = await file
        .slice(start, start + CHUNK_BYTES)
        .arrayBuffer()
        .catch(refuseUnreadable);
      yield Buffer.from(piece);
    }
  }
  return { name: file.name, size: file.size, position: 0, open };
}

async function readInto(
  destination: Destination,
  { files, options }: Chosen,
  call: Remote,
  tell: (progress: Omit<Progress, 'step'>) => void,
): Promise<Summary> {
  const sources = files.map(sourceOf);
  const plan = await planImport(sources, options, await platformFormats());
  const rejects: unknown[][] = [];
  for (const source of sources) source.position = 0;
  const reports = await runImport(plan, destination, {
    settings: await remoteSettings(call),
    platformNotes,
    onRejected: ({ source }, line, reason) => rejects.push([source.name, line, reason]),
    onProgress: () =>
      tell({
        rows: sum(plan.map(({ report }) => rowsIn(report))),
        share: sum(sources.map(({ position }) => position)) / sum(sources.map(({ size }) => size)),
      }),
  });
  const csv = stringify(rejects, {
    header: true,
    columns: ['file', 'line', 'reason'],
    escape_formulas: true,
    bom: true,
  });
  return { reports, rejects: rejects.length ? new Blob([csv], { type: 'text/csv' }) : undefined };
}

/** Writes nothing, but finds products as the import will: in these files, and in the stored catalog. */
function rehearsal(remote: Destination): Destination {
  const dry = dryDestination();
  const resolve = async (aliases: string[]) => {
    const [stored, arriving] = [await remote.resolve(aliases), await dry.resolve(aliases)];
    for (const alias of aliases) if (arriving.has(alias)) stored.set(alias, arriving.get(alias) as string);
    return stored;
  };
  return { ...dry, resolve };
}

function asObstacle(error: unknown): Obstacle {
  if (error instanceof Question) return { message: `${error.file}: ${error.question}`, choices: error.choices };
  if (error instanceof InvalidInputError) return { message: error.message };
  throw error;
}

async function columnsOf(source: Source, options: ImportOptions): Promise<Column[]> {
  // Whatever is wrong with the file, the rehearsal says it.
  const table = await plainTableOf(source, options, await platformFormats()).catch(() => undefined);
  const valuesAt = (index: number) =>
    unique((table?.sample ?? []).map(({ cells }) => cells[index]))
      .filter((cell): cell is string => typeof cell === 'string' && cell !== '')
      .slice(0, MOST_VALUES);
  const columns = table?.header.slice(0, MOST_COLUMNS).map((name, index) => ({ name, values: valuesAt(index) }));
  return columns?.filter(({ name }) => name) ?? [];
}

async function preview(chosen: Chosen, call: Remote, tell: Tell): Promise<Preview> {
  const remote = remoteDestination(call);
  const files: Preview['files'] = [];
  for (const source of chosen.files.map(sourceOf)) {
    const id = await about(source, fileIdOf(source));
    const wasImported = (await remote.readingsOf(id)).length > 0;
    files.push({ name: source.name, id, wasImported, columns: await columnsOf(source, chosen.options) });
  }
  const reading = readInto(rehearsal(remote), chosen, call, (progress) => tell({ step: 'reading', ...progress }));
  return { files, outcome: await reading.catch(asObstacle) };
}

/** The data is safe by now, and the API ranks by itself sooner or later. */
async function rank(call: Remote, tell: Tell): Promise<void> {
  tell({ step: 'ranking', rows: 0 });
  await rankRemotely(call).catch(console.warn);
}

async function importFiles(chosen: Chosen, call: Remote, tell: Tell): Promise<Summary> {
  const summary = await readInto(remoteDestination(call), chosen, call, ({ rows }) => tell({ step: 'writing', rows }));
  await rank(call, tell);
  return summary;
}

async function undo({ fileId }: { fileId: string }, call: Remote, tell: Tell) {
  const remote = remoteDestination(call);
  let rows = 0;
  async function undoStep(source: string, cursor?: string) {
    const step = await remote.undoStep(source, cursor);
    rows += step.events + step.items;
    tell({ step: 'undoing', rows });
    return step;
  }
  const undone = await undoReadings({ ...remote, undoStep }, fileId);
  await rank(call, tell);
  return undone;
}

export const jobs = { preview, import: importFiles, undo };
