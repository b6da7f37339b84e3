import { importInto, read } from '../../files/support.js';
import { onEachStore } from '../../support/stores.js';
import { BUYER, CUSTOMER, EMAIL, MUG, order, refund, startShop, TEE, tee } from './shop.js';

const ACCOUNT = `shopify-customer:${CUSTOMER.id}`;
const HEADER = 'Name,Email,Financial Status,Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku';
const exportOf = (name, email = EMAIL) => `${HEADER}\n#1,${email},paid,2025-03-01 10:00:00 -0500,1,${name},9.00,`;
const withoutSkus = (fields) => tee({ variants: [{ price: '9.00' }], ...fields });

it("takes an export's discounts off its prices, but not one on shipping", async () => {
  const { events } = await read(`${HEADER},Lineitem discount,Discount Amount,Subtotal
#1,,paid,2025-03-01,2,Tee - S,20.00,,10.00,15.00,45.00
#1,,,,1,Mug,20.00,,0.00,,
#2,,paid,2025-03-01,1,Tee - S,19.99,,0.00,5.00,39.98
#2,,,,1,Tee - L,19.99,,0.00,,`);

  expect(events.map(({ item, quantity, price }) => [item, quantity, price])).toEqual([
    ['tee', 2, 13.5],
    ['mug', 1, 18],
    ['tee', 2, 19.99],
  ]);
});

onEachStore(({ open }) => {
  const eventsOf = async (shop) => (await shop.ok('GET', `/v1/people/${BUYER}/events`)).items;

  it('gives a purchase the price paid, and a refund its quantity', async () => {
    const shop = await startShop(await open());
    const line = {
      ...MUG,
      quantity: 3,
      price: '10.00',
      discount_allocations: [{ amount: '2.00' }, { amount: '1.00' }],
    };

    await shop.deliver('orders/create', order(1, [line], { refunds: [refund(9, 1, 0, 2)] }));

    expect((await eventsOf(shop)).map(({ type, quantity, price }) => [type, quantity, price]).sort()).toEqual([
      ['purchase', 3, 9],
      ['refund', 2, undefined],
    ]);
  });

  it.each([
    ['that another product has too', 'Plain Tee'],
    ['in another language', 'T-shirt uni'],
  ])('finds the product of a line with a title %s, and an export of it counts no more', async (_, name) => {
    const shop = await startShop(await open());
    await shop.deliver('products/create', withoutSkus());
    await shop.deliver('products/create', withoutSkus({ id: 5, handle: 'twin' }));

    await shop.deliver('orders/create', order(1, [{ ...TEE, name, sku: null }]));
    await importInto(shop.store, exportOf(name));

    expect(await shop.owned()).toEqual({ tee: 1 });
    expect((await shop.ok('GET', '/v1/items')).items.map(({ id }) => id)).toEqual(['tee', 'twin']);
  });

  it('leaves a line where an export has stored it, and refunds it there', async () => {
    const shop = await startShop(await open());
    await shop.deliver('products/create', withoutSkus());
    await importInto(shop.store, exportOf('T-shirt uni'));

    await shop.deliver('orders/updated', order(1, [{ ...TEE, name: 'T-shirt uni', sku: null }]));
    expect(await shop.owned()).toEqual({ 't-shirt-uni': 1 });

    await shop.deliver('refunds/create', refund(9, 1, 0));
    expect(await shop.owned()).toEqual({});
  });

  it('does not count an exported order again whose title has since passed to its real product', async () => {
    const shop = await startShop(await open());
    await shop.deliver('products/create', withoutSkus({ id: 5, handle: 'twin' }));
    await importInto(shop.store, exportOf('Plain Tee'));
    await shop.deliver('products/create', withoutSkus());

    await shop.deliver('orders/updated', order(1, [{ ...TEE, name: 'Plain Tee', sku: null }]));

    expect(await shop.owned()).toEqual({ twin: 1 });
  });

  it('moves a translated line to its product when that comes later', async () => {
    const shop = await startShop(await open());
    const placed = order(1, [{ ...TEE, name: 'T-shirt uni', sku: null }]);

    await shop.deliver('orders/create', placed);
    await shop.deliver('products/create', withoutSkus());
    await shop.deliver('orders/updated', placed);

    expect(await shop.owned()).toEqual({ tee: 1 });
  });

  it("knows a customer without an address, with a new one, and as an export's guest", async () => {
    const shop = await startShop(await open());
    await importInto(shop.store, exportOf('Café Mug', ''));

    for (const [number, email] of [null, null, EMAIL, 'new@example.com'].entries())
      await shop.deliver('orders/create', order(number + 1, [MUG], { email, customer: CUSTOMER }));
    await shop.refresh();

    expect([await shop.owned(ACCOUNT), await shop.owned()]).toEqual([{ 'cafe-mug': 4 }, { 'cafe-mug': 4 }]);
    expect(await shop.buyers()).toEqual(['cafe-mug 1']);
  });

  it("does not take a marketplace's or a till's catch-all customer for a person", async () => {
    const shop = await startShop(await open());
    const walkIn = { email: null, customer: { id: 2, first_name: 'Walk-in', last_name: 'Customer' } };
    const market = { email: 'noreply@market.example', customer: { id: 3 } };

    for (const [number, fields] of [walkIn, walkIn, market, market].entries())
      await shop.deliver('orders/create', order(number + 1, [MUG], fields));
    await shop.refresh();

    expect(await shop.buyers()).toEqual(['cafe-mug 4']);
  });

  it('erases a customer by their id alone, also when their order is still on its way', async () => {
    const shop = await startShop(await open());
    await shop.deliver('orders/create', order(1, [MUG], { email: null, customer: CUSTOMER }));

    await shop.deliver('customers/redact', { customer: { id: CUSTOMER.id } });
    await shop.refresh();
    await shop.deliver('orders/create', order(2, [MUG]));

    expect(await shop.store.list('person', { limit: 10 })).toEqual([]);
  });

  it("lists requests for a customer's data and for the shop's erasure, once each", async () => {
    const shop = await startShop(await open());
    await shop.deliver('orders/create', order(1, [MUG]));
    const request = { customer: { id: 77, email: EMAIL }, orders_requested: [], data_request: { id: 9 } };

    await shop.deliver('customers/data_request', request);
    await shop.deliver('customers/data_request', request);
    await shop.deliver('shop/redact', { shop_id: 1, shop_domain: 'test.myshopify.example' });

    const { items } = await shop.ok('GET', '/v1/shopify/privacy-requests');
    expect(items).toMatchObject([
      { topic: 'shop/redact', id: 'test.myshopify.example' },
      { topic: 'customers/data_request', id: '9', people: ['shopify-request:9:1'] },
    ]);
    expect(await shop.owned(items[1].people[0])).toEqual({ 'cafe-mug': 1 });
    expect(shop.errors.at(-1).message).toContain('Shopify sent shop/redact');
  });

  it('keeps a product of over 100 variants sold out until one that is not detailed changes', async () => {
    const shop = await startShop(await open());
    const numbers = Array.from({ length: 120 }, (_, number) => number);
    await importInto(
      shop.store,
      [
        'Handle,Title,Option1 Value,Variant SKU,Variant Price,Variant Inventory Tracker,Variant Inventory Qty',
        ...numbers.map((number) => `tee,Plain Tee,${number},TEE-${number},9,shopify,0`),
      ].join('\n'),
    );
    const gid = (number) => ({ admin_graphql_api_id: `gid://shopify/ProductVariant/${number}` });
    const soon = new Date(Date.now() + 60_000).toISOString();
    async function availableAfterChangeOf(changed) {
      const variants = numbers.slice(0, 100).map((number) => ({ ...gid(number), sku: `TEE-${number}`, price: '9' }));
      const variant_gids = numbers.map((number) => ({
        ...gid(number),
        updated_at: number === changed ? soon : '2025-01-01T00:00:00Z',
      }));
      await shop.deliver('products/update', tee({ variants, variant_gids }));
      return (await shop.item('tee')).available;
    }

    expect([await availableAfterChangeOf(5), await availableAfterChangeOf(110)]).toEqual([false, true]);
  });
});
