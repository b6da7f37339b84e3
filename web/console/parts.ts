import { type Attributes, type Child, h } from '../shared/dom.js';

export const number = (value: number) => value.toLocaleString('en');

export const counted = (count: number, one: string, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

/** The API knows no currency. */
export const money = (value: number) =>
  value.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** A day such as 2026-03-01, or the reader's own day at a time. */
export const dayText = (time: string) =>
  new Date(time).toLocaleDateString('en', { dateStyle: 'medium', timeZone: time.includes('T') ? undefined : 'UTC' });

export const quiet = (...content: Child[]) => h('p', { class: 'quiet' }, ...content);

export const button = (label: string, click: () => unknown, attributes: Attributes = {}) =>
  h('button', { type: 'button', click, ...attributes }, label);

export const row = (...content: Child[]) => h('div', { class: 'row' }, ...content);

export const folded = (summary: string, open: boolean, ...content: Child[]) =>
  h('details', { open }, h('summary', {}, summary), h('div', { class: 'stack' }, ...content));

export const badge = (text: string, tone: 'good' | 'bad' | 'plain' | '' = '') =>
  h('span', { class: `badge ${tone}` }, text);

export const linkButton = (label: string, href: string, isPrimary = false) =>
  h('a', { class: isPrimary ? 'button primary' : 'button', href }, label);

export const points = (...entries: Child[]) =>
  entries.some(Boolean) && h('ul', { class: 'points' }, ...entries.filter(Boolean).map((entry) => h('li', {}, entry)));

/** Buttons of which one is pressed. */
export function tabs<Value extends string>(
  label: string,
  options: [Value, string][],
  first: Value | undefined,
  onChoose: (value: Value) => void,
) {
  function tab([value, text]: [Value, string]) {
    function choose() {
      for (const other of buttons) other.ariaPressed = `${other === own}`;
      onChoose(value);
    }
    const own = button(text, choose, { 'aria-pressed': `${value === first}` });
    return own;
  }
  const buttons: HTMLElement[] = options.map(tab);
  return h('div', { class: 'tabs', role: 'group', 'aria-label': label }, ...buttons);
}

export const heading = (title: string, text: string, ...controls: Child[]) =>
  h('div', { class: 'row spread' }, h('div', {}, h('h1', {}, title), h('p', { class: 'quiet' }, text)), ...controls);

export const panel = (title: string, ...content: Child[]) =>
  h('section', { class: 'panel stack' }, h('h2', {}, title), ...content);

export const empty = (text: string, ...actions: Child[]) =>
  h('div', { class: 'empty stack' }, quiet(text), actions.some(Boolean) && row(...actions));

export const field = (label: string, control: HTMLElement, hint?: string) =>
  h('label', { class: 'field' }, h('span', {}, label), control, hint && h('small', { class: 'quiet' }, hint));

/** `options` are values, or values with their labels. */
export function choice(attributes: Attributes, options: string[] | Record<string, string>, chosen?: string) {
  const labelled = Array.isArray(options) ? options.map((value) => [value, value]) : Object.entries(options);
  const option = ([value, label]: string[]) => h('option', { value, selected: value === chosen }, label);
  return h('select', attributes, ...labelled.map(option));
}

export function form(attributes: Attributes, onSubmit: () => unknown, ...content: Child[]) {
  function submit(event: Event) {
    event.preventDefault();
    onSubmit();
  }
  return h('form', { ...attributes, submit }, ...content);
}

/** It scrolls sideways on a phone, so it takes the keyboard's focus too. */
export function table(kind: 'figures' | 'fields' | 'plain' | 'words', columns: string[], rows: Child[][]) {
  const head = h('tr', {}, ...columns.map((column) => h('th', { scope: 'col' }, column)));
  const body = rows.map((cells) => h('tr', {}, ...cells.map((cell) => h('td', {}, cell))));
  return h(
    'div',
    { class: 'scrolls', tabindex: 0 },
    h('table', { class: kind }, h('thead', {}, head), h('tbody', {}, ...body)),
  );
}

export function snippet(text: string) {
  const code = h('pre', {}, text);
  async function click() {
    // Pages on plain HTTP have no clipboard, and are left with the text selected.
    getSelection()?.selectAllChildren(code);
    await navigator.clipboard?.writeText(text).then(() => copy.replaceChildren('Copied'));
  }
  const copy = button('Copy', click);
  return h('div', { class: 'snippet' }, code, copy);
}
