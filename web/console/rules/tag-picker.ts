import type { Page } from '../../../src/client/index.js';
import { queryString } from '../../../src/client/transport.js';
import { groupBy, unique } from '../../../src/model/collections.js';
import { h } from '../../shared/dom.js';
import { tagKind, tagWords } from '../catalog.js';
import { field } from '../parts.js';
import { call } from '../session.js';

const MOST_OFFERED = 10_000;

export async function readTags(): Promise<string[]> {
  const tags: string[] = [];
  let cursor: string | undefined;
  do {
    const { items, next } = await call<Page<string>>('GET', `/console/tags${queryString({ cursor })}`);
    tags.push(...items);
    cursor = next;
  } while (cursor && tags.length < MOST_OFFERED);
  return tags;
}

/** Only tags that exist are offered, since a rule on a mistyped one would do nothing. */
export function tagPicker(label: string, tags: string[], first?: string) {
  const option = (tag: string) => h('option', { value: tag, selected: tag === first }, tagWords(tag));
  const groups = [...groupBy(unique([...tags, ...(first ? [first] : [])]), tagKind)];
  const select = h(
    'select',
    {},
    h('option', { value: '' }, groups.length ? 'Choose…' : 'Your products have none'),
    ...groups.map(([kind, own]) => h('optgroup', { label: kind }, ...own.map(option))),
  );
  return {
    element: field(label, select),
    picked(): string {
      if (!select.value) throw new Error(`${label}: choose one.`);
      return select.value;
    },
  };
}
