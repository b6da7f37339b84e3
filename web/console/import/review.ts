// The step between choosing files and importing them.
import type { Choice } from '../../../src/files/question.js';
import { sum } from '../../../src/model/collections.js';
import { type Child, h } from '../../shared/dom.js';
import type { Chosen, FileReport, Obstacle, Preview, Summary } from '../importer/messages.js';
import { button, counted, form, panel, quiet, row } from '../parts.js';
import { mappingControls, settingControls } from './mapping.js';
import { rejectsButton, summaryOf } from './summary.js';
import { choiceLabel, formatName, plainly } from './wording.js';

export interface ReviewActions {
  read(chosen: Chosen): void;
  start(chosen: Chosen, summary: Summary): void;
  undo(file: { id: string; name: string }): void;
  cancel(): void;
}

function obstaclePanel({ message, choices }: Obstacle, answer: (choice: Choice) => void): Child {
  if (!choices) return h('p', { class: 'failure', role: 'alert' }, plainly(message));
  const option = (choice: Choice) =>
    h(
      'button',
      { type: 'button', class: 'option', click: () => answer(choice) },
      choiceLabel(choice),
      h('small', { class: 'quiet' }, choice.meaning),
    );
  return panel(
    'Which is right?',
    h('p', {}, plainly(message, { advise: false })),
    h('div', { class: 'field-grid' }, ...choices.map(option)),
  );
}

export function review({ files, options: given }: Chosen, preview: Preview, actions: ReviewActions): HTMLElement {
  const options = structuredClone(given);
  const summary = 'reports' in preview.outcome ? preview.outcome : undefined;
  const rows = sum(summary?.reports.map(({ accepted }) => accepted) ?? []);

  function answer({ options: { map = [], ...others } }: Choice) {
    actions.read({ files, options: { ...options, ...others, map: [...(options.map ?? []), ...map] } });
  }

  function filePanel(file: Preview['files'][number], index: number, report?: FileReport) {
    const remove = () => actions.read({ files: files.toSpliced(index, 1), options });
    return h(
      'section',
      { class: 'panel stack' },
      h(
        'div',
        { class: 'row spread' },
        h('div', { class: 'grow' }, h('h2', {}, file.name), report && quiet(formatName(report.format))),
        button('Remove', remove, { 'aria-label': `Remove ${file.name}` }),
      ),
      file.wasImported &&
        h(
          'div',
          { class: 'notice row spread' },
          'This file has been imported before. Importing it again counts nothing twice.',
          button('Undo that import', () => actions.undo(file)),
        ),
      ...(report ? summaryOf(report, false) : []),
      ...mappingControls(options, file.columns, report),
    );
  }

  // What is imported is always what the summary shows, so a change has to be read first.
  let isReady = rows > 0;
  const submit = h('button', { class: 'primary' }, isReady ? `Import ${counted(rows, 'row')}` : 'Read again');
  function change() {
    isReady = false;
    submit.textContent = 'Read again with these changes';
  }
  return form(
    { class: 'stack', change },
    () => (isReady && summary ? actions.start({ files, options }, summary) : actions.read({ files, options })),
    'message' in preview.outcome && obstaclePanel(preview.outcome, answer),
    summary && !rows && h('p', { class: 'failure', role: 'alert' }, 'No row can be imported as it is read now.'),
    ...preview.files.map((file, index) =>
      filePanel(
        file,
        index,
        summary?.reports.find(({ name }) => name === file.name),
      ),
    ),
    h('div', { class: 'panel' }, settingControls(options)),
    h(
      'div',
      { class: 'action-bar row spread' },
      row(submit, button('Cancel', actions.cancel), rejectsButton(summary?.rejects)),
      quiet('Nothing has been imported yet.'),
    ),
  );
}
