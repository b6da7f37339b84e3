import type { Services } from '../api/services.js';
import { chunks } from '../model/collections.js';
import { within } from '../model/deadline.js';
import { SightingBuffer } from '../reports/experiments/sightings.js';
import { ShownTally } from '../reports/shown.js';
import { sendMessages, toMessageText } from './queue.js';
import { logger } from './telemetry.js';

const INTERVAL_MS = 1000;
const LONGEST_WAIT_MS = 40;
const SIGHTINGS_PER_MESSAGE = 100;

/** A slower send goes on at the next thaw. */
async function waitBriefly(sending: Promise<void>, what: string): Promise<void> {
  const settled = sending.catch((error) => logger.warn(`${what} are kept for the next send`, { error }));
  await within(LONGEST_WAIT_MS, settled, 'Still sending.').catch(() => {});
}

/**
 * Lambda freezes a function once it has answered, so no timer can send the tally. A request does, at most once a
 * second.
 */
export function queueShown(queueUrl: string): Services['shown'] {
  const tally = new ShownTally();
  let nextAt = 0;
  return async (template) => {
    tally.add(template);
    if (Date.now() < nextAt) return;
    nextAt = Date.now() + INTERVAL_MS;
    const sending = tally.flush((counts) => sendMessages(queueUrl, [toMessageText(counts)]));
    await waitBriefly(sending, 'Counts of answers shown');
  };
}

/** Each request sends its visitor while it reads its answer, since the function may never thaw again. */
export function queueVisitors(queueUrl: string): Services['visitors'] {
  const buffer = new SightingBuffer((sightings) =>
    sendMessages(queueUrl, chunks(sightings, SIGHTINGS_PER_MESSAGE).map(toMessageText)),
  );
  return {
    add(sighting) {
      buffer.add(sighting);
      return waitBriefly(buffer.flush(), 'Visitors of an experiment');
    },
    flush: () => buffer.flush(),
  };
}
