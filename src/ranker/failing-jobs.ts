// A job that keeps failing leaves the queue for a note, where it holds up nothing until someone asks for another try.
import * as z from 'zod';
import type { GraphStore } from '../graph/store.js';
import { type Draft, transact } from '../ledger/draft.js';
import { runJob } from '../ledger/jobs.js';
import { compareText } from '../model/collections.js';
import { messageOf, StaleReadError, UnavailableError } from '../model/errors.js';
import type { Note } from '../model/graph.js';
import { type Job, newTask, queuedAt } from '../model/work.js';
import type { Queued } from './queue.js';

const MOST_TRIES = 3;
const NOTE_PREFIX = 'failed-job:';
/** Lists the ids of those notes, which TinkerGraph could otherwise find only by a scan of every vertex. */
const INDEX_NOTE = 'failed-jobs';
/** Tries that overlap have not ended either, so none counts as a death before the first has had this long. */
const LONGEST_TRY_MS = 120_000;
/** As many as one call lists or tries again. */
const PAGE = 100;

type TriedJob = Job & { failures?: number; lastTriedAt?: number };

interface SetAside {
  job: Job;
  error: string;
  at: number;
}

export const failedJobSchema = z.object({
  kind: z.string(),
  task: z.string().describe('Finds its lines in the log.'),
  error: z.string(),
  at: z.iso.datetime().describe('When it last failed.'),
});

/** A store that no ranker of this release has seen has no index yet. */
async function idsIn(store: GraphStore, index: Note | undefined): Promise<string[]> {
  if (index) return index.value as string[];
  return (await store.recordSizes('note', { prefix: NOTE_PREFIX, limit: 100 * PAGE })).map(({ id }) => id);
}

const idsSetAside = async (store: GraphStore) => idsIn(store, (await store.notes([INDEX_NOTE]))[0]);

/** Stores the index, as `change` leaves it. */
export async function indexFailedJobs(draft: Draft, change = (ids: string[]) => ids): Promise<void> {
  const ids = await idsIn(draft.store, await draft.read('note', INDEX_NOTE));
  draft.put('note', { id: INDEX_NOTE, value: change(ids) });
}

export const countFailedJobs = async (store: GraphStore): Promise<number> => (await idsSetAside(store)).length;

/** Without their subjects, one of which may be a person who is being erased. */
export async function failedJobs(store: GraphStore): Promise<z.output<typeof failedJobSchema>[]> {
  const notes = await store.notes((await idsSetAside(store)).slice(0, PAGE));
  return notes
    .toSorted((a, b) => compareText(a.id, b.id))
    .map(({ id, value }) => {
      const { job, error, at } = value as SetAside;
      return { kind: job.kind, task: id.slice(NOTE_PREFIX.length), error, at: new Date(at).toISOString() };
    });
}

/** Another process has taken the job further. */
function ignoreIfStale(error: unknown): void {
  if (!(error instanceof StaleReadError)) throw error;
}

/** Queues the jobs that were set aside, each for one more try. */
export async function retryFailedJobs(store: GraphStore): Promise<void> {
  const ids = (await idsSetAside(store)).slice(0, PAGE);
  if (!ids.length) return;
  await transact(store, async (draft) => {
    await draft.load({ records: { note: ids } });
    for (const note of ids.flatMap((id) => draft.get('note', id) ?? [])) {
      const lastTry: TriedJob = { ...(note.value as SetAside).job, failures: MOST_TRIES - 1 };
      draft.queue(newTask('job', lastTry));
      draft.remove('note', note.id);
    }
    await indexFailedJobs(draft, (all) => all.filter((id) => !ids.includes(id)));
  });
}

/** Jobs that failed come last, so that one which uses up the time of every run does not starve the others. */
export function inOrderOfTrying(tasks: Queued<'job'>[]): Queued<'job'>[] {
  const lastTried = ({ work }: { work: TriedJob }) => work.lastTriedAt ?? 0;
  return tasks.toSorted((a, b) => lastTried(a) - lastTried(b));
}

async function queueAgain(store: GraphStore, task: Queued<'job'>, failures: number): Promise<void> {
  const work: TriedJob = { ...task.work, failures, lastTriedAt: Date.now() };
  const addTasks = [newTask('job', work, queuedAt(task.id))];
  await store.commit({ addTasks, finishTasks: [task.id] }).catch(ignoreIfStale);
}

async function setAside(store: GraphStore, task: Queued<'job'>, error: unknown): Promise<void> {
  const value: SetAside = { job: task.work, error: messageOf(error).slice(0, 500), at: Date.now() };
  const after = { id: NOTE_PREFIX + task.id, version: task.id, value };
  const [before] = (await store.lookup({ records: { note: [INDEX_NOTE] } })).records.note;
  const index = { id: INDEX_NOTE, version: task.id, value: [...(await idsIn(store, before)), after.id] };
  const note = [{ after }, { before, after: index }];
  await store.commit({ records: { note }, finishTasks: [task.id] }).catch(ignoreIfStale);
}

/** The tries of a job that began and never ended, and when the first did. */
interface Unended {
  tries: number;
  since: number;
}

class KilledItsProcessError extends Error {}

/** A job that kills its process cannot report that. So each try leaves a mark, which any try that ends takes away. */
async function whileMarked<T>(store: GraphStore, task: { id: string }, work: () => Promise<T>): Promise<T> {
  const id = `trying:${task.id}`;
  const { tries, since } = await transact(store, async (draft) => {
    const unended = ((await draft.read('note', id))?.value as Unended | undefined) ?? { tries: 0, since: Date.now() };
    draft.put('note', { id, value: { ...unended, tries: unended.tries + 1 } });
    return unended;
  });
  try {
    if (tries >= MOST_TRIES && Date.now() - since >= LONGEST_TRY_MS)
      throw new KilledItsProcessError(
        `Its process ended during each of ${tries} tries, as it does when memory or time runs out.`,
      );
    return await work();
  } finally {
    await transact(store, async (draft) => {
      if (await draft.read('note', id)) draft.remove('note', id);
    });
  }
}

interface Listeners {
  onFailure(error: Error): void;
  /** The store could not serve this job, though it serves others. That costs the job none of its tries. */
  onUnavailable(error: Error): void;
}

/** Works on a job, and resolves to whether it has left the queue. Throws only if that cannot be recorded. */
export async function tryJob(
  store: GraphStore,
  task: Queued<'job'>,
  isLate: () => boolean,
  { onFailure, onUnavailable }: Listeners,
): Promise<boolean> {
  const { kind, failures = 0 }: TriedJob = task.work;
  try {
    return await whileMarked(store, task, () => runJob(store, task, isLate));
  } catch (cause) {
    if (cause instanceof UnavailableError) {
      await queueAgain(store, task, failures);
      if (!(cause instanceof StaleReadError)) onUnavailable(cause);
      return false;
    }
    const tries = failures + 1;
    const isLastTry = tries >= MOST_TRIES || cause instanceof KilledItsProcessError;
    if (isLastTry) await setAside(store, task, cause);
    else await queueAgain(store, task, tries);
    const outcome = isLastTry ? 'and is set aside until POST /v1/refresh' : `on try ${tries} of ${MOST_TRIES}`;
    onFailure(new Error(`The job ${kind} (${task.id}) failed ${outcome}.`, { cause }));
    return isLastTry;
  }
}
