// What is read before any candidate: the asker, the seeds, the shop's overview and its rules.
import { recentDocuments } from '../ledger/documents.js';
import { foodsOf } from './context.js';
import { type Conditions, Filter } from './filter.js';
import { readOverview } from './overview.js';
import type { Padding } from './padding.js';
import type { CommonParameters } from './parameters.js';
import { chosenItems, edgesOfPerson, unwantedBy } from './person.js';
import type { Context, Question } from './question.js';
import { PageRules } from './rules/page-rules.js';
import { ruleSet } from './rules/rule.js';
import type { Template } from './template.js';
import { type TemplateName, templateNamed } from './templates/index.js';

/** What has passed the template's schema, and what only callers in this process can ask for. */
export interface Parameters extends CommonParameters, Conditions {
  [name: string]: unknown;
  /** These two replace the template's own. */
  candidates?: Template['candidates'];
  padding?: Padding[];
  /** Whether the merchant's rules hold. By default they do, except with `rank=count`. */
  withRules?: boolean;
}

export interface Asking {
  name: TemplateName;
  template: Template;
  parameters: Parameters;
  question: Question;
  rules: PageRules;
  /** The question's filter as it was before any item was chosen, perhaps asking for more tags. */
  newFilter(moreTags?: string[]): Filter;
}

export async function readQuestion(context: Context, name: TemplateName, parameters: Parameters): Promise<Asking> {
  const { store, settings } = context;
  const template = templateNamed(name);
  const { rank, withRules = rank === 'best' } = parameters;
  const reading = edgesOfPerson(store, parameters.person, rank === 'count');
  const [own, overview, seeds = [], allRules] = await Promise.all([
    reading,
    readOverview(store),
    template.seeds?.(context, parameters, reading),
    withRules ? recentDocuments(store, ruleSet) : [],
  ]);
  const asked = template.excludes?.(parameters) ?? [];
  const page = {
    template: name,
    items: template.isAboutSeeds ? seeds.map(({ item }) => item) : [],
    tags: parameters.tag,
  };
  const rules = new PageRules(page, allRules, foodsOf(settings));

  function newFilter(moreTags?: string[]): Filter {
    const conditions = moreTags ? { ...parameters, tag: [...parameters.tag, ...moreTags] } : parameters;
    const filter = new Filter(context, conditions, [...parameters.exclude, ...asked], rules.hides);
    filter.hide(unwantedBy(store, own, template.hidesChosen));
    // Another colour of what was asked about, or already bought, is no answer either.
    for (const { item } of seeds) {
      const isTaken =
        item.group && (asked.includes(item.id) || (template.hidesChosen && chosenItems(own).includes(item.id)));
      if (isTaken) filter.exclude(item);
    }
    return filter;
  }
  const { limit, fill } = parameters;
  const question = { store, settings, own, seeds, filter: newFilter(), overview, limit, fill };
  return { name, template, parameters, question, rules, newFilter };
}
