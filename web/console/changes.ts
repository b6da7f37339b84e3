import { type Child, fill, h } from '../shared/dom.js';
import { failure, outlet } from '../shared/router.js';
import { button } from './parts.js';

export interface Change {
  /** What happened, in a sentence. */
  said: string;
  undo?(): Promise<unknown>;
}

/** Does something that may change data, and shows the outcome. Nothing comes of it if the merchant backs out. */
export type Act = (action: () => Promise<Change | undefined>) => Promise<void>;

/** A part of a page that is drawn again after each change, with a note of that change and a way to undo it. */
export function changeable(load: (act: Act) => Promise<Child[]>) {
  const content = h('div', { class: 'stack' });
  const note = h('div', { class: 'toast unless-empty', role: 'status', tabindex: -1 });
  const element = h('div', { class: 'stack', tabindex: -1 }, note, content);
  const show = outlet(content);
  const redraw = () => show(() => load(act));

  function dismiss() {
    fill(note);
    element.focus({ preventScroll: true });
  }

  // The button that was pressed may be gone by now, so the note takes the focus.
  function tell(...message: Child[]) {
    fill(note, ...message, button('Dismiss', dismiss));
    note.focus();
  }

  const undoButton = (undo: () => Promise<unknown>) =>
    button('Undo', () => act(() => undo().then(() => ({ said: 'Undone.' }))));

  const act: Act = async (action) => {
    try {
      const change = await action();
      if (!change) return;
      await redraw();
      tell(h('p', { class: 'grow' }, change.said), change.undo && undoButton(change.undo));
    } catch (error) {
      tell(failure(error));
    }
  };

  return { element, redraw, act };
}
