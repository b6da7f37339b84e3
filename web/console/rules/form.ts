import { randomId } from '../../../src/client/client.js';
import type { TemplateName } from '../../../src/client/index.js';
import { limits } from '../../../src/model/limits.js';
import { h } from '../../shared/dom.js';
import { readNames } from '../catalog.js';
import type { Change } from '../changes.js';
import { ask } from '../dialogs.js';
import { productPicker } from '../item-box.js';
import { choice, field, folded } from '../parts.js';
import { periodFields } from '../period.js';
import { deleteRule, putRule, type Rule, type Rulebook, whatItDoes } from './rulebook.js';
import { readTags, tagPicker } from './tag-picker.js';

const ACTIONS: Record<Rule['action'], string> = {
  pin: 'Pin: always show it, at a place you choose',
  boost: 'Boost: move it up',
  bury: 'Bury: move it down',
  hide: 'Hide: never show it',
};

const STRENGTHS: Partial<Record<string, Record<string, string>>> = {
  boost: { '': 'Twice as strong', 1.25: 'A little stronger', 5: 'Five times as strong' },
  bury: { '': 'To the end of the list', 0.5: 'Half as strong', 0.8: 'A little weaker' },
};

/** The API takes any factor, so a rule's own is offered too. */
function strengthField(action: 'boost' | 'bury', given: Partial<Rule>) {
  const own = given.action === action && given.factor !== undefined ? `${given.factor}` : '';
  const select = choice({}, { [own]: `${own} times as strong`, ...STRENGTHS[action] }, own);
  return { element: field('How much', select), read: () => (select.value ? Number(select.value) : undefined) };
}

function pagesOf({ item, tag }: NonNullable<Rule['on']>): string {
  if (item) return tag ? 'item tag' : 'item';
  return tag ? 'tag' : '';
}

/** Asks for a rule, starting from `given`, and saves it. With an id it replaces that rule. */
export async function editRule(given: Partial<Rule>, book: Rulebook): Promise<Change | undefined> {
  const { on = {} } = given;
  const [tags, names] = await Promise.all([readTags(), readNames([given.item, on.item])]);
  const former = book.rules.find(({ id }) => id === given.id);
  const id = given.id ?? `rule-${randomId().slice(0, 8)}`;

  const action = choice({}, ACTIONS, given.action);
  const subject = choice({}, { item: 'One product', tag: 'A category, brand or tag' }, given.tag ? 'tag' : 'item');
  const product = productPicker(
    'Product',
    names.find(({ id }) => id === given.item),
  );
  const tag = tagPicker('Category, brand or tag', tags, given.tag);
  const position = h('input', { type: 'number', min: 1, max: limits.results, value: given.position ?? 1 });
  const place = field('Place in the list', position);
  const [boost, bury] = [strengthField('boost', given), strengthField('bury', given)];
  const lists = Object.fromEntries(book.setup.lists.map(({ name, heading }) => [name, heading]));
  const list = choice({}, { '': 'Every list', ...lists }, on.template);
  const pageOptions = {
    '': 'Every page',
    item: "One product's page",
    tag: 'Pages of a category or tag',
    ...(on.item && on.tag && { 'item tag': "One product's page, with a tag" }),
  };
  const pages = choice({}, pageOptions, pagesOf(on));
  const pagesField = field('On which pages', pages);
  const pageProduct = productPicker(
    'On the page of',
    names.find(({ id }) => id === on.item),
  );
  const pageTag = tagPicker('On pages with', tags, on.tag);
  const period = periodFields(given);

  function showWhatApplies() {
    product.element.hidden = subject.value !== 'item';
    tag.element.hidden = subject.value !== 'tag';
    place.hidden = position.disabled = action.value !== 'pin';
    boost.element.hidden = action.value !== 'boost';
    bury.element.hidden = action.value !== 'bury';
    pageProduct.element.hidden = !pages.value.includes('item');
    pageTag.element.hidden = !pages.value.includes('tag');
  }

  function read(): Rule {
    const ifShown = (picker: typeof product) => (picker.element.hidden ? undefined : picker.picked());
    const item = ifShown(product);
    const where = {
      template: (list.value || undefined) as TemplateName,
      item: ifShown(pageProduct),
      tag: ifShown(pageTag),
    };
    if (item && item === where.item) throw new Error('A product is never recommended on its own page.');
    const chosenList = book.setup.lists.find(({ name }) => name === where.template);
    if (where.item && chosenList?.isAboutItem === false)
      throw new Error(`“${chosenList.heading}” is the same on every product's page. Choose “Every page”.`);
    return {
      id,
      action: action.value as Rule['action'],
      item,
      tag: ifShown(tag),
      position: place.hidden ? undefined : Number(position.value || 1),
      factor: [boost, bury].find(({ element }) => !element.hidden)?.read(),
      on: Object.values(where).some(Boolean) ? where : undefined,
      ...period.read(),
    };
  }

  let change: Change | undefined;
  async function submit() {
    const rule = await putRule(read());
    const said = `Saved: ${whatItDoes(rule, { ...book, names: await readNames([rule.item]) })}.`;
    change = { said, undo: () => (former ? putRule(former) : deleteRule(rule)) };
  }

  showWhatApplies();
  await ask(
    { title: former ? 'Change the rule' : 'New rule', verb: 'Save the rule', submit },
    h(
      'div',
      { class: 'stack', change: showWhatApplies },
      field('What to do', action),
      h('div', { class: 'field-grid' }, field('With what', subject), place, boost.element, bury.element),
      product.element,
      tag.element,
      h('div', { class: 'field-grid' }, field('In which lists', list), pagesField),
      pageProduct.element,
      pageTag.element,
      folded('Only between dates', Boolean(given.from ?? given.until), period.element),
    ),
  );
  return change;
}
