import { gzipSync } from 'node:zlib';
import { DAY_MS } from '../../src/model/limits.js';
import { startApi } from '../support/api.js';
import { named } from '../support/random.mjs';
import { openSqlite } from '../support/stores.js';

const event = (fields) => ({ type: 'view', person: 'p', item: 'A', ...fields });
const nested = (levels) => `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;
const cart = (size) => named('item=', size).join('&');

let api;
beforeEach(async () => {
  api = await startApi(await openSqlite());
});

async function expectProblem(call, status, detail) {
  const response = await call;
  expect(response.headers.get('content-type')).toBe('application/problem+json');
  expect({ status: response.status, body: response.body }).toMatchObject({
    status,
    body: { status, detail: expect.stringMatching(detail) },
  });
}

it.each([
  [/^type: must be one of purchase/, event({ type: 'buy' })],
  [/^person: is required/, event({ person: undefined })],
  [/^person: must not be empty/, event({ person: '' })],
  [/^item: is required on a view/, event({ item: undefined })],
  [/^item: must be at most 256/, event({ item: 'x'.repeat(257) })],
  [/^item: .*as strings/, '{"type":"view","person":"p","item":9007199254740993}'],
  [/^item: .*as strings/, event({ item: 1.5 })],
  [/^item: must not hold NUL/, event({ item: 'a\0' })],
  [/^item: .*surrogate/, event({ item: '\ud800' })],
  [/^tags: a search needs/, { type: 'search', person: 'p' }],
  [/^tags.0: must be kind:name/, event({ tags: ['onions'] })],
  [/^at: must be an ISO 8601/, event({ at: '03/01/2026' })],
  [/^at: must be an ISO 8601/, event({ at: '2025-02-30T00:00:00Z' })],
  [/^at: must be at most a day ahead/, event({ at: Date.now() + 2 * DAY_MS })],
  [/^quantity: .*refund/, event({ quantity: -1 })],
  [/^properties: must be a JSON object/, event({ properties: [1] })],
  [/^unknown field "user"; the fields are id, type/, event({ user: 'u' })],
  [/^events: must not be empty/, { events: [] }],
  [/^events: must hold at most 1000/, { events: Array(1001).fill(event()) }],
  [/must be one event/, [event()]],
  [/not valid UTF-8 JSON/, '{"type":'],
  [/not valid UTF-8 JSON/, Buffer.from('{"person":"caf\xe9"}', 'latin1')],
])('refuses an event: %s', (detail, body) => expectProblem(api.call('POST', '/v1/events', body), 400, detail));

it.each([
  [/^tags: must hold at most 100/, { tags: named('t:', 101) }],
  [/^detail: must be at most 64 KB/, { detail: 'é'.repeat(33_000) }],
  [/^detail: must nest at most 16/, `{"detail":${nested(17)}}`],
  [/^detail: must nest at most 16/, `{"detail":${nested(150_000)}}`],
  [/^id: differs/, { id: 'B' }],
])('refuses an item: %s', (detail, body) => expectProblem(api.call('PUT', '/v1/items/A', body), 400, detail));

it.each([
  ['recommendations/also-bought', 400, /^item: is required/],
  [`recommendations/also-bought?${cart(51)}`, 400, /^item: may be given at most 50/],
  ['recommendations/for-you', 400, /^person: is required/],
  ['recommendations/popular?limit=101', 400, /^limit: must be a whole number from 1 to 100/],
  ['recommendations/popular?limit=ten', 400, /^limit:/],
  ['recommendations/popular?rank=top', 400, /^rank: must be best or count/],
  ['recommendations/popular?withoutTags=a:b', 400, /^unknown field "withoutTags"/],
  ['items?cursor=nonsense', 400, /^cursor:/],
  ['items/100%', 400, /write % as %25/],
  ['items/a/b', 404, /write \/ as %2F/],
  ['people//events', 404, /no such route/],
  ['events', 405, /takes POST/],
])('refuses GET %s', (path, status, detail) => expectProblem(api.call('GET', `/v1/${path}`), status, detail));

it('refuses a body over 1 MB', () =>
  expectProblem(api.call('POST', '/v1/events', ' '.repeat(3 << 20)), 413, /at most 1 MB/));

it('inflates gzip up to 1 MB, however it is labelled', async () => {
  const padded = (bytes) => gzipSync(JSON.stringify(event()).padEnd(bytes));
  expect((await api.call('POST', '/v1/events', padded(1 << 20))).status).toBe(202);
  await expectProblem(api.call('POST', '/v1/events', padded((1 << 20) + 1)), 413, /1 MB once inflated/);
  await expectProblem(api.call('POST', '/v1/events', padded(0).subarray(0, 20)), 400, /not valid gzip/);
});

it('takes the doubled slash of a base address that ends in one', async () => {
  expect((await api.call('POST', '//v1/events', event())).status).toBe(202);
});

it('takes what lies exactly at each limit', async () => {
  await api.ok('PUT', `/v1/items/${'x'.repeat(256)}`, `{"detail":${nested(16)}}`);
  expect(await api.ask(`also-bought?${cart(50)}&limit=100&fill=false`)).toEqual([]);
  expect((await api.send(Array(1000).fill(event({ order: null })))).accepted).toBe(1000);
});

it('takes the valid events of a batch, and names the others', async () => {
  const { status, body } = await api.call('POST', '/v1/events', { events: [event(), event({ type: 'x' }), 7] });
  expect({ status, body }).toMatchObject({
    status: 202,
    body: { accepted: 1, rejected: [{ index: 1 }, { index: 2, detail: 'expected a JSON object' }] },
  });
});

it('logs an unexpected failure, and tells the caller nothing of it', async () => {
  await api.store.close();
  await expectProblem(api.call('GET', '/v1/items'), 500, /^Something went wrong/);
  expect(api.errors).toHaveLength(1);
});

describe('CORS', () => {
  const allowed = async (service, method, origin) => {
    const { status, headers } = await service.call(method, '/v1/recommendations/popular', undefined, null, { origin });
    return [status, headers.get('access-control-allow-origin')];
  };

  it('answers a preflight without a key, and marks errors too', async () => {
    expect(await allowed(api, 'OPTIONS', 'https://shop.example')).toEqual([204, '*']);
    expect(await allowed(api, 'GET', 'https://shop.example')).toEqual([401, '*']);
  });

  it('admits only the configured origins', async () => {
    const narrow = await startApi(api.store, { corsOrigins: ['https://shop.example'] });
    expect(await allowed(narrow, 'OPTIONS', 'https://shop.example')).toEqual([204, 'https://shop.example']);
    expect(await allowed(narrow, 'OPTIONS', 'https://other.example')).toEqual([204, null]);
  });
});

test('an idle connection outlasts the minutes for which a proxy or a busy script may keep it', async () => {
  const { headers } = await (await startApi(await openSqlite())).call('GET', '/v1/health');
  expect(Number(/timeout=(\d+)/.exec(headers.get('keep-alive'))[1])).toBeGreaterThan(600);
});
