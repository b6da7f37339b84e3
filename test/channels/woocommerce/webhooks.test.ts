import { startApi } from '../../support/api.js';
import { onEachStore, openSqlite } from '../../support/stores.js';
import {
  BLUE_TEE,
  IDA,
  JUG,
  MUG,
  mug,
  onDay,
  order,
  product,
  RED_TEE,
  shopAt,
  signature,
  startShop,
  tee,
} from './shop.js';

const BODY = JSON.stringify(order(1, [MUG]));
const signedAs = (value) => ({ 'x-wc-webhook-signature': value });
const topic = (name) => ({ 'x-wc-webhook-topic': name });

test.each([
  ['the unsigned ping', 200, 'Ready', 'webhook_id=12', { ...signedAs(''), ...topic('') }],
  ['no signature', 401, 'does not match', BODY, signedAs('')],
  ['another secret', 401, 'does not match', BODY, signedAs(signature(BODY, 'another'))],
  ['no topic', 400, 'X-WC-Webhook-Topic is missing', BODY, topic('')],
  ['no JSON', 400, 'not valid JSON', '<order/>', {}],
  ['no object', 400, 'expected a JSON object', 'null', {}],
  ['no lines', 400, 'line_items: is required', order(1, [], { line_items: null }), {}],
  ['a time far ahead', 400, 'at most a day ahead', order(1, [MUG], { date_created_gmt: '2999-01-01T00:00:00' }), {}],
  ['NUL in a name', 400, 'must not hold NUL', order(1, [{ ...MUG, name: 'a\0' }]), {}],
  ['a topic that is not used', 200, 'Ignored: this topic', BODY, topic('coupon.created')],
  ['an order that awaits payment', 200, 'not paid yet', order(1, [MUG], { status: 'on-hold' }), {}],
  ['an order that was never paid', 200, 'Counted 0', order(1, [MUG], { status: 'cancelled' }), {}],
])('%s gets %i and leaves no item or person', async (_, status, words, payload, headers) => {
  const shop = await startShop(await openSqlite());

  const answer = await shop.post('order.created', payload, headers);

  expect([answer.status, answer.body.detail ?? answer.body.outcome]).toEqual([status, expect.stringContaining(words)]);
  expect([await shop.ids('items'), await shop.ids('people')]).toEqual([[], []]);
});

test('without a secret the route is off', async () => {
  const { status, body } = await shopAt(await startApi(await openSqlite())).post('order.created', BODY);

  expect([status, body.detail]).toEqual([404, expect.stringContaining('WOOCOMMERCE_WEBHOOK_SECRET')]);
});

onEachStore(({ open }) => {
  test('an order counts once at the price paid, its variations as their product, however often it comes', async () => {
    const shop = await startShop(await open());
    await shop.deliver('product.created', tee());
    const placed = order(1, [RED_TEE, { ...BLUE_TEE, quantity: 2, total: '26.00' }, JUG]);

    await Promise.all(['created', 'updated', 'updated'].map((event) => shop.deliver(`order.${event}`, placed)));

    expect(await shop.events()).toEqual(['purchase 63 1 10', 'purchase TEE 3 12']);
    expect(await shop.ids('items')).toEqual(['63', 'TEE']);
  });

  test('each guest is their own person, and an address joins its account', async () => {
    const shop = await startShop(await open());
    const guest = (id, email) => order(id, [MUG], { customer_id: 0, billing: { email } });
    const guests = [guest(1, ''), guest(2, ''), guest(3, 'noreply@market.example'), guest(4, 'IDA@example.com')];

    for (const placed of [...guests, order(5, [MUG])]) await shop.deliver('order.created', placed);

    expect(await shop.ids('people')).toEqual(['7', 'guest:1', 'guest:2', 'guest:3']);
    expect(await shop.owned(IDA)).toEqual({ 'MUG-1': 2 });
  });

  test.each([
    ['processing 1, cancelled 2', 1],
    ['cancelled 2, processing 1', 1],
    ['processing 1, cancelled 1, processing 1', 1],
    ['refunded 2', 1],
    ['processing 1, failed 2', 1],
    ['failed 1', 1],
    ['failed 1, processing 1', 2],
    ['completed 2, failed 1', 2],
    ['on-hold 2, processing 1', 2],
    ['processing 1, cancelled 2, completed 3, cancelled 2', 2],
    ['processing 1, cancelled 2, completed 3, refunded 4', 1],
  ])('after an earlier order, one that comes as %s leaves %i standing', async (steps, standing) => {
    const shop = await startShop(await open());
    await shop.deliver('order.created', order(1, [MUG]));

    for (const [status, day] of steps.split(', ').map((step) => step.split(' ')))
      await shop.deliver('order.updated', order(2, [{ ...MUG, quantity: 2 }], { status, ...onDay(day) }));

    expect(await shop.owned()).toEqual({ 'MUG-1': standing });
  });

  test('a payment and its cancellation that are applied at once end cancelled', async () => {
    const shop = await startShop(await open());
    const changes = [1, 2, 3].flatMap((id) => [
      order(id, [MUG]),
      order(id, [MUG], { status: 'cancelled', ...onDay(2) }),
    ]);

    await Promise.all(changes.map((change) => shop.deliver('order.updated', change)));

    expect(await shop.owned()).toEqual({});
  });

  test("a plugin's status counts once paid; a line that is removed, and an order in the trash, do not", async () => {
    const shop = await startShop(await open());
    const shipped = { status: 'shipped', date_paid_gmt: '2025-03-01T10:06:00' };
    const edited = order(1, [MUG], { ...shipped, ...onDay(2) });
    const steps = [
      ['order.updated', order(1, [MUG, JUG], shipped), { 'MUG-1': 1, 63: 1 }],
      ['order.updated', edited, { 'MUG-1': 1 }],
      ['order.deleted', { id: 1 }, {}],
      ['order.updated', edited, {}],
      ['order.restored', edited, { 'MUG-1': 1 }],
    ];

    for (const [name, payload, owned] of steps) {
      await shop.deliver(name, payload);
      expect([name, await shop.owned()]).toEqual([name, owned]);
    }
  });

  test('an erased buyer is not brought back by a late delivery, and no note names them', async () => {
    const shop = await startShop(await open());
    const visitor = `visitor-${'0f'.repeat(16)}`;
    await shop.deliver(
      'order.created',
      order(1, [MUG], { meta_data: [{ key: '_alsobought_visitor', value: visitor }] }),
    );
    expect(await shop.owned(visitor)).toEqual({ 'MUG-1': 1 });

    await shop.ok('DELETE', '/v1/people/7');
    await shop.refresh();
    await shop.deliver('order.updated', order(1, [MUG], { status: 'refunded', ...onDay(2) }));
    await shop.deliver('order.created', order(2, [MUG]));
    await shop.deliver('order.deleted', { id: 1 });

    expect(await shop.store.list('person', { limit: 10 })).toEqual([]);
    expect(JSON.stringify(await shop.store.list('note', { limit: 100 }))).not.toMatch(
      /email:|guest:|visitor-|Firstname/,
    );
  });

  test('a product becomes an item, available while it is published, shown and to be had', async () => {
    const shop = await startShop(await open());
    const steps = [
      ['product.created', mug({ stock_status: 'onbackorder', catalog_visibility: 'search' }), true],
      ['product.updated', mug({ stock_status: 'outofstock' }), false],
      ['product.updated', mug({ catalog_visibility: 'hidden' }), false],
      ['product.updated', mug({ status: 'private' }), false],
      ['product.updated', mug(onDay(3)), true],
      ['product.updated', mug({ ...onDay(2), status: 'draft' }), true],
      ['product.deleted', { id: 61 }, false],
      ['product.updated', mug(onDay(3)), false],
      ['product.restored', mug(onDay(3)), true],
    ];

    for (const [step, [name, payload, available]] of steps.entries()) {
      await shop.deliver(name, payload);
      expect([step, (await shop.item('MUG-1')).available]).toEqual([step, available]);
    }
    expect(await shop.item('MUG-1')).toMatchObject({
      title: 'Speckled mug',
      url: 'https://shop.example/product/61/',
      price: 12.5,
      tags: ['category:cups & jugs'],
    });
  });

  test("a variation only adds to its product's aliases, whichever comes first, and its deletion changes nothing", async () => {
    const shop = await startShop(await open());
    const variation = (id, sku) => ({ id, sku, name: 'Tee - Red', type: 'variation', parent_id: 70 });

    await shop.deliver('product.created', variation(71, 'TEE-R'));
    await shop.deliver('product.created', tee());
    await shop.deliver('product.updated', variation(73, 'TEE-G'));
    await shop.deliver('product.deleted', { id: 71 });

    expect(await shop.ids('items')).toEqual(['TEE']);
    expect(await shop.item('TEE')).toMatchObject({
      available: true,
      aliases: expect.arrayContaining(['sku:TEE-R', 'sku:TEE-G', 'woocommerce:73']),
    });
  });

  test('an item takes the SKU that its product is first published with, and keeps its id afterwards', async () => {
    const shop = await startShop(await open());

    await shop.deliver('product.created', mug({ sku: '', status: 'draft' }));
    await shop.deliver('product.updated', mug(onDay(2)));
    await shop.deliver('product.updated', mug({ sku: 'MUG-2', ...onDay(3) }));

    expect(await shop.ids('items')).toEqual(['MUG-1']);
  });

  test('a product that takes over a SKU has the item, whatever becomes of the earlier one', async () => {
    const shop = await startShop(await open());
    await shop.deliver('product.created', mug());
    await shop.deliver('product.created', product(90, 'New mug', 'MUG-1'));

    await shop.deliver('product.deleted', { id: 61 });
    await shop.deliver('product.updated', mug({ status: 'trash', ...onDay(2) }));
    expect(await shop.item('MUG-1')).toMatchObject({ title: 'New mug', available: true });

    await shop.deliver('product.deleted', { id: 90 });
    expect((await shop.item('MUG-1')).available).toBe(false);
  });

  test("a SKU that is another product's number joins nothing", async () => {
    const shop = await startShop(await open());
    await shop.deliver('order.created', order(1, [JUG]));

    await shop.deliver('product.created', product(64, 'Bowl', '63'));

    expect([await shop.owned(), (await shop.item('63')).title]).toEqual([{ 63: 1 }, 'Milk jug']);
    expect((await shop.item('64')).title).toBe('Bowl');
  });

  test('a line of a deleted product counts toward an item that is not recommended', async () => {
    const shop = await startShop(await open());

    await shop.deliver('order.created', order(1, [{ product_id: 0, name: 'Old vase', sku: null }]));

    expect([await shop.events(), (await shop.item('Old vase')).available]).toEqual([['purchase Old vase 1 10'], false]);
  });
});
