// The readers speak of fields and flags, as the command does. These are the same things in a merchant's words.
import type { EventType } from '../../../src/client/index.js';
import type { Choice } from '../../../src/files/question.js';

/** What a column can be told to hold. */
export const FIELDS: Record<string, string> = {
  person: 'Customer',
  item: 'Product in an order',
  order: 'Order number',
  at: 'Date',
  quantity: 'Quantity',
  price: 'Price',
  total: 'Total of the line',
  status: 'Order status',
  type: 'What happened',
  id: 'Product id in a catalog',
  title: 'Product title',
  sku: 'SKU',
  url: 'Link',
  imageUrl: 'Picture',
  available: 'Availability',
  tags: 'Category or tags',
  group: 'Variant group',
  ingredients: 'Ingredients',
  ignore: 'Leave it out',
};

/** What a status, or a kind of row, can be told to mean. */
export const MEANINGS: Record<EventType | 'skip', string> = {
  purchase: 'A purchase',
  refund: 'A refund',
  view: 'A view',
  cart: 'Put in the cart',
  like: 'A like',
  dismiss: 'Not interested',
  search: 'A search',
  select: 'A pick from results',
  skip: 'Leave these rows out',
};

const OTHER_FIELDS: Record<string, string> = { id: 'Id', email: "Customer's e-mail", clock: 'Time of day' };

const inWords = (name: string) => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export const fieldName = (field: string): string => OTHER_FIELDS[field] ?? FIELDS[field] ?? capitalised(inWords(field));

const FORMATS: Record<string, string> = {
  events: 'Orders or other activity',
  items: 'Products',
  baskets: 'One order a line',
};

export const formatName = (format: string): string =>
  Object.hasOwn(FORMATS, format) ? (FORMATS[format] as string) : capitalised(format);

const FLAG_ADVICE: Record<string, string> = {
  map: 'You can say what its columns and values mean below.',
  encoding: 'If letters look wrong, choose the alphabet under “More settings”.',
  decimal: 'Choose how numbers are written under “More settings”.',
  'keep-emails': 'The addresses themselves are not stored.',
};
const FLAG = /(?<=^|\s)--(map|format|encoding|decimal|keep-emails)\b/;

export const advisesOn = (flag: string, message: string): boolean => FLAG.exec(message)?.[1] === flag;

/** A reader's message, with the page's own controls in place of each clause that names a flag of the command. */
export function plainly(message: string, { advise = true } = {}): string {
  const said = message
    .split(/(?<=[.;]) /)
    .filter((clause) => !FLAG.test(clause))
    .join(' ')
    .replace(/^(\w+): /, (whole, field) => (Object.hasOwn(FIELDS, field) ? `${fieldName(field)}: ` : whole))
    .replace(/[.;]?$/, '.');
  const advice = advise ? FLAG_ADVICE[FLAG.exec(message)?.[1] ?? ''] : undefined;
  return [said !== '.' && said, advice].filter(Boolean).join(' ');
}

/** A pair of the flag `--map`, as our name and the file's. */
export function partsOf(pair: string): [ours: string, theirs: string] {
  const equals = pair.indexOf('=');
  return [pair.slice(0, equals), pair.slice(equals + 1)];
}

export function choiceLabel({ options: { map = [], dateOrder } }: Choice): string {
  if (dateOrder) return dateOrder === 'dmy' ? 'Day, then month: 31/12' : 'Month, then day: 12/31';
  const said = ([field, column]: string[]) =>
    field === 'ignore' ? `Leave out “${column}”` : `“${column}” is the ${fieldName(field ?? '').toLowerCase()}`;
  return map.map(partsOf).map(said).join(', ');
}
