import { StaleReadError } from '../../src/model/errors.js';
import { DAY_MS } from '../../src/model/limits.js';
import { onEachStore } from '../support/stores.js';

const TIME = Date.UTC(2025, 0, 1);
const created = (...records) => records.map((after) => ({ after }));
const record = (id, fields) => ({ id, version: 'v1', ...fields });
const edge = (relation, from, to, count = 1, lastAt = TIME) => ({ relation, from, to, count, lastAt });
const receipt = (key, fields) => ({ key, type: 'purchase', person: 'p', item: 'A', at: TIME, ...fields });
const sorted = (values) => values.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));

const ITEM = record('A', { title: 'Ä "quoted" \\', price: 0.1, tags: ['t:1', 't:2'], detail: { deep: [null] } });
const BUYS = edge('buys', 'p', 'A', 2);

onEachStore(
  ({ open }) => {
    let store;
    beforeEach(async () => {
      store = await open();
      await store.commit({
        records: {
          person: created(record('p'), record('q')),
          item: created(ITEM, record('B', { tags: ['t:1'] }), record('C', { available: false }), record('p')),
          tag: created(record('t:1'), record('t:2')),
        },
        edges: created(
          BUYS,
          edge('selects', 'p', 'A'),
          edge('selects', 'q', 'A', 1, TIME + 1),
          edge('buys', 'q', 'B'),
          edge('searches', 'p', 't:1'),
          edge('leadsTo', 't:1', 'A'),
        ),
        addReceipts: [
          receipt('k1'),
          receipt('k2', { type: 'view', item: 'B', at: TIME + DAY_MS, recommendation: 'r' }),
        ],
        addTasks: [
          { id: 'b', work: { n: 2 } },
          { id: 'a', work: [1] },
        ],
      });
    });

    it('gives back what was stored, and keeps kinds apart', async () => {
      expect(
        await store.lookup({
          records: { item: ['A', 'nothing'], tag: ['A'], person: ['p'] },
          edges: [BUYS, edge('buys', 'q', 'A')],
          receiptKeys: ['k1', 'k9'],
        }),
      ).toEqual({
        records: { item: [ITEM], person: [record('p')], tag: [], note: [], visit: [] },
        edges: [BUYS],
        receiptKeys: [{ key: 'k1', receipt: receipt('k1') }],
      });
    });

    it('answers nothing, not everything, to an empty list of ids', async () => {
      await store.commit({});
      const answers = [
        store.rankedItems([]),
        store.edgesFrom([], ['buys']),
        store.edgesInto([], ['buys']),
        store.receipts({ people: [] }),
      ];
      expect(await Promise.all(answers)).toEqual([[], [], [], []]);
      expect(
        [await store.countPeopleInCommon([], ['buys']), await store.countItemsTagged([])].map(({ size }) => size),
      ).toEqual([0, 0]);
    });

    it('tells apart the three relations that share the label selects', async () => {
      expect(await store.edgesFrom(['p'], ['selects'])).toEqual([edge('selects', 'p', 'A')]);
      expect(await store.edgesFrom(['p'], ['searches'])).toEqual([edge('searches', 'p', 't:1')]);
      expect(await store.edgesInto(['A'], ['leadsTo'])).toEqual([edge('leadsTo', 't:1', 'A')]);
      expect(await store.latestEdgesInto('A', ['buys', 'selects'], 1)).toEqual([
        edge('selects', 'q', 'A', 1, TIME + 1),
      ]);
    });

    it('replaces a record, leaving one value a field and no cleared one', async () => {
      const after = { id: 'A', version: 'v2', title: 'New', tags: ['t:2'] };
      await store.commit({ records: { item: [{ before: ITEM, after }] } });
      expect(await store.list('item', { limit: 1 })).toEqual([after]);
      expect(await store.itemsTagged('t:1')).toEqual(['B']);
    });

    it.each([
      ['a taken receipt key', { addReceipts: [receipt('k1')] }],
      ['a taken id', { records: { person: created(record('q')) } }],
      ['a record of another version', { records: { item: [{ before: { ...ITEM, version: 'v0' }, after: ITEM }] } }],
      ['an edge that exists', { edges: created(BUYS) }],
      ['an edge of another weight', { edges: [{ before: { ...BUYS, count: 1 }, after: BUYS }] }],
      [
        'a ranking of an item that is gone',
        {
          rankings: ['A', 'gone'].map((item) => ({
            item,
            popularity: 1,
            trend: 0,
            mostTimes: 1,
            stats: 's',
            lists: { bought: 'b', viewed: 'v' },
          })),
        },
      ],
      ['a task that is gone', { finishTasks: ['gone'] }],
    ])('writes nothing of a commit that meets %s', async (_, stale) => {
      const changes = {
        ...stale,
        records: { note: created(record('n', { value: 1 })), ...stale.records },
        addTasks: [{ id: 'c', work: 1 }],
      };
      await expect(store.commit(changes)).rejects.toThrow(StaleReadError);
      expect([await store.list('note', { limit: 9 }), (await store.tasks(9)).length]).toEqual([[], 2]);
    });

    it('shows commits made in bulk to each other, and keeps them', async () => {
      const note = record('n', { value: 1 });
      await store.inBulk(async () => {
        await store.commit({ records: { note: created(note) } });
        await store.commit({ records: { note: [{ before: note, after: { ...note, value: 2 } }] } });
      });
      expect(await store.list('note', { limit: 9 })).toMatchObject([{ value: 2 }]);
    });

    it('keeps only the key of a blank receipt', async () => {
      await store.commit({ blankReceipts: ['k1'], addBlankKeys: ['k0'] });
      expect(await store.blankKeys({ limit: 9 })).toEqual(['k0', 'k1']);
      expect(await store.blankKeys({ after: 'k0', limit: 9 })).toEqual(['k1']);
      expect((await store.receipts({ people: ['p'] })).map(({ key }) => key)).toEqual(['k2']);
      expect(await store.countEvents({ from: TIME, to: TIME + DAY_MS })).toEqual([]);
    });

    it('replaces and frees receipts, and drops edges whatever they hold', async () => {
      const moved = receipt('k1', { origin: 'q', order: 'o"1' });
      await store.commit({ replaceReceipts: [moved], addBlankKeys: ['k0'] });
      for (const filter of [{ origin: 'q' }, { items: ['C'], orOrders: ['o"1', 'o'] }])
        expect(await store.receipts({ people: ['p'], ...filter })).toEqual([moved]);
      await store.commit({ freeKeys: ['k0', 'k1'], dropEdges: [edge('buys', 'p', 'A'), edge('buys', 'p', 'B')] });
      expect(await store.lookup({ receiptKeys: ['k0', 'k1'], edges: [BUYS] })).toMatchObject({
        receiptKeys: [],
        edges: [],
      });
    });

    it('lists sizes without reading what they measure', async () => {
      await store.commit({ addReceipts: [receipt('k3', { at: TIME - 1, properties: { text: 'x'.repeat(5000) } })] });
      const sizes = await store.receiptSizes({ people: ['p'], page: { limit: 9 } });
      expect(sizes.map(({ key, person, bytes }) => `${key} ${person} ${bytes > 5000}`)).toEqual([
        'k2 p false',
        'k1 p false',
        'k3 p true',
      ]);
      expect(await store.receiptSizesBefore('purchase', TIME, 9)).toEqual([sizes[2]]);
      const [large, small] = await store.recordSizes('item', { limit: 2 });
      expect([large.id, small.id, large.bytes > small.bytes]).toEqual(['A', 'B', true]);
    });

    it('tells which records are in use', async () => {
      await store.commit({ records: { tag: created(record('t:3')) } });
      const used = [
        store.inUse('person', ['p', 'q']),
        store.inUse('item', ['B', 'C']),
        store.inUse('tag', ['t:2', 't:3']),
      ];
      expect(await Promise.all(used)).toEqual([['p'], ['B'], ['t:2']]);
    });

    it("gives a person's newest edges of each relation, and tells a visit's views from theirs", async () => {
      const [newer, byVisit] = [edge('buys', 'p', 'B', 1, TIME + 1), edge('visitViews', 'v', 'A')];
      await store.commit({
        records: { visit: created(record('v')) },
        edges: created(newer, byVisit, edge('views', 'q', 'A')),
      });
      expect(sorted(await store.latestEdgesFrom('p', ['buys', 'selects'], 1))).toEqual([
        newer,
        edge('selects', 'p', 'A'),
      ]);
      expect(await store.edgesInto(['A'], ['visitViews'])).toEqual([byVisit]);
      expect(await store.edgesFrom(['q', 'v'], ['views', 'visitViews'])).toHaveLength(2);
    });

    it('pages through ids in the order of UTF-16 units', async () => {
      const ids = ['u:é', 'u:寿', 'u:😀', 'u:😀Ａ', 'u:\u{10FFFF}', 'u:\uE000', 'u:Ａ', 'u:Ａ😀', 'u:ＡＡ', 'u:\uFFFF'];
      await store.commit({ records: { item: created(...ids.map((id) => record(id))) } });
      const seen = [];
      for (let page = [{}]; page.length; seen.push(...page.map(({ id }) => id)))
        page = await store.list('item', { prefix: 'u:', after: seen.at(-1), limit: 3 });
      expect(seen).toEqual(ids);
      const rankings = ids.map((item) => ({
        item,
        popularity: 1,
        trend: 0,
        mostTimes: 1,
        stats: 's',
        lists: { bought: 'b', viewed: 'v' },
      }));
      await store.commit({ rankings });
      expect(await store.mostPopular({ all: [], none: [] }, ids.length)).toEqual(ids);
    });

    it('filters receipts, and counts them by day', async () => {
      expect(await store.receipts({ people: ['p', 'q'], items: ['A'], types: ['purchase', 'refund'] })).toEqual([
        receipt('k1'),
      ]);
      const period = { from: TIME, to: TIME + 2 * DAY_MS };
      expect(await store.attributedReceipts(period)).toMatchObject([{ key: 'k2' }]);
      expect(sorted(await store.countEvents(period))).toEqual([
        { day: TIME / DAY_MS, type: 'purchase', count: 1 },
        { day: TIME / DAY_MS + 1, type: 'view', count: 1 },
      ]);
    });

    it('orders available items by stored popularity, the unranked last', async () => {
      const ranking = (item, popularity) => ({
        item,
        popularity,
        trend: 0,
        mostTimes: 1,
        stats: 's',
        lists: { bought: 'b', viewed: 'v' },
      });
      await store.commit({ rankings: [ranking('B', 1), ranking('p', 1.5), ranking('C', 9)] });
      await store.commit({ rankings: [ranking('B', 2.25)] });
      expect(await store.mostPopular({ all: [], none: [] }, 9)).toEqual(['B', 'p', 'A']);
      expect(await store.mostPopular({ all: ['t:1'], none: ['t:2'] }, 9)).toEqual(['B']);
      expect(await store.mostPopular({ all: ['t:1', 't:2'], none: [] }, 9)).toEqual(['A']);
      expect(await store.rankedItems(['B'], ['viewed'])).toEqual([{ id: 'B', tags: ['t:1'], stats: 's', viewed: 'v' }]);
    });

    it('counts people, not edges', async () => {
      const entries = async (counts) => sorted([...(await counts)]);
      expect(await entries(store.countPeopleInCommon(['A'], ['buys', 'selects']))).toEqual([
        ['A', 2],
        ['B', 1],
      ]);
      expect(await entries(store.countPeopleWhoChose({ minCount: 3 }))).toEqual([['A', 1]]);
      expect(await entries(store.countPeopleWhoChose({ tag: 't:2', minCount: 1, except: 'p' }))).toEqual([['A', 1]]);
      expect(await entries(store.countPeopleWhoChose({ minCount: 1, since: TIME + 1 }))).toEqual([['A', 1]]);
      expect(await entries(store.countItemsTagged(['t:1', 't:9']))).toEqual([['t:1', 2]]);
      expect(await entries(store.countSearchers('t:'))).toEqual([
        ['t:1', 1],
        ['t:2', 0],
      ]);
    });

    it('queues tasks in order of id until they are finished', async () => {
      expect(await store.tasks(1)).toEqual([{ id: 'a', work: [1] }]);
      await store.commit({ finishTasks: ['a'] });
      expect(await store.tasks(9)).toEqual([{ id: 'b', work: { n: 2 } }]);
    });
  },
  { graphson: true },
);
