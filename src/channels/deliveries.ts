import * as z from 'zod';
import type { Services } from '../api/services.js';
import type { ApplyDelivery } from './platform.js';

export const outcomeSchema = z.object({ outcome: z.string().describe('What was done, or why nothing was.') });

/**
 * Resolves, to words for the sender, once the delivery cannot be lost: it is applied, or kept to be applied later.
 * `apply` is what the platform's `deliveries` loads. The delivery may wait for days, so it should hold only what
 * `apply` needs, and no e-mail address unhashed.
 */
export const keepDelivery = (
  services: Services,
  platform: string,
  delivery: object,
  apply: ApplyDelivery,
): Promise<string> => (services.keep ? services.keep(platform, delivery) : apply(delivery, services));
