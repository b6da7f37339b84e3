import type { Report } from '../../../src/reports/experiments/report.js';
import { type Child, h } from '../../shared/dom.js';
import { badge, money, number, quiet, row } from '../parts.js';
import { armName, percent } from './wording.js';

type Arm = Report['arms'][number];

function armPanel({ arm, visitors, buyers, conversion, revenuePerVisitor }: Arm, { against, winner }: Report) {
  const estimate = (label: string, { value, low, high }: Arm['conversion'], format: (figure: number) => string) =>
    h(
      'div',
      {},
      h('dt', {}, label),
      h('dd', { class: 'fact' }, visitors ? format(value) : '–'),
      buyers > 0 && h('dd', { class: 'quiet' }, `likely ${format(low)} to ${format(high)}`),
    );
  return h(
    'div',
    { class: 'arm stack' },
    h(
      'div',
      {},
      row(h('h3', {}, armName(arm, against)), winner === arm && badge('Ahead', 'good')),
      quiet(`Visitors: ${number(visitors)} · Buyers: ${number(buyers)}`),
    ),
    h(
      'dl',
      { class: 'facts' },
      estimate('Visitors who bought', conversion, percent),
      estimate('Revenue a visitor', revenuePerVisitor, money),
    ),
  );
}

export const resultOf = (report: Report): Child[] => [
  h('p', { class: 'notice' }, h('strong', {}, report.summary)),
  ...report.warnings.map((warning) => h('p', { class: 'warning' }, warning)),
  report.state !== 'scheduled' && h('div', { class: 'halves' }, ...report.arms.map((arm) => armPanel(arm, report))),
];
