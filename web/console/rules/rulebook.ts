// The rules, with what it takes to put them in words.
import type { RuleList } from '../../../src/api/routes/console.js';
import type { Rule } from '../../../src/recommend/rules/rule.js';
import { listName, nameOf, readSetup, type Setup, tagKind, tagWords } from '../catalog.js';
import type { Change } from '../changes.js';
import { periodText } from '../period.js';
import { call } from '../session.js';

export type { Rule };

export interface Rulebook extends RuleList {
  setup: Setup;
}

export async function readRulebook(): Promise<Rulebook> {
  const [list, setup] = await Promise.all([call<RuleList>('GET', '/console/rules'), readSetup()]);
  return { ...list, setup };
}

const pathOf = ({ id }: Rule) => `/v1/rules/${encodeURIComponent(id)}`;
export const putRule = (rule: Rule) => call<Rule>('PUT', pathOf(rule), rule);
export const deleteRule = (rule: Rule) => call('DELETE', pathOf(rule));

export async function removeRule(rule: Rule, book: Rulebook): Promise<Change> {
  await deleteRule(rule);
  return { said: `Rule deleted: ${whatItDoes(rule, book)}.`, undo: () => putRule(rule) };
}

function productName(id: string, { names }: Rulebook): string {
  const product = names.find((each) => each.id === id);
  return product ? `“${nameOf(product)}”` : `“${id}” (no longer in the catalog)`;
}

const tagText = (tag: string) => `the ${tagKind(tag)} “${tagWords(tag)}”`;

export function whatItDoes({ action, item, tag = '', position = 1, factor }: Rule, book: Rulebook): string {
  const all = item === undefined ? `products with ${tagText(tag)}` : productName(item, book);
  if (action === 'pin') return `Pin ${item === undefined ? 'the best of the ' : ''}${all} to place ${position}`;
  if (action === 'hide') return `Hide ${all}`;
  const verb = action === 'boost' ? 'Boost' : 'Bury';
  return `${verb} ${all}${factor === undefined ? '' : ` (× ${factor})`}`;
}

export function whereItHolds(rule: Rule, book: Rulebook): string {
  const { template, item, tag } = rule.on ?? {};
  return [
    template ? `In “${listName(book.setup, template)}”` : 'In every list',
    item && `on the page of ${productName(item, book)}`,
    tag && `on pages with ${tagText(tag)}`,
    periodText(rule),
  ]
    .filter(Boolean)
    .join(', ');
}
