// Where each part of a platform runs on AWS, and how its function finds secrets and queues.
import type { Route } from '../api/route.js';
import { platforms } from '../channels/index.js';
import type { Platform, PlatformSecret } from '../channels/platform.js';

const constantCase = (name: string) => name.replace(/(?<=[a-z])(?=[A-Z])|-/g, '_').toUpperCase();

export const secretIdVariable = ({ prop }: PlatformSecret) => `${constantCase(prop)}_ID` as const;

export const relayQueueVariable = (platform: string) => `${constantCase(platform)}_QUEUE_URL` as const;

export const relayFunctionOf = ({ name }: Platform): string => `${name}-relay`;

export function functionOf({ name, ownFunction }: Platform, { access }: Route): string {
  if (ownFunction) return name;
  return access === 'signed' ? 'webhooks' : 'admin';
}

export const platformRoutesIn = (functionName: string): Route[] =>
  platforms.flatMap((platform) => [
    ...(platform.routes?.filter((route) => functionOf(platform, route) === functionName) ?? []),
    ...(functionName === 'events' ? (platform.eventRoutes ?? []) : []),
    ...(functionName === 'recommend' ? (platform.recommendationRoutes ?? []) : []),
  ]);
