// The widget's own few calls: the package's client would take a fifth of its size.
import { type Query, textOf } from './attributes.js';
import { fetchJson } from './http.js';

// Known only while the script first runs, and never to a module script.
const scriptUrl = (document.currentScript as HTMLScriptElement | null)?.src;

/** Calls the API with the element's key, and once more unless the request itself was at fault. */
export function callApi<Result>(element: Element, path: string, query: Query, body?: object): Promise<Result> {
  // React keeps `key` for itself, hence `api-key`.
  const key = textOf(element, 'token') ?? textOf(element, 'key') ?? textOf(element, 'api-key');
  const base = textOf(element, 'api') ?? (scriptUrl && new URL('.', scriptUrl).href);
  if (!key || !base) throw new Error(`It needs the attribute "${key ? 'api' : 'key'}".`);
  if (key.startsWith('sk_')) throw new Error('That is the secret key. Replace it, and give pages the publishable key.');

  const url = new URL(`${base.replace(/\/+$/, '')}/v1/${path}`, document.baseURI);
  for (const [name, given] of Object.entries(query)) {
    for (const value of [given ?? []].flat()) url.searchParams.append(name, `${value}`);
  }
  const call = () => fetchJson<Result>(url.href, body, { authorization: `Bearer ${key}` });
  return call().catch((error) => {
    if (error.cause?.status < 500) throw error;
    return call();
  });
}
