import { cardsRoute } from '../src/api/routes/cards.js';
import { recommendationRoutes } from '../src/api/routes/recommendations.js';
import { healthRoute } from '../src/api/routes/service.js';
import { apiFunction } from '../src/aws/api-function.js';
import { platformRoutesIn } from '../src/aws/platforms.js';

export const handler = apiFunction([
  ...recommendationRoutes,
  cardsRoute,
  healthRoute,
  ...platformRoutesIn('recommend'),
]);
