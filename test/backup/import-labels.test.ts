import { labelImport, listImports } from '../../src/ledger/import-labels.js';
import { importInto } from '../files/support.js';
import { startApi } from '../support/api.js';
import { openSqlite } from '../support/stores.js';

it('restores the names of imports', async () => {
  const [api, copy] = [await startApi(await openSqlite()), await startApi(await openSqlite())];
  await importInto(api.store, 'person,item\nann,A\n');
  const [{ source }] = await listImports(api.store);
  await labelImport(api.store, source, { name: 'orders.csv', format: 'events', rows: 1 });
  const { items: records } = await api.ok('GET', '/v1/backup');
  expect((await copy.ok('POST', '/v1/backup', { records })).rejected).toEqual([]);
  expect(await listImports(copy.store)).toMatchObject([{ source, name: 'orders.csv', rows: 1 }]);
});
