// A history's last week as a deployment would see it: events in their minutes, and a run of the ranker after each.
import { recordEvents } from '../dist/src/ledger/events.js';
import { groupBy, sum, unique } from '../dist/src/model/collections.js';
import { DAY_MS } from '../dist/src/model/limits.js';
import { ITEMS_PER_MESSAGE } from '../dist/src/model/work.js';
import { catchUp, runRanker } from '../dist/src/ranker/ranker.js';
import { rankHanded } from '../dist/src/ranker/workers.js';
import { decodeList } from '../dist/src/scoring/lists.js';
import { eventsOf } from './data.mjs';
import { withGremlinServer } from './gremlin.mjs';
import { figure, quantile } from './measure.mjs';
import { Traffic } from './traffic.mjs';

const MINUTE_MS = 60_000;
/** Lambda starts the scheduled function anew this often. Every message meets a worker with nothing in memory. */
const COLD_START_MINUTES = 60;

/** How long each event waited for its item to be ranked. One that still waits counts until the end. */
class Waits {
  #waiting = new Map();
  #minutes = [];

  add({ item }) {
    this.#waiting.set(item, [...(this.#waiting.get(item) ?? []), Date.now()]);
  }

  end(item) {
    for (const since of this.#waiting.get(item) ?? []) this.#minutes.push((Date.now() - since) / MINUTE_MS);
    this.#waiting.delete(item);
  }

  watch(store) {
    const commit = store.commit.bind(store);
    store.commit = async (changes) => {
      await commit(changes);
      for (const { item } of changes.rankings ?? []) this.end(item);
    };
    return store;
  }

  inMinutes() {
    for (const item of this.#waiting.keys()) this.end(item);
    return this.#minutes;
  }
}

/** Replays the events of the `days` after `start` on a clock of its own. `mayWait: false` ranks every change at once. */
export async function replay({ open, traffic, events, start, days, mayWait }) {
  const byMinute = groupBy(events, ({ at }) => Math.ceil((at - start) / MINUTE_MS));
  const [costs, waits, messages] = [{ ledger: {}, ranker: {} }, new Waits(), []];
  const workers = mayWait ? { itemsPerMessage: ITEMS_PER_MESSAGE, send: async (ids) => messages.push(ids) } : undefined;
  const [writer, worker] = [open(), waits.watch(open())];
  const realNow = Date.now;
  let scheduled;
  try {
    for (let minute = 1; minute <= (days * DAY_MS) / MINUTE_MS; minute++) {
      Date.now = () => start + minute * MINUTE_MS;
      if (minute % (DAY_MS / MINUTE_MS) === 1)
        console.error(`Replaying ${new Date(Date.now()).toISOString().slice(0, 10)}`);
      if (minute % COLD_START_MINUTES === 1) {
        await scheduled?.close();
        scheduled = waits.watch(open());
      }
      for (const request of groupBy(byMinute.get(minute) ?? [], ({ order, person }) => order ?? person).values()) {
        await traffic.charge(costs.ledger, () => recordEvents(writer, request));
        for (const event of request) waits.add(event);
      }
      await traffic.charge(costs.ranker, async () => {
        await runRanker(scheduled, { mayWait, workers });
        for (const taskIds of messages.splice(0)) await rankHanded(worker, taskIds);
      });
    }
    return { ...costs, waits: waits.inMinutes() };
  } finally {
    Date.now = realNow;
    await Promise.all([writer, worker, scheduled].map((store) => store?.close()));
  }
}

async function firstTens(store, items) {
  const stored = await store.rankedItems(items, ['bought']);
  return new Map(stored.map(({ id, bought }) => [id, bought ? decodeList(bought, 'together')[0].slice(0, 10) : []]));
}

/** For the item of each event, the share of a fresh list's first ten that are among those of the stored one. */
async function agreement(store, events) {
  const items = unique(events.map(({ item }) => item));
  const stored = await firstTens(store, items);
  await catchUp(store);
  const fresh = await firstTens(store, items);
  const shared = events.map(({ item }) => fresh.get(item).filter((id) => stored.get(item).includes(id)).length);
  return sum(shared) / sum(events.map(({ item }) => fresh.get(item).length));
}

const COSTS = {
  edges: 'Edges read',
  bytesFrom: 'Bytes from the graph',
  bytesTo: 'Bytes to it',
  newStrings: 'Bytes of new strings',
};

export async function replayRows({ days, waiting, ...shop }) {
  const all = await eventsOf(shop);
  const start = all.at(-1).at - days * DAY_MS;
  const [past, events] = [all.filter(({ at }) => at <= start), all.filter(({ at }) => at > start)];
  const traffic = new Traffic();

  async function measure(open) {
    const store = open();
    try {
      console.error(`Importing ${past.length} events into Gremlin Server, to replay ${events.length}`);
      await recordEvents(store, past);
      await catchUp(store);
      const { ledger, ranker, waits } = await replay({ open, traffic, events, start, days, mayWait: waiting });
      const each = (total) => figure(total / events.length);
      return [
        ...Object.entries(COSTS).map(([name, measure]) => ({
          measure: `${measure}, for each event`,
          value: `${each(ranker[name] + ledger[name])} (${ranker[name]} by ranking and ${ledger[name]} by writing, in all)`,
        })),
        {
          measure: "Minutes until an event's item is ranked",
          value: `median ${quantile(waits, 0.5)}, p95 ${quantile(waits, 0.95)}`,
        },
        {
          measure: "Of a fresh list's first ten, in the stored ten at the end",
          value: figure(await agreement(store, events)),
        },
      ];
    } finally {
      await store.close();
    }
  }
  return withGremlinServer((url) => traffic.through(url, measure));
}
