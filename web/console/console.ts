import { ApiError } from '../../src/client/index.js';
import { type Child, fill, h } from '../shared/dom.js';
import { currentPlace, followAddress, navLink, outlet } from '../shared/router.js';
import { button, field, form, heading } from './parts.js';
import { secretKey, signIn, signOut } from './session.js';

interface View {
  label: string;
  /** Each view brings its own libraries, when it is first opened. */
  load(): Promise<{ draw(argument?: string): Promise<Child[]> }>;
}

const views = new Map<string, View>([
  ['', { label: 'Overview', load: () => import('./overview.js') }],
  ['products', { label: 'Products', load: () => import('./products/page.js') }],
  ['rules', { label: 'Rules', load: () => import('./rules/page.js') }],
  ['experiments', { label: 'Experiments', load: () => import('./experiments/page.js') }],
  ['import', { label: 'Import', load: () => import('./import/page.js') }],
  ['widget', { label: 'Add to shop', load: () => import('./widget/page.js') }],
  ['try', { label: 'Try it', load: () => import('./try-it.js') }],
  ['graph', { label: 'Graph', load: () => import('./graph.js') }],
  ['reference', { label: 'API reference', load: () => import('./reference.js') }],
]);

const show = outlet(document.querySelector('main') as HTMLElement);

function signInForm() {
  const key = h('input', { type: 'password', required: true, autocomplete: 'off' });
  const result = h('div');
  const report = outlet(result);
  async function enter() {
    await signIn(key.value.trim());
    await draw();
    return [];
  }
  return form(
    { class: 'panel stack sign-in' },
    () => report(enter),
    heading('Sign in', 'See what your recommendations sell.'),
    field('Secret key', key, 'It stays in this tab, and goes only to this API.'),
    h('button', { class: 'primary' }, 'Open the console'),
    result,
  );
}

function leave() {
  signOut();
  return draw();
}

function draw(): Promise<void> {
  const menu = [...views].map(([view, { label }]) => navLink(view, label));
  const signOutButton = button('Sign out', leave);
  fill(document.querySelector('nav') as HTMLElement, ...(secretKey() ? [...menu, signOutButton] : []));
  return show(async () => {
    if (!secretKey()) return [signInForm()];
    const { view, argument } = currentPlace();
    const found = await views.get(view)?.load();
    if (!found) return [heading('Not found', 'The console has no such page.')];
    return found.draw(argument).catch(async (error) => {
      // The key was rotated since signing in.
      if (error instanceof ApiError && error.status === 401) await leave();
      throw error;
    });
  });
}

followAddress(draw);
