import type { Item } from '../../src/client/index.js';
import { messageOf } from '../../src/model/errors.js';
import { fill, h } from '../shared/dom.js';
import { LatestCall } from '../shared/latest-call.js';
import { type Named, nameOf } from './catalog.js';
import { field } from './parts.js';
import { api } from './session.js';

const SUGGESTIONS = 8;
const TYPING_PAUSE_MS = 150;

let boxes = 0;

/** Text that is no id gets 404, or cannot be sent at all. */
async function itemWithId(id: string): Promise<Item | undefined> {
  try {
    return await api.items.get(id);
  } catch {
    return undefined;
  }
}

/** The item with this id, if there is one, and then those with these words in their title. */
async function findItems(text: string): Promise<Item[]> {
  const [exact, { items }] = await Promise.all([itemWithId(text), api.items.list({ q: text, limit: SUGGESTIONS })]);
  return [...(exact ? [exact] : []), ...items.filter(({ id }) => id !== exact?.id)];
}

/** What stands under the box, so that a title is not sent as an id unnoticed. */
function noteOn(text: string, found: Item[]): string | undefined {
  const exact = found.find(({ id }) => id === text);
  if (exact) return exact.title === text ? undefined : exact.title;
  return found.length ? 'Pick one of the matches.' : 'No such item. Titles match by whole words.';
}

/** Makes `input`, which holds an item's id, find items by title too. It follows the ARIA pattern of a combobox. */
export function itemBox(input: HTMLInputElement, onPick?: (item: Item) => void): HTMLElement {
  boxes += 1;
  const list = h('span', { id: `items-${boxes}`, class: 'suggestions', role: 'listbox', 'aria-label': 'Items' });
  const note = h('small', { class: 'quiet', 'aria-live': 'polite' });
  const latest = new LatestCall();
  let found: Item[] = [];
  let active = 0;

  function suggest(items: Item[], activeIndex = 0): void {
    found = items;
    active = activeIndex;
    const option = (item: Item, index: number) =>
      h(
        'span',
        { id: `${list.id}-${index}`, role: 'option', 'aria-selected': `${index === active}`, click: () => pick(item) },
        nameOf(item),
        h('small', { class: 'quiet' }, item.id),
      );
    fill(list, ...items.map(option));
    list.hidden = !items.length;
    input.ariaExpanded = `${!list.hidden}`;
    input.setAttribute('aria-activedescendant', list.children[active]?.id ?? '');
  }

  function pick(item: Item): void {
    latest.start();
    input.value = item.id;
    suggest([]);
    onPick?.(item);
    fill(note, input.value === item.id && noteOn(item.id, [item]));
  }

  async function search(): Promise<void> {
    const isLatest = latest.start();
    const text = input.value;
    suggest([]);
    fill(note);
    await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
    if (!isLatest() || !text.trim()) return;
    try {
      const items = await findItems(text);
      if (!isLatest()) return;
      fill(note, noteOn(text, items));
      if (document.activeElement === input) suggest(items);
    } catch (error) {
      if (isLatest()) fill(note, messageOf(error));
    }
  }

  function onKey(event: KeyboardEvent): void {
    const chosen = found[active];
    if (!chosen) return;
    if (event.key === 'ArrowDown') suggest(found, (active + 1) % found.length);
    else if (event.key === 'ArrowUp') suggest(found, (active + found.length - 1) % found.length);
    else if (event.key === 'Escape') suggest([]);
    else if (event.key === 'Enter') pick(chosen);
    else return;
    event.preventDefault();
  }

  async function nameFirstValue(): Promise<void> {
    const isLatest = latest.start();
    const item = await itemWithId(input.value);
    if (item && isLatest()) fill(note, noteOn(item.id, [item]));
  }

  Object.assign(input, { role: 'combobox', ariaAutoComplete: 'list', autocomplete: 'off', placeholder: 'Title or id' });
  input.setAttribute('aria-controls', list.id);
  input.addEventListener('input', search);
  input.addEventListener('keydown', onKey);
  input.addEventListener('blur', () => suggest([]));
  // The input keeps the focus, or the list would close before the click.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  suggest([]);
  if (input.value) nameFirstValue();
  return h('span', { class: 'item-box' }, input, list, note);
}

/** A box that shows a product by its title. `picked` throws unless one was picked since the last typing. */
export function productPicker(label: string, first?: Named, onPick?: (item: Named) => void) {
  let picked = first;
  const input = h('input', { 'aria-label': label });
  const element = itemBox(input, (item) => {
    picked = item;
    input.value = nameOf(item);
    onPick?.(item);
  });
  input.value = first ? nameOf(first) : '';
  input.addEventListener('input', () => {
    picked = undefined;
  });
  return {
    element: field(label, element),
    picked(): string {
      if (!picked) throw new Error(`${label}: type a word of its title, and pick one of the matches.`);
      return picked.id;
    },
  };
}
