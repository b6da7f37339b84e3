import { join } from 'node:path';
import { startApi } from '../support/api.js';
import { runCli } from '../support/processes.mjs';
import { onEachStore, openSqlite, scratchFolder } from '../support/stores.js';

const day = (number) => `2025-03-0${number}T00:00:00Z`;
const buy = (item, order, on, more) => ({ type: 'purchase', person: 'p', item, order, at: day(on), ...more });
const refund = (more) => ({ type: 'refund', person: 'p', at: day(9), ...more });
const purchases = [buy('A', 'o1', 1), buy('A', 'o2', 5, { quantity: 3 }), buy('B', 'o2', 5)];

onEachStore(({ open }) => {
  let api;
  beforeEach(async () => {
    api = await startApi(await open());
  });
  const bought = async (person = 'p') =>
    (await api.store.edgesFrom([person], ['buys']))
      .map(({ to, count, lastAt }) => `${to} x${count} on ${new Date(lastAt).getUTCDate()}`)
      .sort();

  it.each([
    ['after it', [purchases, [refund({ order: 'o2' })]]],
    ['before it', [[refund({ order: 'o2' })], purchases]],
    ['between its lines', [purchases.slice(0, 2), [refund({ order: 'o2' })], purchases.slice(2)]],
    ['with it, and again', [[refund({ order: 'o2' }), ...purchases], [refund({ order: 'o2', id: 'again' })]]],
  ])('takes back every line of an order when the refund comes %s', async (_, calls) => {
    for (const events of calls) await api.send(events);
    expect(await bought()).toEqual(['A x1 on 1']);
    const { items } = await api.ok('GET', '/v1/people/p/orders');
    expect(items.map((order) => order.items.map(({ refunded }) => refunded))).toEqual([[true, true], [false]]);
  });

  it("touches neither another order nor another person's of the same name", async () => {
    await api.send([...purchases, refund({ order: 'o3' }), refund({ order: 'o2', person: 'q' })]);
    expect(await bought()).toEqual(['A x2 on 5', 'B x1 on 5']);
  });

  it('meets its order when their people are merged', async () => {
    await api.send([...purchases, refund({ order: 'o2', person: 'q' })]);
    await api.ok('POST', '/v1/people/q/merge', { from: 'p' });
    expect(await bought('q')).toEqual(['A x1 on 1']);
  });

  it('leaves a refund that names no order to the purchases that still stand', async () => {
    await api.send([...purchases, refund({ item: 'A' })]);
    await api.send([refund({ order: 'o2' })]);
    expect(await bought()).toEqual([]);
  });

  it.each([
    [{}, 'item: is required on a refund, unless it names a whole order'],
    [{ order: 'o2', quantity: 1 }, 'item: is required on a refund that has quantity'],
  ])('refuses %j', async (fields, detail) => {
    expect((await api.call('POST', '/v1/events', refund(fields))).body).toMatchObject({ status: 400, detail });
  });
});

it.each(['events', 'graphson'])('carries the refund of a whole order through an export as %s', async (format) => {
  const [from, to, file] = [scratchFolder(), scratchFolder(), join(scratchFolder(), 'export.json')];
  await (await startApi(await openSqlite(from))).send([...purchases, refund({ order: 'o2' })]);
  await runCli(['export', '--data', from, '--format', format, '--out', file]);
  await runCli(['import', '--data', to, file]);
  expect(await (await openSqlite(to)).edgesFrom(['p'], ['buys'])).toMatchObject([{ to: 'A', count: 1 }]);
});
