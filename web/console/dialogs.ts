import { type Child, h } from '../shared/dom.js';
import { failure } from '../shared/router.js';
import { button, form, row } from './parts.js';

/** Shows content above the page until it is closed, or the address changes. The focus then returns to where it was. */
export function dialog(title: string, ...content: Child[]): HTMLDialogElement {
  const element = h('dialog', { 'aria-label': title }, h('div', { class: 'stack' }, h('h2', {}, title), ...content));
  const close = () => element.close();
  addEventListener('hashchange', close, { once: true });
  element.addEventListener('close', () => element.remove());
  document.body.append(element);
  element.showModal();
  return element;
}

interface Asking {
  title: string;
  /** On the button that goes ahead. */
  verb: string;
  destroys?: boolean;
  /** If it fails, the dialog stays open and shows why. */
  submit?(): unknown;
}

/** A form in a dialog. Resolves to whether it was submitted with success. */
export function ask({ title, verb, destroys, submit }: Asking, ...content: Child[]): Promise<boolean> {
  const problem = h('div', { class: 'unless-empty' });
  async function goAhead() {
    if (element.ariaBusy === 'true') return;
    element.ariaBusy = 'true';
    try {
      await submit?.();
      element.close('done');
    } catch (error) {
      problem.replaceChildren(failure(error));
    }
    element.ariaBusy = 'false';
  }
  const buttons = row(
    h('button', { class: destroys ? 'primary destroys' : 'primary' }, verb),
    button('Cancel', () => element.close(), { autofocus: destroys }),
  );
  const element = dialog(title, form({ class: 'stack' }, goAhead, ...content, problem, buttons));
  return new Promise((resolve) => element.addEventListener('close', () => resolve(element.returnValue === 'done')));
}
