import { streamApplier } from '../stream-delivery.js';

export const applyDelivery = streamApplier('segment');
