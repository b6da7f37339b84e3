import { jest } from '@jest/globals';
import { createClient } from '../../src/client/index.js';
import { putDocument } from '../../src/ledger/documents.js';
import { limits } from '../../src/model/limits.js';
import { ruleSet } from '../../src/recommend/rules/rule.js';
import { ids, PUBLISHABLE, SECRET, startApi } from '../support/api.js';
import { afterTest, onEachStore, openSqlite } from '../support/stores.js';
import { teaShop } from '../support/tea-shop.js';

const day = (fromToday) => new Date(Date.now() + fromToday * 86_400_000).toISOString().slice(0, 10);

onEachStore(({ open }) => {
  let api;
  beforeEach(async () => {
    api = await teaShop(await open());
  });
  const answer = (query = '', template = 'also-bought?item=pot&fill=false') =>
    api.ok('GET', `/v1/recommendations/${template}&${query}`);
  const list = async (...question) => ids((await answer(...question)).items).join(' ');

  it('pins, boosts, buries and hides an item', async () => {
    expect(await list()).toBe('green black cup spoon');
    const after = async (rule, query) => {
      await api.setRules({ one: rule });
      return list(query);
    };
    expect(await after({ action: 'pin', item: 'kettle' })).toBe('kettle green black cup spoon');
    expect(await after({ action: 'pin', item: 'kettle', position: 3 }, 'limit=3')).toBe('green black kettle');
    expect(await after({ action: 'pin', item: 'kettle', position: 9 })).toBe('green black cup spoon kettle');
    expect(await after({ action: 'pin', item: 'green', position: 3 }, 'limit=2')).toBe('black cup');
    expect(await after({ action: 'boost', item: 'spoon', factor: 100 }, 'limit=1')).toBe('spoon');
    expect(await after({ action: 'bury', item: 'green' })).toBe('black cup spoon green');
    expect(await after({ action: 'bury', item: 'green' }, 'limit=3')).toBe('black cup spoon');
    expect(await after({ action: 'bury', item: 'green', factor: 0.99 })).toBe('green black cup spoon');
    expect(await after({ action: 'hide', item: 'black' })).toBe('green cup spoon');
    await api.ok('DELETE', '/v1/rules/one');
    expect(await list()).toBe('green black cup spoon');
  });

  it('acts on a tag and on all that lies under it, padding included', async () => {
    const padded = () => list('', 'also-bought?item=pot');
    await api.setRules({ one: { action: 'hide', tag: 'Category:Ware' } });
    expect(await padded()).toBe('green black white');
    await api.setRules({ one: { action: 'bury', tag: 'category:tea' } });
    expect(await padded()).toBe('cup spoon kettle green black white');
    await api.setRules({ one: { action: 'boost', tag: 'category:ware', factor: 50 } });
    expect(await list('limit=2')).toBe('cup spoon');
    await api.setRules({ one: { action: 'pin', tag: 'category:ware', position: 2 } });
    expect(await list()).toBe('green cup black spoon');
    await api.setRules({ one: { action: 'pin', tag: 'category:tea > white' } });
    expect(await list('limit=2')).toBe('white green');
  });

  it('claims no sales for a pinned item, and does not name the rule', async () => {
    await api.setRules({ 'old-stock': { action: 'pin', item: 'kettle' } });
    const { items } = await api.ok('GET', '/v1/recommendations/also-bought?item=pot', undefined, PUBLISHABLE);
    expect(items[0]).toMatchObject({ id: 'kettle', source: 'rule', people: 0, reason: 'Featured by the shop' });
    expect(ids(items).filter((id) => id === 'kettle')).toHaveLength(1);
    expect(JSON.stringify(items)).not.toContain('old-stock');
  });

  it('overrides no filter, dismissal, stock or exact count', async () => {
    await api.setRules({ a: { action: 'pin', item: 'kettle' }, b: { action: 'hide', item: 'green' } });
    await api.send([{ type: 'dismiss', person: 'zoe', item: 'kettle' }]);
    for (const query of ['exclude=kettle', 'tag=category:tea', 'withoutTag=category:ware', 'maxPrice=30', 'person=zoe'])
      expect([query, await list(`${query}&limit=1`)]).toEqual([query, 'black']);
    expect(await list('', 'also-bought?item=kettle')).not.toContain('kettle');
    expect(await list('rank=count')).toBe('green black cup spoon');
    for (const fields of [{ available: false }, { available: true, hidden: true }]) {
      await api.ok('PATCH', '/v1/items/kettle', fields);
      expect(await list('limit=1')).toBe('black');
    }
  });

  it('holds only on its pages, and between its dates', async () => {
    const questions = [
      'also-bought?item=pot',
      'also-bought?item=green',
      'similar?item=pot',
      'popular?tag=category:ware',
    ];
    const pinnedOn = async (more) => {
      await api.setRules({ one: { action: 'pin', item: 'kettle', ...more } });
      const sources = [];
      for (const question of questions) sources.push((await answer('', question)).items[0].source);
      return sources.map((source) => (source === 'rule' ? 'x' : '-')).join('');
    };
    expect(await pinnedOn({ on: { template: 'also-bought' } })).toBe('xx--');
    expect(await pinnedOn({ on: { item: 'pot' } })).toBe('x-x-');
    expect(await pinnedOn({ on: { item: 'pot', template: 'similar' } })).toBe('--x-');
    expect(await pinnedOn({ on: { tag: 'category:tea' } })).toBe('-x--');
    expect(await pinnedOn({ on: { tag: 'category:ware' } })).toBe('x-xx');
    expect(await pinnedOn({ from: day(-1), until: day(1) })).toBe('xxxx');
    expect(await pinnedOn({ from: day(2) })).toBe('----');
    expect(await pinnedOn({ until: new Date(Date.now() - 1000).toISOString() })).toBe('----');
  });

  it('settles rules that disagree', async () => {
    const under = async (rules) => {
      for (const { id } of (await api.ok('GET', '/v1/rules')).items) await api.ok('DELETE', `/v1/rules/${id}`);
      await api.setRules(rules);
      return list();
    };
    const [pin, bury] = [(item, more) => ({ action: 'pin', item, ...more }), { action: 'bury', tag: 'category:tea' }];
    expect(await under({ a: pin('cup'), b: { action: 'hide', tag: 'category:ware' } })).toBe('green black');
    expect(await under({ a: bury, b: pin('black') })).toBe('black cup spoon green');
    expect(await under({ a: bury, b: { action: 'boost', item: 'black' } })).toBe('black cup spoon green');
    expect(await under({ a: { action: 'boost', item: 'green' }, b: { action: 'bury', item: 'green' } })).toBe(
      'black cup spoon green',
    );
    expect(await under({ a: pin('cup'), b: pin('spoon') })).toBe('cup spoon green black');
    expect(await under({ a: pin('cup'), b: pin('spoon', { on: { item: 'pot' } }) })).toBe('spoon cup green black');
    expect(await under({ a: pin('cup', { position: 2 }), b: pin('cup') })).toBe('green cup black spoon');
  });

  it('lets a rule choose which of a group is shown', async () => {
    await api.putItems(['green', 'black', 'white'].map((id) => ({ id, group: 'tea' })));
    expect(await list()).toBe('green cup spoon');
    await api.setRules({ one: { action: 'bury', item: 'green' } });
    expect(await list()).toBe('black cup spoon');
    await api.setRules({ one: { action: 'pin', item: 'white', position: 2 } });
    expect(await list()).toBe('cup white spoon');
  });

  it('moves the items given to rerank, and adds none', async () => {
    const question = 'rerank?item=white&item=spoon&item=green';
    await api.setRules({ a: { action: 'pin', item: 'kettle' }, b: { action: 'pin', item: 'white', position: 2 } });
    expect(await list('', question)).toBe('green white spoon');
    expect(await list('limit=2', question)).toBe('green white');
  });

  it('carries rules in a backup, and adds them to those of the store', async () => {
    await api.setRules({ a: { action: 'hide', item: 'cup' }, b: { action: 'pin', item: 'kettle', until: day(9) } });
    const { items: records } = await api.ok('GET', '/v1/backup');
    const other = await teaShop(await openSqlite());
    await other.setRules({ a: { action: 'hide', item: 'spoon' }, c: { action: 'bury', tag: 'a:b' } });
    await other.ok('POST', '/v1/backup', { records });
    expect((await other.ok('GET', '/v1/rules')).items).toEqual([
      { id: 'a', action: 'hide', item: 'spoon' },
      { id: 'b', action: 'pin', item: 'kettle', until: day(9) },
      { id: 'c', action: 'bury', tag: 'a:b' },
    ]);
  });

  it('loses none of the rules that are put at once', async () => {
    const names = ['a', 'b', 'c', '__proto__'];
    await Promise.all(names.map((id) => api.ok('PUT', `/v1/rules/${id}`, { action: 'hide', item: 'cup' })));
    expect(ids((await api.ok('GET', '/v1/rules')).items)).toEqual(names.sort());
  });
});

it.each([
  [{ action: 'promote', item: 'cup' }, 'action: must be pin, boost, bury or hide'],
  [{ action: 'pin' }, 'item: is required'],
  [{ action: 'hide', item: 'cup', tag: 'a:b' }, 'not on both'],
  [{ action: 'hide', tag: 'sale' }, 'tag: must be kind:name'],
  [{ action: 'pin', item: 'Cup' }, 'item: there is no item "Cup"'],
  [{ action: 'pin', item: 'cup', on: { item: 'Pot' } }, 'on.item: there is no item "Pot"'],
  [{ action: 'pin', item: 'cup', position: 0 }, 'position: must be a whole number from 1 to 100'],
  [{ action: 'boost', item: 'cup', position: 1 }, 'position: only a pin has one'],
  [{ action: 'pin', item: 'cup', factor: 2 }, 'factor: only a boost or a bury'],
  [{ action: 'boost', item: 'cup', factor: 0.5 }, 'factor: a boost needs one above 1'],
  [{ action: 'bury', item: 'cup', factor: 2 }, 'factor: a bury needs one between 0 and 1'],
  [{ action: 'pin', item: 'cup', on: { item: 'cup' } }, 'never shows that item'],
  [{ action: 'pin', item: 'cup', on: { template: 'popular', item: 'pot' } }, 'popular is about no item'],
  [{ action: 'pin', item: 'cup', on: { template: 'alsobought' } }, 'on.template: must be one of'],
  [{ action: 'pin', item: 'cup', on: { page: 'pot' } }, 'unknown field "page"'],
  [{ action: 'pin', item: 'cup', from: '2026-12-24', until: '2026-12-23' }, 'until: must be after from'],
  [{ action: 'pin', item: 'cup', from: '24/12/2026' }, 'from: must be a day'],
  [{ id: 'other', action: 'pin', item: 'cup' }, 'id: differs'],
])('refuses %j', async (rule, cause) => {
  const api = await teaShop(await openSqlite());
  const { status, body } = await api.call('PUT', '/v1/rules/one', rule);
  expect([status, body.detail]).toEqual([400, expect.stringContaining(cause)]);
  expect((await api.call('GET', '/v1/rules/one')).status).toBe(404);
});

it('refuses a rule beyond the limit, and still lets one be changed', async () => {
  const api = await startApi(await openSqlite());
  const rule = { action: 'hide', tag: 'a:b' };
  const value = Array.from({ length: limits.rules }, (_, index) => ({ id: `r${index}`, ...rule }));
  await api.ok('POST', '/v1/backup', { records: [{ kind: 'note', id: 'documents:rules', value }] });
  expect(await api.call('PUT', '/v1/rules/more', rule)).toMatchObject({
    status: 409,
    body: { detail: 'There can be at most 500 rules; delete one first.' },
  });
  expect((await api.call('PUT', '/v1/rules/r7', rule)).status).toBe(200);
});

it("reads the rules once for many requests, and sees another process's within seconds", async () => {
  const api = await teaShop(await openSqlite());
  const { store } = api;
  const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 10_000);
  afterTest(() => clock.mockRestore());
  const notes = jest.spyOn(store, 'notes');
  const first = async () => (await api.ok('GET', '/v1/recommendations/also-bought?item=pot')).items[0].id;
  await first();
  const elsewhere = { lookup: store.lookup.bind(store), commit: store.commit.bind(store) };
  await putDocument(elsewhere, ruleSet, 'one', () => ({ id: 'one', action: 'hide', item: 'green' }));
  expect([await first(), await first()]).toEqual(['green', 'green']);
  expect(notes.mock.calls.flat(2).filter((id) => id === 'documents:rules')).toHaveLength(1);
  clock.mockReturnValue(Date.now() + 2000);
  expect(await first()).toBe('black');
});

it('manages rules through the client', async () => {
  const { url } = await teaShop(await openSqlite());
  const { rules } = createClient({ url, key: SECRET });
  const rule = await rules.put('tea / time', { action: 'boost', tag: 'Category:Tea', until: day(0) });
  expect(rule).toEqual({ id: 'tea / time', action: 'boost', tag: 'category:tea', until: day(0) });
  expect(await rules.put(rule.id, await rules.get(rule.id))).toEqual(rule);
  await rules.delete(rule.id);
  expect(await rules.list()).toEqual({ items: [] });
  await expect(rules.delete(rule.id)).rejects.toMatchObject({ status: 404 });
});
