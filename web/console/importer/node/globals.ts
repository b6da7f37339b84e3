// The globals of Node that the readers use. The build puts these in their place.
export { Buffer } from './buffer.js';

export const setImmediate = (work: () => void) => setTimeout(work);
