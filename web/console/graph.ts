import { queryString } from '../../src/client/transport.js';
import type { Neighbourhood } from '../../src/recommend/neighbourhood.js';
import { type Child, h } from '../shared/dom.js';
import { outlet, placeOf } from '../shared/router.js';
import { drawing } from './drawing.js';
import { itemBox } from './item-box.js';
import { choice, empty, form, heading, number, panel, table } from './parts.js';
import { call } from './session.js';

const LEGENDS = {
  'also-bought': 'A line is as thick as the number of people who bought both.',
  'also-viewed': 'A line is as thick as the number of people who viewed both.',
  similar: 'A line is as thick as the two items are alike in their tags and titles.',
};

let template: keyof typeof LEGENDS = 'also-bought';

function visit(item: string): void {
  location.hash = placeOf('graph', item);
}

function neighbourhood(found: Neighbourhood): Child[] {
  const [centre, ...neighbours] = found.items;
  if (!centre) return [empty('There is nothing to draw until some events have arrived.')];
  if (!neighbours.length) return [panel(centre.title, empty(`It has no ${template} neighbours yet.`))];
  const rows = neighbours.map(({ id, title }) => {
    const { people = 0, score } = found.links.find(({ from, to }) => from === centre.id && to === id) ?? {};
    return [h('a', { href: placeOf('graph', id) }, title), number(people), `${score}`];
  });
  return [
    panel(
      centre.title,
      drawing(found, template === 'similar' ? 'score' : 'people', visit),
      h('small', { class: 'quiet' }, `${LEGENDS[template]} Click an item to move to it.`),
    ),
    panel('Best neighbours', table('figures', ['Item', 'People', 'Score'], rows)),
  ];
}

export async function draw(item?: string): Promise<Child[]> {
  const result = h('div', { class: 'explorer' });
  const show = outlet(result);
  const load = () =>
    show(async () => neighbourhood(await call('GET', `/console/neighbourhood${queryString({ item, template })}`)));
  function change({ target }: Event) {
    template = (target as HTMLSelectElement).value as typeof template;
    load();
  }
  const input = h('input', { value: item, 'aria-label': 'Item' });
  const controls = form(
    { class: 'row top' },
    () => visit(input.value),
    choice({ 'aria-label': 'Template', change }, Object.keys(LEGENDS), template),
    itemBox(input, ({ id }) => visit(id)),
    h('button', { class: 'primary' }, 'Draw'),
  );
  await load();
  return [heading('Graph', 'An item, and the items that people tie to it', controls), result];
}
