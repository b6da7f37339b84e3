import { jest } from '@jest/globals';
import { UnavailableError } from '../../src/model/errors.js';
import { readQueue } from '../../src/ranker/queue.js';
import { runRanker } from '../../src/ranker/ranker.js';
import { rankHanded } from '../../src/ranker/workers.js';
import { expectFreshRankings } from '../faults/support.js';
import { baskets, ids, startApi } from '../support/api.js';
import { named } from '../support/random.mjs';
import { afterTest, openSqlite } from '../support/stores.js';

let api;
let messages;
let schedule;

beforeEach(async () => {
  api = await startApi(await openSqlite());
  await api.refresh();
  await api.send(baskets(Object.fromEntries(named('p', 75).map((person) => [person, [`${person}a`, `${person}b`]]))));
  messages = [];
  schedule = (send = async (tasks) => messages.push(tasks)) =>
    runRanker(api.store, { mayWait: true, workers: { itemsPerMessage: 50, send } });
});

async function finish() {
  while ((await schedule()).pending) for (const tasks of messages.splice(0)) await rankHanded(api.store, tasks);
  await expectFreshRankings(api.store);
}

it('sends each task once, and again only when its message must be lost', async () => {
  expect([(await schedule()).complete, (await schedule()).complete]).toEqual([false, false]);
  expect(messages.splice(0)).toHaveLength(3);
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2 * 3_600_000);
  afterTest(() => clock.mockRestore());
  await finish();
});

it('ranks a new item itself while the workers have a backlog', async () => {
  await schedule();
  await api.send(baskets({ ann: ['A', 'B'] }));
  expect(await schedule()).toMatchObject({ itemsRanked: 2 });
  expect([ids(await api.ask('also-bought?item=A&fill=false')), messages.length]).toEqual([['B'], 3]);
});

it('does nothing for a message that comes twice', async () => {
  await schedule();
  expect(await rankHanded(api.store, messages[0])).toMatchObject({ itemsRanked: 50 });
  expect(await rankHanded(api.store, messages[0])).toEqual({ itemsRanked: 0, edgesRead: 0 });
});

it('lets no slow worker store what it read before a later write', async () => {
  await schedule();
  const [{ id, work }] = (await readQueue(api.store)).handed;
  const slow = new Proxy(api.store, {
    get: (store, name) => (name === 'commit' ? commitLate : (store[name].bind?.(store) ?? store[name])),
  });
  let overtaken;
  async function commitLate(changes) {
    overtaken ??= api.send(baskets({ ann: [work.items[0], 'late'] })).then(() => schedule());
    await overtaken;
    return api.store.commit(changes);
  }
  expect(await rankHanded(slow, [id])).toMatchObject({ itemsRanked: 0 });
  await finish();
});

it('hands back what a worker has no time for', async () => {
  await schedule();
  expect(await rankHanded(api.store, messages.shift(), () => true)).toMatchObject({ itemsRanked: 1 });
  await finish();
});

it('reports a queue that is down, and sends the tasks in the next run', async () => {
  await expect(schedule(() => Promise.reject(new UnavailableError('No queue.')))).rejects.toThrow('No queue.');
  await finish();
});

it('ranks on a refresh what workers have yet to', async () => {
  await schedule();
  expect(await api.ok('POST', '/v1/refresh')).toEqual({ pending: 0 });
  await expectFreshRankings(api.store);
});
