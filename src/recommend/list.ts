// The one pipeline behind every answer: candidates, filters, rules, one of each group, padding.
import type { Choice } from './candidate.js';
import { choose } from './choose.js';
import type { Listed } from './listed.js';
import { paddings } from './padding.js';
import type { Asking } from './read-question.js';
import { goesLast } from './rules/page-rules.js';
import { withPins } from './rules/pins.js';

export async function makeList(asking: Asking): Promise<Listed[]> {
  const { name, template, parameters, question, rules } = asking;
  const { candidates = template.candidates, padding = template.padding } = parameters;
  // An item that is pinned beyond the limit leaves a gap.
  const room = question.limit + rules.pins.length;
  const list: Listed[] = [];
  const last: Listed[] = [];
  function add(choices: Choice[], source: Listed['source']): void {
    for (const choice of choices) {
      const listed = Object.assign(choice, { source: choice.source ?? source });
      if (goesLast(choice)) last.push({ ...listed, score: 0 });
      else list.push(listed);
    }
  }

  add(await choose(candidates(question, parameters), question.filter, rules, rules.depthFor(room)), name);
  for (const source of parameters.fill ? padding : []) {
    if (list.length >= room) break;
    add(await choose(paddings[source](question), question.filter, rules, rules.depthFor(room - list.length)), source);
  }
  list.push(...last);
  return rules.pins.length ? withPins(asking, list) : list.slice(0, question.limit);
}
