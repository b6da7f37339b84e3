import type { Platform } from '../platform.js';
import { eventRoutes } from './event-routes.js';

export const segment = {
  name: 'segment',
  eventRoutes,
  deliveries: async () => (await import('./deliveries.js')).applyDelivery,
} as const satisfies Platform;
