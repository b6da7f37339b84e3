import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { createHandler } from '../api/handler.js';
import type { Services } from '../api/services.js';
import { startRankerThread } from '../app/ranker-thread.js';
import { allRoutes } from '../app/routes.js';
import type { StoreFlags } from '../app/stores.js';
import { recordSightings } from '../ledger/visitors.js';
import { InvalidInputError, messageOf } from '../model/errors.js';
import { startRanker } from '../ranker/background.js';
import { adoptSettings } from '../ranker/settings.js';
import { SightingBuffer } from '../reports/experiments/sightings.js';
import { ShownTally, storeShown } from '../reports/shown.js';
import { createGateway } from './gateway.js';

export interface ServerOptions extends Omit<Services, 'refresh' | 'shown'> {
  port: number;
  host: string;
  /** How another thread opens `store`. Without them the ranker shares the thread that answers requests. */
  storeFlags?: StoreFlags;
}

export interface RunningServer {
  url: string;
  /** Answers the requests under way, then stops. The store stays open. */
  stop(): Promise<void>;
}

const TALLY_INTERVAL_MS = 1000;
const DRAIN_MS = 30_000;

/** The API and its ranker in one process. */
export async function startServer({ port, host, storeFlags, ...given }: ServerOptions): Promise<RunningServer> {
  const { store, settings, logError } = given;
  await adoptSettings(store, settings);
  const onError = (error: unknown) => logError(error, 'ranker');
  const ranker = storeFlags ? startRankerThread(store, storeFlags, onError) : startRanker(store, onError);
  const tally = new ShownTally();
  const visitors = new SightingBuffer((sightings) => recordSightings(store, sightings));
  const services = { ...given, refresh: ranker.refresh, shown: tally.add.bind(tally), visitors };
  const server = createGateway(createHandler(allRoutes, services));
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await ranker.stop();
    throw new InvalidInputError(
      `Cannot listen on ${host} port ${port}; choose another with --port or --host. ${messageOf(error)}`,
    );
  }
  const report = (error: unknown) => logError(error, 'stats');
  const flush = () =>
    Promise.all([tally.flush((counts) => storeShown(store, counts)).catch(report), visitors.flush().catch(report)]);
  const flushing = setInterval(flush, TALLY_INTERVAL_MS);

  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async stop() {
      const cutOff = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await Promise.all([once(server.close(), 'close'), ranker.stop()]);
      clearTimeout(cutOff);
      clearInterval(flushing);
      await flush();
    },
  };
}
