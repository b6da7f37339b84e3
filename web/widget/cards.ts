import type { Answer } from '../../src/client/index.js';
import { type Child, h, picture, webUrl } from '../shared/dom.js';
import { textOf } from './attributes.js';
import { shopifyRoot } from './shopify.js';
import { personOf, report } from './tracking.js';

export interface Entry extends Pick<Answer['items'][number], 'id' | 'item'> {
  reason?: string;
  /** The answer that it came from. The page's own item has none. */
  recommendation?: string;
  /** What Shopify's cart takes. */
  variant?: number;
  needsChoice?: boolean;
}

const RIGHT_BUTTON = 2;
export const BUBBLING = { bubbles: true, composed: true };

/** Undefined without a currency or an amount. */
export function priceText(element: Element, amount?: number, currency = textOf(element, 'currency')) {
  const locale = element.closest<HTMLElement>('[lang]')?.lang || undefined;
  try {
    return currency && amount?.toLocaleString(locale, { style: 'currency', currency });
  } catch (error) {
    console.warn('<also-bought> shows no prices:', error);
    return undefined;
  }
}

/** A path such as /products/mug stays in the part of the site that the shopper is in, such as /fr/. */
function linkOf(element: Element, url = ''): string | undefined {
  const root = (textOf(element, 'link-root') ?? shopifyRoot() ?? '').replace(/\/$/, '');
  const isFromTop = /^\/(?!\/)/.test(url) && !url.startsWith(`${root}/`);
  return webUrl(isFromTop ? root + url : url);
}

export function card(element: Element, entry: Entry, hasPicture: boolean, ...details: Child[]): HTMLElement {
  const { id, item, reason, recommendation } = entry;
  const href = linkOf(element, item.url);
  function click(event: Event) {
    if ((event as MouseEvent).button >= RIGHT_BUTTON || !recommendation) return;
    report(element, 'view', id, recommendation);
    const detail = { item: id, recommendation, person: personOf(element) };
    element.dispatchEvent(new CustomEvent('also-bought-click', { detail, ...BUBBLING }));
  }
  return h(
    href ? 'a' : 'div',
    { part: 'card', ...(href && { href, click, auxclick: click }) },
    hasPicture && picture(item.imageUrl, { part: 'image' }),
    h('span', { part: 'title', dir: 'auto' }, item.title || id),
    ...details,
    element.hasAttribute('reasons') && h('span', { part: 'reason' }, reason),
  );
}

export function cardRows(element: Element, entries: Entry[], withPictures: boolean): HTMLElement[] {
  return entries.map((entry) => {
    const price = priceText(element, entry.item.price);
    return h('li', { part: 'item' }, card(element, entry, withPictures, price && h('span', { part: 'price' }, price)));
  });
}

export const container = (heading: string, rows: HTMLElement[]) =>
  h(
    'div',
    { part: 'container' },
    heading && h('h2', { part: 'heading' }, heading),
    // Safari drops the role of a list without bullets.
    h('ul', { part: 'list', role: 'list' }, ...rows),
  );
