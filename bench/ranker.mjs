// The ranker's work after a few events, and what a full run does to readers.
import { cpSync, mkdtempSync } from 'node:fs';
import { SqliteStore } from '../dist/src/graph/sqlite/sqlite-store.js';
import { recordEvents } from '../dist/src/ledger/events.js';
import { runRanker } from '../dist/src/ranker/ranker.js';
import { queueEverything } from '../dist/src/ranker/settings.js';
import { LATE_EVENTS } from './data.mjs';
import { alsoBought, ask, figure, quantile, ratio, timed, withServer } from './measure.mjs';

/** The other sections must find the store as it was imported. */
function copyOf({ data }) {
  const copy = mkdtempSync(`${data}-`);
  cpSync(data, copy, { recursive: true });
  return copy;
}

async function withStore(data, work) {
  const store = new SqliteStore(data);
  return work(store).finally(() => store.close());
}

async function measureRun(store, options) {
  const started = performance.now();
  return { ...(await runRanker(store, options)), ms: performance.now() - started };
}

/** A `running` ranker still has histories from its full run; one just started has to read them all again. */
async function refreshRows(shop, running) {
  const data = copyOf(shop);
  const { full, part } = await withStore(data, async (store) => {
    await queueEverything(store);
    const full = await measureRun(store);
    await recordEvents(store, shop.late);
    const asScheduled = (opened) => measureRun(opened, { mayWait: true });
    return { full, part: await (running ? asScheduled(store) : withStore(data, asScheduled)) };
  });
  const measure = `A ${running ? 'running' : 'newly started'} ranker after ${LATE_EVENTS} events, against a full run`;
  const units = { ...(running && { itemsRanked: 'items ranked' }), edgesRead: 'edges read', ms: 'ms' };
  return Object.entries(units).map(([name, unit]) => ratio(measure, part[name], full[name], unit, { most: 0.1 }));
}

/** One reader asks without pause while the server ranks everything again. */
async function readsRow(server, data, items) {
  const read = (turn) => timed(() => ask(server, alsoBought(items[turn % Math.min(20, items.length)])));
  await read(0);
  await withStore(data, queueEverything);
  let ranking = true;
  const waits = [];
  const refresh = timed(server.refresh).finally(() => {
    ranking = false;
  });
  const reader = async () => {
    while (ranking) waits.push(await read(waits.length));
  };
  const [ms] = await Promise.all([refresh, reader()]);
  const row = ratio('Longest read during a full run, against the run', quantile(waits, 1 - 1e-9), ms, 'ms', {
    most: 0.1,
  });
  return { ...row, value: `${row.value}; ${waits.length} reads, p95 ${figure(quantile(waits, 0.95))} ms` };
}

export async function rankerRows({ imported }) {
  const shop = await imported();
  const data = copyOf(shop);
  // First, or collecting the garbage of the runs below pauses this process and counts as a slow read.
  const reads = await withServer(['--data', data], (server) => readsRow(server, data, shop.items));
  return [...(await refreshRows(shop, true)), ...(await refreshRows(shop, false)), reads];
}
