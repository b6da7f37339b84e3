import { gzipSync } from 'node:zlib';
import { HttpError } from '../../../src/api/problem.js';
import { defaultSettings } from '../../../src/model/settings.js';
import { eventually } from '../../lambdas/deployed.js';
import { ids, PUBLISHABLE, SECRET, startApi } from '../../support/api.js';
import { spawnServe } from '../../support/processes.mjs';
import { named } from '../../support/random.mjs';
import { afterTest, onEachStore, openSqlite, scratchFolder } from '../../support/stores.js';
import { byRudderStack, bySegment, track } from './clients.js';

let api;
const history = async (person = 'ann') =>
  (await api.ok('GET', `/v1/people/${person}/events`)).items
    .map(({ type, item, tags }) => `${type} ${item ?? tags ?? ''}`.trim())
    .sort();
const bought = async (person = 'ann') => (await api.store.edgesFrom([person], ['buys'])).map(({ to }) => to).sort();
const skipped = async () =>
  (await api.ok('GET', '/v1/stats')).skipped.map(({ event, cause, count }) => [event, cause, count]);
const post = (calls, key) =>
  api.ok('POST', '/v1/batch', { batch: calls.map(([type, message]) => ({ type, ...message })) }, key);
const order = (order_id, products, who) => track('Order Completed', { order_id, products }, who);

onEachStore(({ open }) => {
  beforeEach(async () => {
    api = await startApi(await open());
  });

  describe.each([
    ["Segment's client", bySegment],
    ["RudderStack's client", byRudderStack],
  ])('%s', (_, send) => {
    it("brings a shopper's way from a first view to a refund", async () => {
      const visitor = { anonymousId: 'v1', timestamp: new Date('2025-03-01T10:00:00Z') };
      const errors = await send(api.url, SECRET, [
        track(
          'Product Viewed',
          { product_id: 'mug', name: 'Blue mug', price: 9, category: 'Kitchen', url: '/mug' },
          visitor,
        ),
        track('Added Product', { id: 'mug' }, visitor),
        ['page', { ...visitor, name: 'Checkout' }],
        ['identify', { anonymousId: 'v1', userId: 'old', traits: { email: 'ann@example.com' } }],
        ['alias', { previousId: 'old', userId: 'ann' }],
        track('Products Searched', { query: 'Green Tea' }),
        track('Product Added to Wishlist', { product_id: 77 }),
        order('o1', [{ product_id: 'mug', price: '8.50', quantity: 2 }, { product_id: 'tea' }]),
        order('o2', [{ product_id: 'pot' }, { product_id: 'lid' }]),
        track('Order Refunded', { order_id: 'o2' }),
      ]);

      expect(errors).toEqual([]);
      expect(await history()).toEqual([
        'cart mug',
        'like 77',
        'purchase lid',
        'purchase mug',
        'purchase pot',
        'purchase tea',
        'refund',
        'search query:green tea',
        'view mug',
      ]);
      expect(await bought()).toEqual(['mug', 'tea']);
      expect((await api.ok('GET', '/v1/people/ann/events')).items).toEqual(
        expect.arrayContaining([
          expect.objectContaining({ type: 'view', at: '2025-03-01T10:00:00.000Z' }),
          expect.objectContaining({ type: 'purchase', item: 'mug', order: 'o1', price: 8.5, quantity: 2 }),
        ]),
      );
      expect(await api.ok('GET', '/v1/people/v1')).toEqual({ id: 'ann', properties: {}, aliases: ['old', 'v1'] });
      expect(await api.ok('GET', '/v1/items/mug')).toMatchObject({
        title: 'Blue mug',
        price: 9,
        url: '/mug',
        tags: ['category:kitchen'],
      });
      expect(await skipped()).toEqual([['page', 'Only track, identify and alias are used.', 1]]);
    });

    it('is told of a wrong key', async () => {
      expect(await send(api.url, 'wrong', [track('Product Viewed', { product_id: 'mug' })])).toEqual([
        expect.stringMatching(/401|Unauthorized/),
      ]);
    });
  });

  it("adds up a product's variants, and counts an order once however it comes", async () => {
    await api.putItems([
      { id: 'tee', aliases: ['sku:TEE-S', 'sku:TEE-L'] },
      { id: 'cap', aliases: ['sku:901'] },
    ]);
    const products = [
      { product_id: 901, sku: 'TEE-S', price: 10, quantity: 3 },
      { sku: 'TEE-L', price: 14 },
    ];
    await post([order('o1', products), order('o1', products)]);
    expect((await api.send([{ type: 'purchase', person: 'ann', item: 'tee', order: 'o1' }])).duplicates).toBe(1);
    expect((await api.ok('GET', '/v1/people/ann/events')).items).toMatchObject([
      { item: 'tee', quantity: 4, price: 11 },
    ]);
  });

  it('takes back the lines that refunds name, each refund once, and all of a cancelled order', async () => {
    const refund = (messageId) =>
      track(
        'Order Refunded',
        { order_id: 'o1', products: [{ product_id: 'mug', quantity: 1 }] },
        { userId: 'ann', messageId },
      );
    await post([refund('r1'), refund('r1'), order('o1', [{ product_id: 'mug', quantity: 2 }, { product_id: 'tea' }])]);
    expect(await bought()).toEqual(['mug', 'tea']);
    await post([refund('r2'), track('Order Refunded', { order_id: 'o1', products: [{ name: 'Tea' }] })]);
    expect(await bought()).toEqual(['tea']);
    await post([track('Order Cancelled', { order_id: 'o1', products: [{ product_id: 'mug' }] })]);
    expect(await bought()).toEqual([]);
  });

  it('lets a publishable key view and cart what exists, and nothing else', async () => {
    await api.putItems([{ id: 'mug', aliases: ['sku:MUG-1'] }]);
    await api.send([{ type: 'purchase', person: 'bob', item: 'mug', order: 'o1' }]);
    const calls = [
      track('Product Viewed', { sku: 'MUG-1', name: 'Defaced' }),
      track('Product Viewed', { product_id: 'made-up' }),
      order('o9', [{ product_id: 'mug' }]),
      track('Order Refunded', { order_id: 'o1' }, { userId: 'bob' }),
      ['identify', { anonymousId: 'bob', userId: 'ann' }],
      ['alias', { previousId: 'bob', userId: 'ann' }],
    ];
    expect(await bySegment(api.url, PUBLISHABLE, calls)).toEqual([]);

    expect([await history(), await history('bob')]).toEqual([['view mug'], ['purchase mug']]);
    expect(await api.store.edgesFrom(['ann'], ['views', 'pageViews'])).toMatchObject([{ relation: 'pageViews' }]);
    const { items } = await api.ok('GET', '/v1/items');
    expect(items.map(({ id, title }) => [id, title])).toEqual([['mug', undefined]]);
    expect((await skipped()).map(([event]) => event).sort()).toEqual([
      'Order Completed',
      'Order Refunded',
      'Product Viewed',
      'alias',
      'identify',
    ]);
  });

  it('counts every skipped message of batches that come at once', async () => {
    await Promise.all(named('', 12).map(() => post([['page', { userId: 'ann' }]])));
    expect(await skipped()).toEqual([['page', expect.any(String), 12]]);
  });
});

test('`serve` takes both clients, at an address that ends in a slash too', async () => {
  api = await spawnServe(['--data', scratchFolder()]);
  afterTest(() => api.stop('SIGKILL'));
  expect(await bySegment(api.url, SECRET, [order('o1', [{ sku: 'mug' }], { anonymousId: 'v1' })])).toEqual([]);
  expect(await byRudderStack(`${api.url}/`, SECRET, [['identify', { anonymousId: 'v1', userId: 'ann' }]])).toEqual([]);
  // On a busy machine the answer may come while the batch is only on disk.
  await eventually(async () => (await api.call('GET', '/v1/people/ann/events')).body.items?.length);
  expect(await history()).toEqual(['purchase mug']);
});

describe('a batch', () => {
  beforeEach(async () => {
    const settings = { ...defaultSettings, eventNames: { 'print liked': 'like', Scrolled: 'skip', screen: 'skip' } };
    api = await startApi(await openSqlite(), { settings });
  });
  const viewed = (more) => ({
    type: 'track',
    event: 'Product Viewed',
    userId: 'ann',
    properties: { product_id: 'mug' },
    ...more,
  });
  const ordered = (product) => viewed({ event: 'Order Completed', properties: { order_id: 'o', products: [product] } });

  it.each([
    [/not a JSON object/, null],
    [/^type: is required/, viewed({ type: undefined })],
    [/^event: is required/, viewed({ event: 7 })],
    [/unknown.*eventNames/, viewed({ event: 'Product Veiwed' })],
    [/neither userId nor anonymousId/, viewed({ userId: null })],
    [/^person: must be a string/, viewed({ userId: { $ne: 1 } })],
    [/neither product_id nor sku/, viewed({ properties: 'mug' })],
    [/^item: must not hold NUL/, viewed({ properties: { product_id: 'a\0' } })],
    [/^at: must be an ISO 8601/, viewed({ timestamp: 'yesterday' })],
    [/^products: must be a list/, viewed({ properties: { products: 'mug' } })],
    [/^quantity: must be above 0/, ordered({ product_id: 'mug', quantity: 0 })],
    [/neither product_id nor sku/, viewed({ event: 'Order Refunded', properties: {} })],
    [/needs previousId and userId/, { type: 'alias', userId: 'ann' }],
    [/too many lines/, viewed({ properties: { products: named('', 3000).map((sku) => ({ sku })) } })],
  ])('loses nothing else to a message that is skipped as %s', async (cause, message) => {
    const answer = await api.ok('POST', '/v1/batch', { batch: [message, viewed({ properties: { sku: 'tea' } })] });
    expect(answer).toEqual({ success: true, skipped: [{ index: 0, detail: expect.stringMatching(cause) }] });
    expect(await history()).toEqual(['view tea']);
    expect((await skipped()).map(([, ...rest]) => rest)).toEqual([[expect.stringMatching(cause), 1]]);
  });

  it('is not put off by anything in a field that it can do without', async () => {
    const odd = { toString: 1 };
    const product = { product_id: 'mug', sku: odd, name: odd, category: [odd], recommendation: true };
    const identify = { type: 'identify', anonymousId: 'v1', userId: 'ann', timestamp: odd };
    await api.ok('POST', '/v1/batch', { batch: [ordered(product), identify], context: { sessionId: odd } });
    expect([await history('v1'), await skipped()]).toEqual([['purchase mug'], []]);
  });

  it('keeps a purchase whose price cannot be read, and says so', async () => {
    await api.ok('POST', '/v1/track', ordered({ product_id: 'mug', price: '1.299,00 €' }));
    expect((await api.ok('GET', '/v1/people/ann/events')).items[0]).not.toHaveProperty('price');
    expect(await skipped()).toEqual([['Order Completed', expect.stringMatching(/^price:/), 1]]);
  });

  it("reads the shop's own names from the settings, and does not count what they skip", async () => {
    await api.ok('POST', '/v1/batch', [
      viewed({ event: 'Print Liked' }),
      viewed({ event: 'Scrolled' }),
      { type: 'screen' },
    ]);
    expect([await history(), await skipped()]).toEqual([['like mug'], []]);
  });

  it('keeps a fee from being recommended', async () => {
    await post([
      order('o1', [
        { product_id: 'mug', name: 'Mug' },
        { product_id: 'fee', name: 'Shipping protection' },
      ]),
    ]);
    await api.refresh();
    expect(ids(await api.ask('popular'))).toEqual(['mug']);
  });

  it('leaves a visitor with the first person that it was joined to', async () => {
    await post(['ann', 'bob', 'ann'].map((userId) => ['identify', { anonymousId: 'v1', userId }]));
    expect((await api.ok('GET', '/v1/people/v1')).id).toBe('ann');
    expect(await skipped()).toEqual([['identify', expect.stringMatching(/another person/), 1]]);
  });

  it('does not bring an erased person back when it is replayed', async () => {
    const timestamp = '2025-03-01T10:00:00Z';
    const batch = [{ type: 'identify', anonymousId: 'v1', userId: 'ann', timestamp }, viewed({ timestamp })];
    await api.ok('POST', '/v1/batch', { batch });
    await api.ok('DELETE', '/v1/people/ann');
    await api.ok('POST', '/v1/batch', { batch });
    expect((await api.ok('GET', '/v1/people')).items).toEqual([]);
  });

  it('keeps the causes of made-up names, and only so many of the names', async () => {
    await api.ok('POST', '/v1/batch', { batch: named('Event ', 300).map((event) => viewed({ event })) }, PUBLISHABLE);
    const rows = await skipped();
    expect([rows.length, rows[0]]).toEqual([101, [undefined, expect.stringMatching(/unknown/), 200]]);
  });

  it('may hold 2,500 messages, but neither 4,001 nor gzip of more than 1 MB', async () => {
    await api.ok(
      'POST',
      '/v1/batch',
      gzipSync(JSON.stringify({ batch: named('', 2500).map((messageId) => viewed({ messageId })) })),
    );
    expect(await api.store.edgesFrom(['ann'], ['views'])).toMatchObject([{ count: 2500 }]);
    expect((await api.call('POST', '/v1/batch', { batch: Array(4001).fill({}) })).status).toBe(400);
    expect((await api.call('POST', '/v1/batch', gzipSync(Buffer.alloc(20 << 20, ' ')), null)).status).toBe(413);
  });

  it('may be one message that has its key in the body and its type in the path', async () => {
    await api.ok(
      'POST',
      '/v1/track',
      viewed({ type: undefined, userId: '', anonymousId: 'v1', writeKey: SECRET }),
      null,
    );
    await api.ok('POST', '/v1/identify', { anonymousId: 'v1', userId: 7, writeKey: SECRET }, null);
    await api.ok('POST', '/v1/alias', { previousId: 7, userId: 'ann', writeKey: SECRET }, null);
    expect(await history()).toEqual(['view mug']);
  });

  it("counts toward the limit on page events by its products, unless it is the secret key's", async () => {
    const counts = [];
    const limited = await startApi(api.store, {
      admitPageEvents(_, count) {
        counts.push(count);
        throw new HttpError(429, 'Too many.');
      },
    });
    const batch = [{ type: 'page' }, viewed({ properties: { products: [{ sku: 'a' }, { sku: 'b' }] } })];
    const statusWith = async (key) => (await limited.call('POST', '/v1/batch', { batch }, key)).status;
    expect([await statusWith(PUBLISHABLE), await statusWith(SECRET), counts]).toEqual([429, 200, [3]]);
  });
});
