// The lists of WooCommerce's REST API over plain HTTP, with the OAuth 1.0a check that its documentation describes.
import { createHmac } from 'node:crypto';
import { createServer } from 'node:http';
import { serveForTest } from '../../support/listen.js';

export const KEYS = { WOOCOMMERCE_CONSUMER_KEY: 'ck_test', WOOCOMMERCE_CONSUMER_SECRET: 'cs_test' };

function isSigned(url, nonces) {
  const { oauth_signature: given, ...parameters } = Object.fromEntries(url.searchParams);
  const pairs = Object.keys(parameters)
    .sort()
    .map((name) => `${encodeURIComponent(name)}=${encodeURIComponent(parameters[name])}`);
  const base = ['GET', url.origin + url.pathname, pairs.join('&')].map(encodeURIComponent).join('&');
  const expected = createHmac('sha256', `${KEYS.WOOCOMMERCE_CONSUMER_SECRET}&`).update(base).digest('base64');
  const isFresh = !nonces.has(parameters.oauth_nonce) && Math.abs(parameters.oauth_timestamp - Date.now() / 1000) < 900;
  nonces.add(parameters.oauth_nonce);
  return isFresh && given === expected && parameters.oauth_consumer_key === KEYS.WOOCOMMERCE_CONSUMER_KEY;
}

/** `faults` answer the next requests instead, each as `(response) => void`. `variations` and `refunds` are by parent. */
export async function startRestApi(contents) {
  const shop = { products: [], orders: [], variations: {}, refunds: {}, faults: [], requests: [], ...contents };
  const nonces = new Set();
  const server = createServer((request, response) => {
    const url = new URL(request.url, `http://${request.headers.host}`);
    const answer = (status, body, headers) => response.writeHead(status, headers).end(JSON.stringify(body));
    shop.requests.push({ url, headers: request.headers });
    if (!isSigned(url, nonces))
      return answer(401, { message: 'Invalid signature - provided signature does not match.' });
    if (shop.faults.length) return shop.faults.shift()(response);
    const [, resource, id, details] =
      /^\/wp-json\/wc\/v3\/(products|orders)(?:\/(\d+)\/(\w+))?$/.exec(url.pathname) ?? [];
    if (!resource) return answer(404, { code: 'rest_no_route', message: 'No route was found.' });
    const { page = 1, per_page: size = 10, status, modified_after: after = '' } = Object.fromEntries(url.searchParams);
    if (size > 100) return answer(400, { message: 'Invalid parameter(s): per_page' });
    const isListed = (entry) => (entry.status === 'trash') === (status === 'trash') && entry.date_modified_gmt > after;
    const all = details ? (shop[details][id] ?? []) : shop[resource].filter(isListed);
    const counts = { 'x-wp-total': all.length, 'x-wp-totalpages': Math.ceil(all.length / size) };
    answer(200, all.slice((page - 1) * size, page * size), counts);
  });
  return Object.assign(shop, { url: await serveForTest(server) });
}

export const refundOf = ({ id, product_id, variation_id }, quantity) => ({
  line_items: [
    { product_id, variation_id, quantity: -quantity, meta_data: [{ key: '_refunded_item_id', value: `${id}` }] },
  ],
});
