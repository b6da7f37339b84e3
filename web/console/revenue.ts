import type { Stats } from '../../src/client/index.js';
import { type Child, h } from '../shared/dom.js';
import { placeOf } from '../shared/router.js';
import { productLink } from './catalog.js';
import { dailyChart } from './charts.js';
import { counted, empty, folded, money, number, panel, quiet, table } from './parts.js';

const PRODUCTS_IN_VIEW = 8;

function topProducts(topItems: Stats['revenue']['topItems']): Child[] {
  if (!topItems.length) return [empty('No recommended product has earned anything in this period.')];
  const rows = topItems.map(({ item: id, title, quantity, revenue }) => [
    productLink({ id, title }),
    number(quantity),
    money(revenue),
  ]);
  const tableOf = (some: Child[][]) => table('figures', ['Product', 'Sold', 'Revenue'], some);
  const rest = rows.slice(PRODUCTS_IN_VIEW);
  return [
    tableOf(rows.slice(0, PRODUCTS_IN_VIEW)),
    rest.length > 0 && folded(`${rest.length} more`, false, tableOf(rest)),
  ];
}

export function revenuePanels(
  { total, refunded, purchases, unpriced, byDay, topItems }: Stats['revenue'],
  days: string[],
) {
  const data = days.map((day) => byDay.find((row) => row.day === day)?.revenue ?? 0);
  return h(
    'div',
    { class: 'halves even' },
    panel(
      'Revenue after a click',
      h(
        'div',
        {},
        h('p', { class: 'figure' }, money(total)),
        quiet(`from ${counted(purchases, 'purchase')}${refunded ? `, after ${money(refunded)} of refunds` : ''}`),
      ),
      unpriced > 0 &&
        h('p', { class: 'warning' }, `${counted(unpriced, 'purchase')} came without a price, and added nothing.`),
      total > 0 && dailyChart('bar', days, [{ label: 'revenue', colour: '#0d9488', data }]),
      h(
        'small',
        { class: 'quiet' },
        'What shoppers paid for a recommended product within 7 days of clicking it. Some would have bought it anyway: ',
        h('a', { href: placeOf('experiments'), class: 'in-text' }, 'an experiment'),
        ' tells how many.',
      ),
    ),
    panel('Products that earned most', ...topProducts(topItems)),
  );
}
