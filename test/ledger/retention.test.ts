import { expireEvents } from '../../src/ledger/retention.js';
import { DAY_MS } from '../../src/model/limits.js';
import { ids, PUBLISHABLE, startApi } from '../support/api.js';
import { named } from '../support/random.mjs';
import { onEachStore } from '../support/stores.js';

const event = (type, item, daysAgo, fields) => ({
  type,
  person: 'ann',
  item,
  at: Date.now() - daysAgo * DAY_MS,
  ...fields,
});

onEachStore(({ open }) => {
  let api;
  beforeEach(async () => {
    api = await startApi(await open());
  });
  const expire = (days, shouldStop = () => false) => expireEvents(api.store, days, shouldStop);
  const history = async () =>
    (await api.ok('GET', '/v1/people/ann/events')).items.map(({ type, item }) => `${type} ${item}`);

  it('takes expired events from histories, counts and lists, for good', async () => {
    const events = [event('view', 'A', 1), event('view', 'B', 99, { id: 'old' }), event('purchase', 'B', 100)];
    await api.send([...events, event('search', undefined, 99, { person: 'bob', tags: ['word:private'] })]);
    const page = ['A', 'B'].map((item) => event('view', item, 99, { person: 'visitor', session: 's' }));
    await api.ok('POST', '/v1/events', { events: page }, PUBLISHABLE);
    await api.refresh();

    expect(await expire({ view: 90, search: 30 })).toBe(true);
    await api.send([{ ...events[1], at: undefined }]);
    await api.refresh();
    expect(await history()).toEqual(['view A', 'purchase B']);
    expect((await api.ask('also-viewed?item=A&fill=false')).filter(({ people }) => people)).toEqual([]);
    const left = await Promise.all(['person', 'visit', 'tag'].map((kind) => api.store.list(kind, { limit: 9 })));
    expect(left.map(ids)).toEqual([['ann'], [], []]);
  });

  it.each([
    ['a refund whose purchase expired cancel no other', { purchase: 90 }],
    ['a purchase whose refund expired not count again', { refund: 30 }],
  ])('lets %s', async (_, days) => {
    await api.send([
      event('purchase', 'A', 100, { order: 'o1' }),
      event('purchase', 'A', 60, { order: 'o2' }),
      event('refund', 'A', 50, { order: 'o1' }),
    ]);
    await expire(days);
    expect(await history()).toEqual(['purchase A']);
    expect(await api.ask('favorites?person=ann')).toMatchObject([{ id: 'A', score: 1 }]);
  });

  it.each([
    [{ purchase: 90 }, ['refund undefined', 'purchase B']],
    [{ purchase: 70 }, []],
    [{ refund: 30 }, []],
  ])('keeps the refund of a whole order as long as any of its lines, under %j', async (days, left) => {
    await api.send([
      event('purchase', 'A', 100, { order: 'o1' }),
      event('purchase', 'B', 80, { order: 'o1' }),
      event('refund', undefined, 50, { order: 'o1' }),
      event('view', 'C', 1),
    ]);
    await expire(days);
    expect(await history()).toEqual(['view C', ...left]);
    expect(await api.store.edgesFrom(['ann'], ['buys'])).toEqual([]);
  });

  it('works in bounded steps', async () => {
    const count = Math.min(api.store.batchSize, 500) + 5;
    await api.send(named('', count).map((id) => event('view', 'A', 99, { id })));
    expect(await expire({ view: 90 }, () => true)).toBe(false);
    expect(await api.store.countElements('event', count)).toBe(5);
    expect(await expire({ view: 90 })).toBe(true);
    expect(await api.store.countElements('views', 9)).toBe(0);
  });
});
