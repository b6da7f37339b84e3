// Frequently bought together: a tick box for each item, a total and one button.
import type { Card } from '../../src/api/routes/cards.js';
import { fill, h } from '../shared/dom.js';
import { callApi } from './api.js';
import { textOf } from './attributes.js';
import { BUBBLING, card, type Entry, priceText } from './cards.js';
import { addToShopifyCart, shopify, shopifyRoot, withLiveProduct } from './shopify.js';
import { personOf, report } from './tracking.js';

interface AddDetail {
  items: Pick<Entry, 'id' | 'variant'>[];
  person?: string;
  /** Takes the page's own adding, so that the button can wait for it and say how it went. */
  waitUntil(adding: Promise<unknown>): void;
}

declare global {
  interface HTMLElementEventMap {
    'also-bought-add': CustomEvent<AddDetail>;
  }
}

/** The page's own item, then those recommended, less any that cannot be bought. Empty if none of the latter is left. */
export async function bundleEntries(element: Element, recommended: Entry[]): Promise<Entry[]> {
  const item = textOf(element, 'item');
  const own = item ? (await callApi<{ items: Card[] }>(element, 'cards', { item })).items : [];
  const entries = await Promise.all(
    ([...own, ...recommended] as Entry[]).map(async (entry) => ({
      ...entry,
      needsChoice: entry.item?.tags?.includes(textOf(element, 'options-tag') as string),
      ...(shopifyRoot() && (await withLiveProduct(entry))),
    })),
  );
  const onSale = entries.filter((entry): entry is typeof entry & Entry => Boolean(entry.item));
  return onSale.some(({ recommendation }) => recommendation) ? onSale : [];
}

/** Resolves to whether the items are known to be in the cart: a listener need not say. */
async function addToCart(element: Element, entries: Entry[]): Promise<boolean> {
  let adding: Promise<unknown> | undefined;
  const detail: AddDetail = {
    items: entries.map(({ id, variant }) => ({ id, variant })),
    person: personOf(element),
    waitUntil(promise) {
      adding = promise;
    },
  };
  const isLeftToUs = element.dispatchEvent(
    new CustomEvent('also-bought-add', { detail, cancelable: true, ...BUBBLING }),
  );
  if (isLeftToUs && shopifyRoot()) adding ??= addToShopifyCart(entries);
  await adding;
  for (const { id, recommendation } of entries) report(element, 'cart', id, recommendation);
  return Boolean(adding);
}

export function bundleRows(element: Element, entries: Entry[], withPictures: boolean): HTMLElement[] {
  const money = (amount?: number) => priceText(element, amount, shopify()?.currency?.active);
  const boxes = new Map<Entry, HTMLInputElement>();
  const ticked = () => entries.filter((entry) => boxes.get(entry)?.checked);
  const total = h('div', { part: 'total', role: 'status' });
  const message = h('div', { part: 'message', role: 'status' });
  const button = h('button', { part: 'button', click }, textOf(element, 'add-text') ?? 'Add to cart');

  function change() {
    const sum = ticked().reduce((sum, { item }) => sum + (item.price ?? Number.NaN), 0);
    // A total that left out an item without a price would mislead.
    const price = sum >= 0 && money(sum);
    fill(total, price && `${textOf(element, 'total-text') ?? 'Total:'} ${price}`);
    fill(message);
    button.disabled = !ticked().length;
  }

  async function click() {
    // Not `disabled`, which would take the keyboard's focus away.
    if (button.ariaDisabled) return;
    button.ariaDisabled = 'true';
    fill(message);
    const outcome = await addToCart(element, ticked()).then(
      (isAdded) => isAdded && (textOf(element, 'added-text') ?? 'Added to your cart.'),
      // Shopify gives its reason in the shopper's language.
      (error) => error?.cause?.description ?? textOf(element, 'failed-text') ?? 'That did not work. Please try again.',
    );
    fill(message, outcome);
    button.ariaDisabled = null;
  }

  function row(entry: Entry) {
    const { id, item, needsChoice } = entry;
    if (needsChoice) {
      const options = h('span', { part: 'options' }, textOf(element, 'options-text') ?? 'Choose options');
      return h('li', { part: 'item' }, card(element, entry, withPictures, options));
    }
    const box = h('input', {
      part: 'checkbox',
      type: 'checkbox',
      checked: true,
      'aria-label': item.title || id,
      change,
    });
    boxes.set(entry, box);
    const label = h('label', { part: 'price' }, box, money(item.price));
    return h('li', { part: 'item' }, card(element, entry, withPictures), label);
  }

  const rows = entries.map(row);
  change();
  return boxes.size ? [...rows, h('li', { part: 'summary' }, total, button, message)] : rows;
}
