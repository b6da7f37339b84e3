import { runCli, spawnServe } from '../../support/processes.mjs';
import { afterTest, onEachStore, scratchFolder } from '../../support/stores.js';
import { KEYS, startRestApi } from './rest-api.js';
import { CATALOG, MUG, onDay, order, RED_TEE, shopAt, VARIATIONS, WEBHOOK_SECRET } from './shop.js';

const pullFrom = (url, flags, env = KEYS) => runCli(['import', '--woocommerce', url, ...flags], { env });

onEachStore(({ flags }) => {
  test('the command reads every page through faults, then catches up by way of a running API', async () => {
    const target = await flags();
    const unpaid = Array.from({ length: 100 }, (_, index) => order(index + 1, [MUG], { status: 'pending' }));
    const orders = [...unpaid, order(101, [MUG, RED_TEE]), order(102, [MUG]), order(103, [], { line_items: 0 })];
    const faults = [
      (response) => response.writeHead(429, { 'retry-after': '0' }).end(),
      (response) => response.destroy(),
    ];
    const rest = await startRestApi({ products: CATALOG, variations: VARIATIONS, orders, faults });

    const first = await pullFrom(`${rest.url}/`, target);

    expect(first).toMatchObject({ status: 0, stderr: expect.stringMatching(/429.*again.*Read 100 of 103 orders/s) });
    expect(first.stdout).toMatch(
      /^3 products read, 3 items changed, 0 rejected\n103 orders read, 3 new events, 1 rejected\n {2}100 skipped: awaiting payment\n {2}103: line_items: is required\nRanking...\nTo catch up later, add --since \d{4}\S+Z\n$/,
    );
    expect(JSON.stringify(rest.requests)).not.toContain(KEYS.WOOCOMMERCE_CONSUMER_SECRET);

    const env = { WOOCOMMERCE_WEBHOOK_SECRET: WEBHOOK_SECRET };
    const shop = shopAt(await spawnServe(target, { env, cwd: scratchFolder() }));
    afterTest(() => shop.stop());
    await shop.deliver('order.created', order(104, [RED_TEE], onDay(5)));
    rest.orders.push(order(104, [RED_TEE], onDay(5)));
    Object.assign(orders[101], { status: 'trash', ...onDay(5) });

    const second = await pullFrom(rest.url, ['--url', shop.url, '--since', '2025-03-04']);

    expect(second.stdout).toMatch(/^0 products read.*\n2 orders read/);
    expect(await shop.owned()).toEqual({ 'MUG-1': 1, TEE: 2 });
  });
});

test.each([
  ['no keys', { env: { WOOCOMMERCE_CONSUMER_KEY: '' } }, 'needs WOOCOMMERCE_CONSUMER_KEY and'],
  [
    'a wrong secret',
    { env: { ...KEYS, WOOCOMMERCE_CONSUMER_SECRET: 'cs_wrong' } },
    'Check the consumer key and secret',
  ],
  ['a page in place of the API', { fault: (response) => response.end('<html>') }, 'permalinks'],
  ['a redirect', { fault: (response) => response.writeHead(301, { location: '/shop?key=1' }).end() }, 'to /shop;'],
  ['a file besides', { flags: ['orders.csv'] }, 'either files or --woocommerce'],
])('the command names the cause with %s', async (_, { env, fault, flags = [] }, words) => {
  const rest = await startRestApi({ faults: fault ? [fault] : [] });

  const result = await pullFrom(rest.url, ['--dry-run', ...flags], env);

  expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(words) });
});
