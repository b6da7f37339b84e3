import type { GraphStore } from '../../graph/store.js';
import { guestOf } from '../../model/person-ids.js';
import { type Join, joinPeople } from '../buyers.js';
import type { Customer, Order } from './changes.js';
import type { OrderNote } from './notes.js';

/** An alias of whoever placed the order. Unlike a note that named them, it goes when they are erased. */
export const buyerOf = (orderId: string): string => `shopify-order:${orderId}`;

const accountOf = ({ customer }: Pick<Customer, 'customer'>) => customer && `shopify-customer:${customer}`;

/** The ids that a customer has by their account and by their address. */
export const idsOf = (customer: Omit<Customer, 'orders'>): string[] =>
  [accountOf(customer) ?? [], customer.addressee ?? []].flat();

/** Ties the order, its customer's account and the browser it came from to the person that an export would name. */
export function linkBuyer(store: GraphStore, order: Order, { placed }: OrderNote): Promise<void> {
  const { addressee, visitor } = order;
  const [buyer, account, guest] = [buyerOf(order.id), accountOf(order), guestOf(order.name)];
  // A till may learn the address after the sale.
  const wasGuest = placed ? placed.byGuest : !addressee;
  const joins: Join[] = [
    [placed ? undefined : buyer, addressee ?? guest],
    [account, addressee],
    // Where the account has another address already, the new one joins it.
    [addressee, account],
    [wasGuest ? guest : undefined, addressee ?? account],
    [visitor, buyer],
  ];
  return joinPeople(store, joins);
}
