import { createHmac, timingSafeEqual } from 'node:crypto';
import { HttpError } from './problem.js';
import type { Keys } from './services.js';

export type Caller = { kind: 'anonymous' | 'publishable' | 'secret' } | { kind: 'person'; person: string };

const TOKEN = /^pt_([\w-]+)\.([\w-]+)$/;

/** In constant time: the expected text is always compared whole, if need be with itself. */
export function sameSecret(given: string, expected: string): boolean {
  const [ours, theirs] = [Buffer.from(expected), Buffer.from(given)];
  const isSameLength = theirs.length === ours.length;
  return timingSafeEqual(isSameLength ? theirs : ours, ours) && isSameLength;
}

const sign = (claims: string, key: string) =>
  createHmac('sha256', key).update(`person token ${claims}`).digest('base64url');

export function personToken(person: string, expiresAt: number, { secret: [key] }: Keys): string {
  const claims = Buffer.from(JSON.stringify([person, expiresAt])).toString('base64url');
  return `pt_${claims}.${sign(claims, key as string)}`;
}

const unauthorized = (detail: string) => new HttpError(401, detail, { headers: { 'www-authenticate': 'Bearer' } });

export const bearerKey = (authorization = ''): string | undefined => /^Bearer +(\S+)$/i.exec(authorization.trim())?.[1];

/** `place` tells a caller where the key belongs. */
export function identify(
  given: string | undefined,
  keys: Keys,
  place = 'in the header "Authorization: Bearer KEY"',
): Caller {
  if (!given) throw unauthorized(`Send a key ${place}.`);
  if (keys.secret.some((key) => sameSecret(given, key))) return { kind: 'secret' };
  if (keys.publishable.some((key) => sameSecret(given, key))) return { kind: 'publishable' };

  const [, claims, signature = ''] = TOKEN.exec(given) ?? [];
  if (!claims || !keys.secret.some((key) => sameSecret(signature, sign(claims, key)))) {
    throw unauthorized(`The key is not valid. Send one ${place}.`);
  }
  const [person, expiresAt] = JSON.parse(Buffer.from(claims, 'base64url').toString()) as [string, number];
  if (Date.now() >= expiresAt)
    throw unauthorized('The person token has expired; get a new one from POST /v1/people/{id}/tokens.');
  return { kind: 'person', person };
}

export const speaksFor = (caller: Caller, person: string): boolean =>
  caller.kind === 'secret' || (caller.kind === 'person' && caller.person === person);
