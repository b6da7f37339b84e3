// Reads and writes on a transactional Gremlin Server of the benchmark's own.
import { Connection } from '../dist/src/graph/gremlin/connection.js';
import { __, column, desc, P } from '../dist/src/graph/gremlin/dsl.js';
import { GremlinStore } from '../dist/src/graph/gremlin/gremlin-store.js';
import { recordEvents } from '../dist/src/ledger/events.js';
import { vertexId } from '../dist/src/model/graph.js';
import { startGremlinServer } from '../scripts/servers/gremlin.mjs';
import { alsoBought, ask, median, ratio, timed, withServer } from './measure.mjs';
import { measureImport } from './shops.mjs';

const ROUNDS = 3;
/** The ratio is near its target, so it is taken several times, each with a new `serve`. */
const READ_RUNS = 3;

export async function withGremlinServer(work) {
  const server = await startGremlinServer();
  return work(server.url).finally(() => server.stop());
}

const classic = (item) => (g) =>
  g
    .V(vertexId('item', item))
    .as('self')
    .in_('buys')
    .out('buys')
    .where(P.neq('self'))
    .groupCount()
    .by(__.id())
    .unfold()
    .order()
    .by(column.values, desc)
    .limit(10);

async function compareReads(server, connection, bestSellers, requests) {
  for (let turn = 0; turn < requests; turn++) await ask(server, alsoBought(bestSellers[turn % bestSellers.length]));
  const [theirs, ours] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const item of bestSellers) {
      theirs.push(await timed(() => connection.run(classic(item))));
      // Many, and between the slow ones, so that both medians cover the same stretch of time.
      for (const each of bestSellers) ours.push(await timed(() => ask(server, alsoBought(each))));
    }
  }
  const measure = 'Gremlin: the classic traversal, against also-bought over HTTP';
  return [ratio(measure, median(theirs), median(ours), 'ms', { least: 100 })];
}

export async function gremlinReadRows({ history, requests }) {
  const files = await history();
  return withGremlinServer(async (url) => {
    console.error(`Importing ${files.count} events into Gremlin Server`);
    await measureImport(files, ['--gremlin', url]);
    const connection = new Connection({ url, deadlineMs: 100_000 });
    const compare = (server) => compareReads(server, connection, files.items.slice(0, 20), requests);
    const rows = [];
    try {
      for (let run = 0; run < READ_RUNS; run++) rows.push(...(await withServer(['--gremlin', url], compare)));
    } finally {
      await connection.close();
    }
    return rows;
  });
}

export async function gremlinWriteRows({ history, requests }) {
  const { late } = await history();
  let copies = 0;
  // The newest orders again and again, each time by new people.
  const fresh = () =>
    Array.from({ length: Math.ceil((2 * requests) / late.length) }, () => copies++).flatMap((copy) =>
      late.map(({ id, ...event }) => ({ ...event, person: `${event.person}-${copy}` })),
    );
  const rate = async (events, write) => (1000 * events.length) / (await timed(() => write(events)));
  return withGremlinServer(async (url) => {
    const store = new GremlinStore({ url });
    const [batched, single] = [[], []];
    try {
      for (let round = 0; round <= ROUNDS; round++) {
        batched.push(await rate(fresh(), (events) => recordEvents(store, events)));
        single.push(
          await rate(fresh(), async (events) => {
            for (const event of events) await recordEvents(store, [event]);
          }),
        );
      }
    } finally {
      await store.close();
    }
    // The first round warms the server up.
    const [ours, theirs] = [batched, single].map((rates) => median(rates.slice(1)));
    return [ratio('Gremlin: batched writes, against one at a time', ours, theirs, 'events/s', { least: 3 })];
  });
}
