import { callApi } from './api.js';
import { textOf } from './attributes.js';
import { recall, remember } from './storage.js';

const VISITOR = 'alsobought:visitor';
const VISIT = 'alsobought:visit';

const VISIT_ENDS_AFTER_MS = 30 * 60_000;
// As many as the parameter `viewed` takes.
const VIEWS_KEPT = 20;

interface Visit {
  session: string;
  lastViewAt: number;
  /** Oldest first. */
  viewed: string[];
  /** The view that the latest click reported, until the page that it leads to has loaded. */
  clicked?: string;
}

const reportedOnThisPage = new Set<string>();

/** 32 hex digits. `crypto.randomUUID` is missing on pages served over plain HTTP. */
const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(32)), (byte) => (byte % 16).toString(16)).join('');

export function visitorId(): string {
  const id = recall('localStorage', VISITOR) ?? `visitor-${randomId()}`;
  remember('localStorage', VISITOR, id);
  return id;
}

/** Whose events the element reports. Undefined while it may not track. */
export const personOf = (element: Element) =>
  textOf(element, 'track') === 'false' ? undefined : (textOf(element, 'person') ?? visitorId());

/** A visit lasts as long as its tab, or until half an hour passes without a view. */
export function currentVisit(): Visit {
  const visit: Visit | null = JSON.parse(recall('sessionStorage', VISIT) ?? 'null');
  if (visit && Date.now() - visit.lastViewAt < VISIT_ENDS_AFTER_MS) return visit;
  return { session: randomId(), lastViewAt: Date.now(), viewed: [] };
}

const saveVisit = (visit: Visit) => remember('sessionStorage', VISIT, JSON.stringify(visit));

/** Sends one event, if the element may track. */
export function report(element: Element, type: 'view' | 'cart', item: string, recommendation?: string): void {
  const person = personOf(element);
  if (!person) return;
  const visit = currentVisit();
  if (type === 'view') {
    visit.lastViewAt = Date.now();
    visit.viewed = [...visit.viewed.filter((id) => id !== item), item].slice(-VIEWS_KEPT);
    visit.clicked = recommendation && JSON.stringify([person, item]);
  }
  saveVisit(visit);
  const event = { id: randomId(), type, person, item, recommendation, session: visit.session };
  // A lost event is not worth an error on a shop's page.
  callApi(element, 'events', {}, { events: [event] }).catch(() => {});
}

/** Once a page, however many widgets name the item, and not at all if the click that led here has reported it. */
export function reportPageView(element: Element, item: string): void {
  const person = personOf(element);
  const view = JSON.stringify([person, item]);
  if (!person || reportedOnThisPage.has(view)) return;
  reportedOnThisPage.add(view);
  const { clicked, ...visit } = currentVisit();
  if (clicked === view) saveVisit(visit);
  else report(element, 'view', item);
}
