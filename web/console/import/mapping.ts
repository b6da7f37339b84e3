// The controls that say how to read a file. They change `options`, which are the command's flags.
import type { ImportOptions } from '../../../src/files/options.js';
import { type Child, h } from '../../shared/dom.js';
import type { Column, FileReport } from '../importer/messages.js';
import { choice, field, folded, table } from '../parts.js';
import { advisesOn, FIELDS, fieldName, MEANINGS, partsOf } from './wording.js';

const chosenValue = ({ target }: Event) => (target as HTMLSelectElement).value;

/** Chooses which of `offered` a column or value of the file is mapped to. */
function mapChoice(options: ImportOptions, theirs: string, offered: Record<string, string>, unmapped: string) {
  const isOwn = (pair: string) => partsOf(pair)[1] === theirs && partsOf(pair)[0] in offered;
  function change(event: Event) {
    const others = (options.map ?? []).filter((pair) => !isOwn(pair));
    options.map = chosenValue(event) ? [...others, `${chosenValue(event)}=${theirs}`] : others;
  }
  const own = options.map?.find(isOwn);
  return choice({ 'aria-label': `Meaning of ${theirs}`, change }, { '': unmapped, ...offered }, own && partsOf(own)[0]);
}

function columnTable(options: ImportOptions, columns: Column[], report?: FileReport): Child {
  function rowOf({ name, values }: Column) {
    const isChosen = options.map?.some((pair) => partsOf(pair)[1] === name);
    const fields = report?.mapping.filter(([, column]) => column === name).map(([ours]) => fieldName(ours));
    const recognised = !fields || isChosen ? 'Decide for me' : fields.join(', ') || 'Not used';
    const examples = h('small', { class: 'quiet one-line' }, values.slice(0, 3).join(', ').slice(0, 120));
    return [h('div', {}, name, examples), mapChoice(options, name, FIELDS, recognised)];
  }
  return table('plain', ['Column in your file', 'Read as'], columns.map(rowOf));
}

function valueTable(options: ImportOptions, { name, values }: Column, ours: string, report: FileReport): Child {
  const { purchase, skip } = MEANINGS;
  const offered = ours === 'type' ? MEANINGS : { purchase, skip };
  const rows = values.map((value) => [value, mapChoice(options, value, offered, 'Decide for me')]);
  const isUnsettled = ours === 'type' && report.rejections.some(({ reason }) => advisesOn('map', reason));
  return folded(`What the values of “${name}” mean`, isUnsettled, table('plain', ['Value', 'Read as'], rows));
}

/** Without a report the file could not be read, and every column is offered. */
export function mappingControls(options: ImportOptions, columns: Column[], report?: FileReport): Child[] {
  if (!columns.length) return [];
  if (!report) return [columnTable(options, columns)];
  const used = columns.filter(({ name }) => report.mapping.some(([, column]) => column === name));
  const unused = columns.filter((column) => !used.includes(column));
  // A platform's own format knows what its values mean.
  const valueTables = (report.format === 'events' ? report.mapping : []).flatMap(([ours, theirs]) => {
    const column = columns.find(({ name }) => name === theirs);
    return column && (ours === 'type' || ours === 'status') ? valueTable(options, column, ours, report) : [];
  });
  return [
    ...valueTables,
    used.length > 0 && columnTable(options, used, report),
    unused.length > 0 && folded(`Columns not used (${unused.length})`, false, columnTable(options, unused, report)),
  ];
}

const { skip: _, ...TYPES } = MEANINGS;

const SETTINGS = {
  format: ['The files hold', { events: 'Orders or other activity', items: 'Products', baskets: 'One order a line' }],
  type: ['A row that does not say what happened is', TYPES],
  dateOrder: ['Dates are written', { dmy: 'Day first: 31/12/2026', mdy: 'Month first: 12/31/2026' }],
  decimal: ['Numbers are written', { point: '1,234.50', comma: '1.234,50' }],
  encoding: [
    'Alphabet',
    {
      'windows-1250': 'Central European',
      'windows-1251': 'Cyrillic',
      'windows-1253': 'Greek',
      'windows-1254': 'Turkish',
      'windows-1255': 'Hebrew',
      'windows-1256': 'Arabic',
      'windows-1257': 'Baltic',
      'windows-874': 'Thai',
      shift_jis: 'Japanese',
      gb18030: 'Simplified Chinese',
      big5: 'Traditional Chinese',
      'euc-kr': 'Korean',
      macintosh: 'Western, from an old Mac',
    },
  ],
} satisfies Partial<Record<keyof ImportOptions, [string, Record<string, string>]>>;

export function settingControls(options: ImportOptions): Child {
  const names = Object.keys(SETTINGS) as (keyof typeof SETTINGS)[];
  function control(name: (typeof names)[number]) {
    const [label, offered] = SETTINGS[name];
    const change = (event: Event) => Object.assign(options, { [name]: chosenValue(event) || undefined });
    return field(label, choice({ change }, { '': 'Decide for me', ...offered }, options[name]));
  }
  const isAnySet = names.some((name) => options[name]);
  return folded('More settings', isAnySet, h('div', { class: 'field-grid' }, ...names.map(control)));
}
