import type { ListedImport } from '../../../src/ledger/import-labels.js';
import { type Child, h } from '../../shared/dom.js';
import { button, counted, dayText, panel, quiet } from '../parts.js';
import { call } from '../session.js';
import type { ReviewActions } from './review.js';
import { formatName } from './wording.js';

export async function historyPanel(undo: ReviewActions['undo']): Promise<Child> {
  const { items } = await call<{ items: ListedImport[] }>('GET', '/v1/imports');
  function entry({ source, name = 'A file whose name was not kept', format, at, rows }: ListedImport) {
    const [id = ''] = source.split('.');
    const facts = [format && formatName(format), rows !== undefined && counted(rows, 'row'), at && dayText(at)];
    return h(
      'li',
      {},
      h(
        'div',
        { class: 'grow' },
        h('strong', {}, name),
        quiet(facts.filter(Boolean).join(' · ')),
        at && rows === undefined && h('p', { class: 'caution' }, 'Unfinished. Choose the file again to finish it.'),
      ),
      button('Undo', () => undo({ id, name }), { 'aria-label': `Undo ${name}` }),
    );
  }
  return items.length > 0 && panel('Earlier imports', h('ul', { class: 'lines' }, ...items.map(entry)));
}
