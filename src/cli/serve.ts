import { join } from 'node:path';
import { readSettings } from '../app/config-file.js';
import { localServices } from '../app/local-services.js';
import { DEFAULT_DATA, openStore, type StoreFlags } from '../app/stores.js';
import { loadSample, SAMPLE_ITEM } from '../demo/sample.js';
import { type KeyPair, localKeys } from '../server/keys.js';
import { pageEventLimit } from '../server/page-limit.js';
import { startServer } from '../server/server.js';
import { startSpool } from '../server/spool.js';

interface ServeFlags extends StoreFlags {
  port: number;
  host: string;
  config?: string;
  corsOrigin: string[];
  pageEventsPerMinute: number;
  trustProxy?: string[];
  demo?: boolean;
  allowWrites: boolean;
  allowQueries: boolean;
}

/** Keys from the environment are never printed. */
function greeting(url: string, kept: Partial<KeyPair>, demo?: boolean): string {
  const question = demo ? `also-bought?item=${encodeURIComponent(SAMPLE_ITEM)}&limit=3` : 'popular';
  return [
    `alsobought is listening on ${url}`,
    demo && `  Demo shop        ${url}/`,
    `  Console          ${url}/console`,
    kept.secret && `  Secret key       ${kept.secret}`,
    kept.publishable && `  Publishable key  ${kept.publishable}`,
    `\ncurl -H "Authorization: Bearer ${kept.publishable ?? '$ALSOBOUGHT_PUBLISHABLE_KEY'}" "${url}/v1/recommendations/${question}"`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Each graph has its own, since servers of several may start in one folder. */
function spoolFolder({ data = DEFAULT_DATA, gremlin }: StoreFlags): string {
  const graph = gremlin ? `-${new URL(gremlin).host.replace(/[^\w.]/g, '-')}` : '';
  return join(data, `deliveries${graph}`);
}

export async function serve(flags: ServeFlags): Promise<void> {
  const { port, host, demo, allowWrites, allowQueries } = flags;
  const settings = readSettings(flags.config);
  const admitPageEvents = pageEventLimit({
    perMinute: flags.pageEventsPerMinute,
    trustedProxies: flags.trustProxy ?? [],
    warn: console.error,
  });
  const store = await openStore(flags);
  const local = localServices(flags);
  const onError = (error: unknown) => local.logError(error, 'deliveries');
  const spool = startSpool({ folder: spoolFolder(flags), store, settings, onError });
  try {
    const { keys, kept } = localKeys(flags.data ?? DEFAULT_DATA, process.env);
    const valid = { secret: [keys.secret], publishable: [keys.publishable] };
    if (demo) await loadSample(store);
    const server = await startServer({
      port,
      host,
      store,
      storeFlags: flags,
      settings,
      admitPageEvents,
      demo,
      keys: async () => valid,
      corsOrigins: flags.corsOrigin,
      toolPermissions: { allowWrites, allowQueries },
      keep: spool.keep,
      ...local,
    });
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    console.log(greeting(server.url, kept, demo));
    await stopped;
    await server.stop();
  } finally {
    await spool.stop();
    await store.close();
  }
}
