import { limits } from '../../model/limits.js';

const PREFIX = 'woocommerce:';

/** Finds a product by the number that WooCommerce gave it or one of its variations. */
export const productNumberAlias = (id: string): string => `${PREFIX}${id}`.slice(0, limits.idLength);

/** The product's own number comes first. */
export const numbersAmong = (aliases: string[] = []): string[] =>
  aliases.filter((alias) => alias.startsWith(PREFIX)).map((alias) => alias.slice(PREFIX.length));
