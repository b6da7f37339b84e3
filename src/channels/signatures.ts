import { createHmac } from 'node:crypto';
import { sameSecret } from '../api/callers.js';
import { HttpError } from '../api/problem.js';
import type { Request } from '../api/route.js';
import type { Services } from '../api/services.js';

/** Throws a 404 until the secret is set. */
export async function webhookSecret(services: Services, variable: string): Promise<string> {
  const secret = await services.secret?.(variable);
  if (!secret) throw new HttpError(404, `These webhooks are off; set their secret (${variable}).`);
  return secret;
}

/** Throws a 401 unless the header holds the body's HMAC-SHA256, in base64. */
export function checkBodySignature({ headers, rawBody }: Request, header: string, secret: string): void {
  const signature = createHmac('sha256', secret).update(rawBody).digest('base64');
  if (!sameSecret(headers[header.toLowerCase()] ?? '', signature))
    throw new HttpError(401, `${header} does not match the body; check the webhook secret.`);
}
