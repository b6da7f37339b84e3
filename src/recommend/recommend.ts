// The one pipeline behind every answer: candidates, filters, one of each group, padding, reasons.
import { InvalidInputError } from '../model/errors.js';
import { type Answer, newAnswerId } from './answer.js';
import { type Batches, bestFirst, type Choice } from './candidate.js';
import { type Conditions, Filter } from './filter.js';
import { readOverview } from './overview.js';
import { type Padding, paddings } from './padding.js';
import type { CommonParameters } from './parameters.js';
import { chosenItems, edgesOfPerson, unwantedBy } from './person.js';
import type { Context, Question } from './question.js';
import type { Template } from './template.js';
import { type TemplateName, templateNamed } from './templates/index.js';

/** What has passed the template's schema, and what only callers in this process can ask for. */
export interface Parameters extends CommonParameters, Conditions {
  [name: string]: unknown;
  /** Replaces the template's own. */
  padding?: Padding[];
}

async function readQuestion(context: Context, template: Template, parameters: Parameters): Promise<Question> {
  const { store, settings } = context;
  const reading = edgesOfPerson(store, parameters.person, parameters.rank === 'count');
  const [own, overview, seeds = []] = await Promise.all([
    reading,
    readOverview(store),
    template.seeds?.(context, parameters, reading),
  ]);
  const asked = template.excludes?.(parameters) ?? [];
  const filter = new Filter(context, parameters, [...parameters.exclude, ...asked]);
  filter.hide(unwantedBy(store, own, template.hidesChosen));
  // Another colour of what was asked about, or already bought, is no answer either.
  for (const { item } of seeds) {
    const isTaken =
      item.group && (asked.includes(item.id) || (template.hidesChosen && chosenItems(own).includes(item.id)));
    if (isTaken) filter.excludedGroups.add(item.group as string);
  }
  return { store, settings, own, seeds, filter, overview, limit: parameters.limit, fill: parameters.fill };
}

function oneOfEachGroup(choices: Choice[]): Choice[] {
  if (choices.every(({ item }) => item.group === undefined)) return choices;
  const firstOf = (group: string) => choices.find(({ item }) => item.group === group);
  return choices.filter((choice) => choice.item.group === undefined || firstOf(choice.item.group) === choice);
}

/** The best of the candidates that pass the filters, reading no more batches than it takes to fill `room`. */
async function choose(batches: Batches, filter: Filter, room: number): Promise<Choice[]> {
  let chosen: Choice[] = [];
  for await (const { candidates, rescore } of batches) {
    const passed = rescore ? rescore(await filter.take(candidates, Infinity)) : await filter.take(candidates, room);
    for (const { id } of passed) filter.excluded.add(id);
    chosen = oneOfEachGroup(chosen.length ? [...chosen, ...passed].sort(bestFirst) : passed);
    if (chosen.length >= room) break;
  }
  const shown = chosen.slice(0, room);
  for (const { item } of shown) if (item.group) filter.excludedGroups.add(item.group);
  return shown;
}

/** A count stays whole, and any other score keeps four digits. Nearly all lie where that needs no text. */
function rounded(score: number): number {
  if (Number.isInteger(score)) return score;
  if (score < 0.01 || score >= 10) return Number(score.toPrecision(4));
  const scale = score < 0.1 ? 1e5 : score < 1 ? 1e4 : 1e3;
  return Math.round(score * scale) / scale;
}

function withReason(choice: Choice, source: TemplateName | Padding): Answer['items'][number] {
  const { id, title, url, imageUrl, price, tags } = choice.item;
  return {
    id,
    score: rounded(choice.score),
    people: choice.people,
    source: choice.source ?? source,
    reason: choice.reason(choice.item),
    missing: choice.missing,
    item: { title, url, imageUrl, price, tags },
  };
}

export async function recommend(context: Context, name: TemplateName, parameters: Parameters): Promise<Answer> {
  if ((parameters.minPrice ?? 0) > (parameters.maxPrice ?? Infinity))
    throw new InvalidInputError('minPrice: must not be above maxPrice.');
  const template = templateNamed(name);
  const question = await readQuestion(context, template, parameters);
  const { filter, limit } = question;

  const chosen = await choose(template.candidates(question, parameters), filter, limit);
  const items = chosen.map((choice) => withReason(choice, name));
  for (const source of parameters.fill ? (parameters.padding ?? template.padding) : []) {
    if (items.length === limit) break;
    const padding = await choose(paddings[source](question), filter, limit - items.length);
    items.push(...padding.map((choice) => withReason(choice, source)));
  }
  return { id: newAnswerId(name), items };
}
