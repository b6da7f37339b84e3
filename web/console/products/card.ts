import { type Child, h, picture } from '../../shared/dom.js';
import { type Product, productLink } from '../catalog.js';
import { badge, money, quiet } from '../parts.js';

export const cards = (entries: HTMLElement[], isRanked = false) =>
  h(isRanked ? 'ol' : 'ul', { class: 'cards' }, ...entries);

export const card = (product: Product, ...more: Child[]) =>
  h(
    'li',
    {},
    picture(product.imageUrl, { class: 'thumb' }),
    h(
      'div',
      { class: 'card-text' },
      productLink(product),
      product.price !== undefined && quiet(money(product.price)),
      ...more,
    ),
  );

export const stateBadges = ({ hidden, available }: Product): Child[] => [
  hidden && badge('Hidden', 'bad'),
  available === false && badge('Not available', 'plain'),
];
