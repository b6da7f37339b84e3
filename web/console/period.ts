// The dates between which a rule or an experiment holds.
import type { Dates } from '../../src/model/period.js';
import { h } from '../shared/dom.js';
import { dayText, field } from './parts.js';

export const periodText = ({ from, until }: Dates): string =>
  [from && `from ${dayText(from)}`, until && `until ${dayText(until)}`].filter(Boolean).join(' ');

function dateField(label: string, hint: string, given?: string) {
  const day = given?.slice(0, 10) ?? '';
  const input = h('input', { type: 'date', value: day });
  // The API takes a time of day too, which stays unless the day is changed.
  return { element: field(label, input, hint), read: () => (input.value === day ? given : input.value || undefined) };
}

export function periodFields(given: Dates, hasBegun = false) {
  const from = dateField('First day', 'Leave it empty to start now.', given.from);
  const until = dateField('Last day', 'Leave it empty for no end. Days are in UTC.', given.until);
  return {
    element: h('div', { class: 'field-grid' }, !hasBegun && from.element, until.element),
    read(): Dates {
      const dates = { from: from.read(), until: until.read() };
      if (dates.from && dates.until && dates.until.slice(0, 10) < dates.from.slice(0, 10))
        throw new Error('The last day is before the first.');
      return dates;
    },
  };
}
