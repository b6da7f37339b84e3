import { eventRoutes } from '../src/api/routes/events.js';
import { apiFunction } from '../src/aws/api-function.js';
import { platformRoutesIn } from '../src/aws/platforms.js';

export const handler = apiFunction([...eventRoutes, ...platformRoutesIn('events')]);
