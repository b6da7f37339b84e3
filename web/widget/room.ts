// Keeps the page from jumping: until the answer comes, unseen cards under the page's own styles take its room.
import type { Answer } from '../../src/recommend/answer.js';
import type { Entry } from './cards.js';
import type { Request } from './request.js';
import { recall, remember } from './storage.js';

const LONG_TEXT = 'm '.repeat(99);

export const tallestEntries = (length: number): Entry[] =>
  Array.from({ length }, () => ({ id: LONG_TEXT, item: { price: 0 }, reason: LONG_TEXT }));

/** Makes `content` at least `height` tall until it is off the screen, where it can shrink unseen. */
export function holdHeight(content: HTMLElement, height: number): void {
  content.style.minHeight = `${height}px`;
  new IntersectionObserver((changes) => {
    if (changes.some(({ isIntersecting }) => !isIntersecting)) content.style.minHeight = '';
  }).observe(content);
}

// Room that is taken and given back on every page would count against an experiment's held-out arm.
const heldOutKey = ({ template }: Request) => `alsobought:held-out:${template}`;

export const wasHeldOut = (request: Request) => request.query.visitor && recall('sessionStorage', heldOutKey(request));

export function noteHeldOut(request: Request, { experiment, items }: Answer): void {
  const isHeldOut = experiment?.arm === 'control' && !items.length;
  if (isHeldOut || wasHeldOut(request)) remember('sessionStorage', heldOutKey(request), isHeldOut ? 'yes' : '');
}
