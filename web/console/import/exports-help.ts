import { h } from '../../shared/dom.js';
import { folded, points } from '../parts.js';

const HELP = {
  Shopify: 'In the admin, open Products and choose Export. Do the same under Orders. Take all of them, as CSV.',
  WooCommerce: 'Open Products and choose Export. For orders, use an export plugin, with one row for each product sold.',
  'Anything else':
    'Export a table with a row for each product sold, and columns for the order, the product and the date.',
};

export const exportsHelp = () =>
  h(
    'div',
    { class: 'panel' },
    folded(
      'Where do I get these files?',
      false,
      points(...Object.entries(HELP).map(([shop, how]) => h('span', {}, h('strong', {}, `${shop}: `), how))),
    ),
  );
