import { freeJson } from '../../model/fields.js';
import type { Platform } from '../platform.js';
import { shopifyRoutes } from './routes.js';

export const shopify = {
  name: 'shopify',
  routes: shopifyRoutes,
  secrets: [{ variable: 'SHOPIFY_WEBHOOK_SECRET', prop: 'shopifySecret' }],
  notes: { 'shopify:': freeJson },
  formats: async () => (await import('./formats.js')).shopifyFormats,
  deliveries: async () => (await import('./deliveries.js')).applyDelivery,
} as const satisfies Platform;
