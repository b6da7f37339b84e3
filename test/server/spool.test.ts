import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UnavailableError } from '../../src/model/errors.js';
import { defaultSettings } from '../../src/model/settings.js';
import { startSpool } from '../../src/server/spool.js';
import { MUG, order, shopAt, WEBHOOK_SECRET } from '../channels/woocommerce/shop.js';
import { eventually } from '../lambdas/deployed.js';
import { startApi } from '../support/api.js';
import { afterTest, openSqlite, scratchFolder } from '../support/stores.js';

async function serving(store, folder) {
  const errors = [];
  const onError = (error) => errors.push(error.message);
  const spool = startSpool({ folder, store, settings: defaultSettings, onError, patienceMs: 60_000, retryMs: 10 });
  afterTest(spool.stop);
  const api = await startApi(store, { secret: async () => WEBHOOK_SECRET, keep: spool.keep });
  return { ...shopAt(api), spool, logged: errors };
}

test.each(['its end', 'the next start'])('a delivery in an outage is applied at %s', async (when) => {
  const [store, folder] = [await openSqlite(), scratchFolder()];
  const shop = await serving(store, folder);
  store.commit = () => Promise.reject(new UnavailableError('Down.'));

  expect(await shop.deliver('order.created', order(1, [MUG]))).toMatch(/^Kept/);
  expect(readFileSync(join(folder, readdirSync(folder)[0]), 'utf8')).not.toMatch(/example\.com|Firstname|Street/);
  if (when === 'the next start') await shop.spool.stop();
  delete store.commit;
  if (when === 'the next start') await serving(store, folder);

  await eventually(() => !readdirSync(folder).length);
  expect(await shop.owned()).toEqual({ 'MUG-1': 1 });
  expect(shop.logged).toEqual([expect.stringContaining('will be tried again. Down.')]);
});

test('a file that can never be applied is set aside, and holds nothing back', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, '1.json'), '{"platform":');
  writeFileSync(join(folder, '2.json'), '{"platform":"gone","delivery":{}}');
  const shop = await serving(await openSqlite(), folder);

  expect(await shop.deliver('order.created', order(1, [MUG]))).toBe('Counted 1 new events.');

  await eventually(() => shop.logged.length === 2);
  expect(readdirSync(folder)).toEqual(['1.json.refused', '2.json.refused']);
});

test('where nothing can be kept, a delivery is applied before it is answered', async () => {
  const file = join(scratchFolder(), 'no-folder');
  writeFileSync(file, '');
  const shop = await serving(await openSqlite(), file);

  expect(await shop.deliver('order.created', order(1, [MUG]))).toBe('Counted 1 new events.');
  expect(shop.logged).toContainEqual(expect.stringContaining('Deliveries cannot be kept'));
});
