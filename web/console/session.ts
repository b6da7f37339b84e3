import { createClient } from '../../src/client/index.js';
import { createTransport } from '../../src/client/transport.js';

const KEY = 'alsobought:secret-key';

/** The console is one path below the API's root, whatever stage or prefix that has. */
export const API_URL = new URL('.', location.href).href.slice(0, -1);

/** Kept for this tab only. */
export const secretKey = () => sessionStorage.getItem(KEY) ?? '';

const options = { url: API_URL, key: secretKey, retries: 1 };
export const api = createClient(options);
export const call = createTransport(options);

export async function signIn(key: string): Promise<void> {
  if (!/^[!-~]+$/.test(key)) throw new Error('That is not a key: a key has no spaces or accents.');
  await createClient({ ...options, key }).items.list({ limit: 1 });
  sessionStorage.setItem(KEY, key);
}

/** Lets a page drop what it holds, and stop what it runs. */
export const onSignOut = (forget: () => void) => addEventListener('sign-out', forget);

export function signOut(): void {
  sessionStorage.removeItem(KEY);
  dispatchEvent(new Event('sign-out'));
}
