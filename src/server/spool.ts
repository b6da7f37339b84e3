// What the queue is on AWS: a platform's delivery is a file from before it is answered until it has been applied.
import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { applyDelivery } from '../channels/index.js';
import type { DeliveryContext } from '../channels/platform.js';
import { within } from '../model/deadline.js';
import { AlsoboughtError, InvalidInputError, messageOf, UnavailableError } from '../model/errors.js';
import { parse } from '../model/fields.js';

export interface SpoolOptions extends DeliveryContext {
  folder: string;
  onError(error: unknown): void;
  /** How long an answer waits for its delivery to be applied. Senders hang up after as little as 5 seconds. */
  patienceMs?: number;
  retryMs?: number;
}

export interface Spool {
  keep(platform: string, delivery: object): Promise<string>;
  /** Waits for the deliveries under way. The rest are applied after the next start. */
  stop(): Promise<void>;
}

const KEPT = 'Kept, to be applied as soon as the store takes it.';
const LONGEST_PAUSE_MS = 30 * 60_000;

const keptSchema = z.object({ platform: z.string(), delivery: z.unknown() });

async function writeDurably(folder: string, name: string, text: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const draft = join(folder, `${name}.new`);
  await writeFile(draft, text, { mode: 0o600, flush: true });
  await rename(draft, join(folder, name));
  // Windows cannot flush a folder.
  if (process.platform === 'win32') return;
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

async function readKept(file: string) {
  const text = await readFile(file, 'utf8');
  try {
    return parse(keptSchema, JSON.parse(text));
  } catch {
    throw new InvalidInputError('The file is damaged.');
  }
}

async function waitingIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error) => (error.code === 'ENOENT' ? [] : Promise.reject(error)));
  return names.filter((name) => name.endsWith('.json')).sort();
}

export function startSpool({ folder, onError, patienceMs = 3000, retryMs = 2000, ...context }: SpoolOptions): Spool {
  const underWay = new Map<string, Promise<unknown>>();
  const failures = new Map<string, { count: number; retryAt: number }>();
  let stopped = false;

  async function noteFailure(name: string, error: unknown): Promise<void> {
    const file = join(folder, name);
    if (error instanceof InvalidInputError) {
      await rename(file, `${file}.refused`);
      return onError(new AlsoboughtError(`The delivery ${file}.refused cannot be applied. ${error.message}`));
    }
    const count = (failures.get(name)?.count ?? 0) + 1;
    const pauseMs = error instanceof UnavailableError ? 0 : Math.min(retryMs * 2 ** count, LONGEST_PAUSE_MS);
    failures.set(name, { count, retryAt: Date.now() + pauseMs });
    if (count === 1) onError(new AlsoboughtError(`The delivery ${file} will be tried again. ${messageOf(error)}`));
  }

  async function applyFile(name: string): Promise<string> {
    try {
      const { platform, delivery } = await readKept(join(folder, name));
      const outcome = await applyDelivery(platform, delivery, context);
      await rm(join(folder, name), { force: true });
      failures.delete(name);
      return outcome;
    } catch (error) {
      // Applied since the folder was listed.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return KEPT;
      await noteFailure(name, error);
      throw error;
    }
  }

  function track<T>(name: string, work: Promise<T>): Promise<T> {
    underWay.set(name, work);
    return work.finally(() => underWay.delete(name));
  }

  async function applyWaiting(): Promise<void> {
    const triesOf = (name: string) => failures.get(name)?.count ?? 0;
    // An outage ends the round. Those tried least go first, so that one which always times out holds back no other.
    for (const name of (await waitingIn(folder)).sort((a, b) => triesOf(a) - triesOf(b))) {
      if (stopped) return;
      if (underWay.has(name) || (failures.get(name)?.retryAt ?? 0) > Date.now()) continue;
      const result = await track(name, applyFile(name)).catch((error) => error);
      if (result instanceof UnavailableError) return;
    }
  }

  let round: Promise<void> | undefined;
  function startRound(): void {
    round ??= applyWaiting()
      .catch(onError)
      .finally(() => {
        round = undefined;
      });
  }
  const timer = setInterval(startRound, retryMs);
  startRound();

  return {
    async keep(platform, delivery) {
      const name = `${Date.now()}-${randomUUID()}.json`;
      const writing = writeDurably(folder, name, JSON.stringify({ platform, delivery }));
      try {
        await track(name, writing);
      } catch (error) {
        onError(new AlsoboughtError(`Deliveries cannot be kept, so an outage may lose them. ${messageOf(error)}`));
        return applyDelivery(platform, delivery, context);
      }
      return within(patienceMs, track(name, applyFile(name)), KEPT).catch((error) =>
        error instanceof InvalidInputError ? Promise.reject(error) : KEPT,
      );
    },
    async stop() {
      stopped = true;
      clearInterval(timer);
      await Promise.allSettled([round, ...underWay.values()]);
    },
  };
}
