import { pull } from '../../../src/channels/woocommerce/backfill.js';
import { storeDestination } from '../../../src/files/destination.js';
import { importInto } from '../../files/support.js';
import { onEachStore, openSqlite } from '../../support/stores.js';
import { KEYS, refundOf, startRestApi } from './rest-api.js';
import { BLUE_TEE, CATALOG, EMAIL, IDA, JUG, MUG, onDay, order, RED_TEE, startShop, VARIATIONS } from './shop.js';

const LINES = [MUG, JUG, RED_TEE, BLUE_TEE];

/** As the REST API and two export plugins write an order: they differ in how they name it, its buyer and its products. */
const FILES = {
  json: (placed) => JSON.stringify([placed]),
  'a row a line': ({ number, line_items }) =>
    [
      'Order Number,Order Status,Order Date,Email (Billing),SKU,Item Name,Quantity (- Refund),Item Cost',
      ...line_items.map(({ sku, name }) => `${number},Completed,2025-03-01 11:05,${EMAIL},${sku},${name},1,10`),
    ].join('\n'),
  'a row an order': ({ id, number, line_items }) =>
    [
      `order_id,order_number,order_date,status,customer_id,billing_email,${line_items.map((_, index) => `line_item_${index + 1}`)}`,
      `${id},${number},2025-03-01 11:05:00,completed,7,${EMAIL},${line_items.map(({ name, product_id, sku }) => `name:${name}|product_id:${product_id}|sku:${sku}|quantity:1`)}`,
    ].join('\n'),
};

const SEQUENCES = [
  'file webhook backfill',
  'file backfill webhook',
  'webhook file backfill',
  'webhook backfill file',
  'backfill file webhook',
  'backfill webhook file',
];

beforeAll(() => Object.assign(process.env, KEYS));

async function backfill({ store }, contents) {
  const { url } = await startRestApi({ products: CATALOG, variations: VARIATIONS, ...contents });
  const tally = () => ({ advance() {}, skip() {}, reject: (problem) => expect(problem).toBeUndefined() });
  await pull(url, { change: storeDestination(store).change, tally });
}

async function expectOnce(open, format, sequence, placed) {
  const shop = await startShop(await open());
  const ways = {
    file: () => importInto(shop.store, FILES[format](placed)),
    webhook: () => shop.deliver('order.updated', placed),
    backfill: () => backfill(shop, { orders: [placed] }),
  };

  for (const way of sequence.split(' ')) await ways[way]();
  await ways.file();

  expect(await shop.owned(IDA)).toEqual({ 'MUG-1': 1, 63: 1, TEE: 1 });
  expect([await shop.ids('people'), await shop.ids('items')]).toEqual([['7'], ['63', 'MUG-1', 'TEE']]);
  expect(await shop.events()).toHaveLength(3);
  await shop.deliver('order.updated', { ...placed, status: 'cancelled', ...onDay(2) });
  expect(await shop.owned()).toEqual({});
}

describe.each(Object.keys(FILES))('an order in a file of %s', (format) => {
  test.each(SEQUENCES)('counts once by %s', (sequence) => expectOnce(openSqlite, format, sequence, order(5001, LINES)));

  test.each([SEQUENCES[0], SEQUENCES[5]])('and with a number of its own, by %s', (sequence) =>
    expectOnce(openSqlite, format, sequence, order(5001, LINES, { number: 'WEB-12' })),
  );
});

onEachStore(({ open }) => {
  test('an order counts once that a file brought before its products', () =>
    expectOnce(open, 'a row a line', SEQUENCES[0], order(5001, LINES)));

  test('refunds take back their quantity once, and leave alone what a file had already taken off', async () => {
    const shop = await startShop(await open());
    const placed = order(1, [{ ...MUG, quantity: 2 }, { ...JUG, quantity: 3, total: '30.00' }, RED_TEE], {
      refunds: [{ id: 9 }],
    });
    const [mug, jug, tee] = placed.line_items;
    await importInto(shop.store, FILES['a row a line']({ ...placed, line_items: [mug] }));
    const contents = { orders: [placed], refunds: { 1: [refundOf(mug, 1), refundOf(jug, 2), refundOf(tee, 1), {}] } };

    await backfill(shop, contents);
    await shop.deliver('order.updated', placed);
    await backfill(shop, contents);

    expect(await shop.owned()).toEqual({ 'MUG-1': 1, 63: 1 });
    expect((await shop.events()).filter((event) => event.startsWith('refund'))).toEqual([
      'refund 63 2',
      'refund TEE 1',
    ]);
  });

  test('an order that only a file had brought is taken back by its cancellation', async () => {
    const shop = await startShop(await open());
    await importInto(shop.store, FILES['a row a line'](order(1, [MUG, JUG])));

    await shop.deliver('order.updated', order(1, [MUG, JUG], { status: 'cancelled' }));

    expect(await shop.owned(IDA)).toEqual({});
  });
});
