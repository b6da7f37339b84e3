import { h } from '../../shared/dom.js';
import type { Progress } from '../importer/messages.js';
import { button, counted, number, quiet, row } from '../parts.js';

const STEPS: Record<Progress['step'], string> = {
  reading: 'Reading',
  writing: 'Importing',
  undoing: 'Undoing the import',
  ranking: 'Working out recommendations',
};

/** `allRows` is how many there will be, if that is known. */
export function progressPanel(first: Progress['step'], stop: () => void, allRows?: number) {
  const title = h('h2', { 'aria-live': 'polite' });
  const bar = h('progress');
  const count = quiet();
  const stopButton = button('Stop', stop);

  function update({ step, rows, share }: Progress): void {
    if (title.textContent !== STEPS[step]) title.textContent = bar.ariaLabel = STEPS[step];
    const isCounting = step === 'writing' && allRows;
    const done = isCounting ? rows / allRows : share;
    if (done === undefined) bar.removeAttribute('value');
    else bar.value = done;
    if (step === 'ranking') count.textContent = 'Your data is saved. You may close this page, and this will go on.';
    else if (isCounting) count.textContent = `${number(rows)} of ${counted(allRows, 'row')}. Keep this tab open.`;
    else count.textContent = rows ? `${counted(rows, 'row')} so far` : 'Starting…';
    stopButton.hidden = step === 'ranking';
  }

  update({ step: first, rows: 0 });
  return { element: h('section', { class: 'panel stack' }, title, bar, count, row(stopButton)), update };
}
