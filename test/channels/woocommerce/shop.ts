// Resources shaped as WooCommerce's are, and its webhooks.
import { createHmac } from 'node:crypto';
import { personFromEmail } from '../../../src/model/person-ids.js';
import { startApi } from '../../support/api.js';

export const WEBHOOK_SECRET = 'letters4and4digits';
export const EMAIL = 'ida@example.com';
export const IDA = personFromEmail(EMAIL);

export const MUG = { product_id: 61, variation_id: 0, name: 'Speckled mug', sku: 'MUG-1' };
export const JUG = { product_id: 63, variation_id: 0, name: 'Milk jug', sku: '' };
export const RED_TEE = { product_id: 70, variation_id: 71, name: 'Tee - Red', sku: 'TEE-R' };
export const BLUE_TEE = { product_id: 70, variation_id: 72, name: 'Tee - Blue', sku: 'TEE-B' };

export const onDay = (day) => ({ date_modified_gmt: `2025-03-${String(day).padStart(2, '0')}T10:05:00` });

export const order = (id, lines, fields = {}) => ({
  id,
  number: String(id),
  status: 'processing',
  date_created_gmt: '2025-03-01T10:05:00',
  date_paid_gmt: null,
  ...onDay(1),
  customer_id: 7,
  billing: { first_name: 'Firstname', address_1: '1 Secret Street', email: EMAIL },
  meta_data: [],
  line_items: lines.map((line, position) => ({ id: id * 10 + position, quantity: 1, total: '10.00', ...line })),
  refunds: [],
  ...fields,
});

export const product = (id, name, sku, fields = {}) => ({
  id,
  name,
  sku,
  type: 'simple',
  status: 'publish',
  catalog_visibility: 'visible',
  stock_status: 'instock',
  permalink: `https://shop.example/product/${id}/`,
  price: '12.50',
  ...onDay(1),
  images: [],
  categories: [{ id: 1, name: 'Cups &amp; Jugs' }],
  tags: [],
  variations: [],
  ...fields,
});

export const mug = (fields) => product(61, 'Speckled mug', 'MUG-1', fields);
export const tee = (fields) => product(70, 'Tee', 'TEE', { type: 'variable', variations: [71, 72], ...fields });
export const CATALOG = [mug(), product(63, 'Milk jug', ''), tee()];
export const VARIATIONS = { 70: [RED_TEE, BLUE_TEE].map(({ variation_id: id, sku }) => ({ id, sku })) };

export const signature = (body, secret = WEBHOOK_SECRET) => createHmac('sha256', secret).update(body).digest('base64');

/** Adds WooCommerce's side, and some questions, to a running API. */
export function shopAt(api) {
  function post(topic, payload, headers = {}) {
    const body = typeof payload === 'string' ? payload : JSON.stringify(payload);
    const signed = { 'x-wc-webhook-topic': topic, 'x-wc-webhook-signature': signature(body), ...headers };
    return api.call('POST', '/v1/webhooks/woocommerce', body, null, signed);
  }
  return {
    ...api,
    post,
    async deliver(topic, payload) {
      const { status, body } = await post(topic, payload);
      if (status !== 200) throw new Error(`${status} ${body.detail} ${api.errors?.at(-1)?.stack ?? ''}`);
      return body.outcome;
    },
    /** How many standing purchases the person has of each item. */
    owned: async (person = '7') =>
      Object.fromEntries(
        (await api.ok('GET', `/v1/recommendations/favorites?person=${encodeURIComponent(person)}`)).items.map(
          ({ id, score }) => [id, score],
        ),
      ),
    events: async (person = '7') =>
      (await api.ok('GET', `/v1/people/${person}/events`)).items
        .map(({ type, item, quantity, price }) => [type, item, quantity, price].join(' ').trim())
        .sort(),
    item: async (id) => (await api.call('GET', `/v1/items/${id}`)).body,
    ids: async (kind) => (await api.ok('GET', `/v1/${kind}`)).items.map(({ id }) => id),
  };
}

export const startShop = async (store) => shopAt(await startApi(store, { secret: async () => WEBHOOK_SECRET }));
