import { sum } from '../model/collections.js';

export interface PricedLine {
  quantity: number;
  /** The unit price paid. */
  price?: number;
}

/** Several lines of one product, such as its sizes, as one: they have its price only if each has one. */
export function addedUp(lines: PricedLine[]): PricedLine {
  const quantity = sum(lines.map((line) => line.quantity));
  const paid = sum(lines.map((line) => line.quantity * (line.price ?? Number.NaN)));
  // Rounded, so that 3 at 19.99 are not 19.989999999999995 each.
  const price = Number((paid / quantity).toFixed(6));
  return { quantity, price: price >= 0 ? price : undefined };
}
