// Every parameter of every template is an attribute: minPrice is min-price.
const attributeOf = (parameter: string) => parameter.replace(/[A-Z]/g, '-$&').toLowerCase();

export const ATTRIBUTES = [
  ...['key', 'api-key', 'api', 'token', 'track', 'template', 'heading', 'currency', 'reasons'],
  ...['layout', 'link-root', 'options-tag', 'data-layer', 'id-prefix'],
  ...['add-text', 'added-text', 'failed-text', 'options-text', 'total-text'],
  ...VALUE_PARAMETERS.map(attributeOf),
  ...LIST_PARAMETERS.map(attributeOf).flatMap((name) => [name, `${name}s`]),
];

/** Shop templates leave an attribute empty when they have no value for it. */
export const textOf = (element: Element, attribute: string) => element.getAttribute(attribute) || undefined;

function jsonList(text: string): unknown[] | undefined {
  try {
    const parsed = JSON.parse(text);
    return Array.isArray(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** Several values are written as JSON, since a value may hold any separator. Undefined if neither attribute is there. */
function listOf(element: Element, name: string): unknown[] | undefined {
  if (!element.hasAttribute(name) && !element.hasAttribute(`${name}s`)) return undefined;
  const singular = textOf(element, name);
  // `item` is the page's own id, whatever it looks like.
  const first = singular && name !== 'item' ? (jsonList(singular) ?? singular) : (singular ?? []);
  return [first, JSON.parse(textOf(element, `${name}s`) ?? '[]')].flat();
}

export type Query = Record<string, string | number | unknown[] | undefined>;

/** The parameters that the element gives. The API checks them, and its complaint reaches the browser's console. */
export function parametersOf(element: Element): Query {
  return Object.fromEntries([
    ...LIST_PARAMETERS.map((name) => [name, listOf(element, attributeOf(name))]),
    ...VALUE_PARAMETERS.map((name) => [name, textOf(element, attributeOf(name))]),
  ]);
}
