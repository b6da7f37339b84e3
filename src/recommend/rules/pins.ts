// Puts pinned items in their places.
import type { Choice } from '../candidate.js';
import { choose } from '../choose.js';
import type { Listed } from '../listed.js';
import { paddings } from '../padding.js';
import type { Asking } from '../read-question.js';

type WithItem = Pick<Choice, 'item'>;

const featured = () => 'Featured by the shop';

const isAlike = ({ item: a }: WithItem, { item: b }: WithItem) =>
  a.id === b.id || (a.group !== undefined && a.group === b.group);

/** The pinned items that the list lacks, as far as they pass the filters, in one read. */
function unlistedItems({ rules, newFilter }: Asking, list: Listed[]): Promise<Choice[]> {
  const ids = new Set(rules.pins.flatMap(({ item }) => item ?? []));
  for (const { id } of list) ids.delete(id);
  const candidates = [...ids].map((id) => ({ id, score: 0, people: 0, reason: featured }));
  return newFilter().take(candidates, Infinity);
}

async function mostPopularWith(tag: string, { question, rules, newFilter }: Asking, taken: WithItem[]) {
  const filter = newFilter([tag]);
  for (const choice of taken) filter.exclude(choice.item);
  for (const source of ['popular', 'catalog'] as const) {
    const [found] = await choose(paddings[source]({ ...question, filter }), filter, rules, 1);
    if (found) return found;
  }
}

/** Each pin's item, in order of precedence. Of two pins for one item or one group, the first stands. */
async function pinnedItems(asking: Asking, list: Listed[]): Promise<Listed[]> {
  const { rules, template } = asking;
  const choices = [...list, ...(template.takesNoOthers ? [] : await unlistedItems(asking, list))];
  const pinned: Listed[] = [];
  for (const pin of rules.pins) {
    const isFree = (choice: WithItem) => !pinned.some((other) => isAlike(choice, other));
    let choice = choices.find((each) => rules.naming(each.item, [pin]).length && isFree(each));
    if (!choice && pin.tag && !template.takesNoOthers) choice = await mostPopularWith(pin.tag, asking, pinned);
    if (choice) pinned.push({ ...choice, score: 0, people: 0, source: 'rule', reason: featured, pin });
  }
  return pinned;
}

/** A pin whose place is taken gets the next free one. Where the list is too short for its place, it comes last. */
export async function withPins(asking: Asking, list: Listed[]): Promise<Listed[]> {
  const pinned = await pinnedItems(asking, list);
  const places: (Listed | undefined)[] = [];
  for (const each of pinned) {
    let index = (each.pin?.position ?? 1) - 1;
    while (places[index]) index++;
    places[index] = each;
  }
  const others = list.filter((choice) => !pinned.some((each) => isAlike(choice, each)));
  return Array.from({ length: asking.question.limit }, (_, index) => places[index] ?? others.shift() ?? []).flat();
}
