import type { Platform } from '../platform.js';
import { eventRoutes } from './event-routes.js';
import { recommendationRoutes } from './recommendation-routes.js';
import { filterNotes, filterRoutes } from './routes.js';

export const personalize = {
  name: 'personalize',
  routes: filterRoutes,
  eventRoutes,
  recommendationRoutes,
  deliveries: async () => (await import('./deliveries.js')).applyDelivery,
  notes: filterNotes,
} as const satisfies Platform;
