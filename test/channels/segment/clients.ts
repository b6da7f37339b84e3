// The vendors' own clients, given nothing but our address and a key. Each sends `[method, message]` calls and flushes.
import RudderStack from '@rudderstack/rudder-sdk-node';
import { Analytics } from '@segment/analytics-node';

export async function bySegment(url, writeKey, calls) {
  const { origin, pathname } = new URL(url);
  const client = new Analytics({ writeKey, host: origin, path: `${pathname.replace(/\/$/, '')}/v1/batch` });
  const errors = [];
  client.on('error', ({ reason }) => errors.push(String(reason)));
  for (const [method, message] of calls) client[method](message);
  await client.closeAndFlush();
  return errors;
}

export async function byRudderStack(url, writeKey, calls) {
  const errors = [];
  const errorHandler = (error) => errors.push(String(error));
  const client = new RudderStack(writeKey, { dataPlaneUrl: url, logLevel: 'none', flushInterval: 100, errorHandler });
  const sent = calls.map(([method, message]) => new Promise((resolve) => client[method](message, resolve)));
  await client.flush();
  await Promise.all(sent);
  return errors;
}

export const track = (event, properties, who = { userId: 'ann' }) => ['track', { event, properties, ...who }];
