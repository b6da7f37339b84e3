import { forgetRecentDocuments } from '../ledger/documents.js';
import { InvalidInputError } from '../model/errors.js';
import { type Answer, newAnswerId, rounded } from './answer.js';
import { explain } from './explain/explain.js';
import { makeList } from './list.js';
import type { Listed } from './listed.js';
import type { Context } from './question.js';
import { type Parameters, readQuestion } from './read-question.js';
import type { TemplateName } from './templates/index.js';

export type { Parameters };

function withReason(listed: Listed): Answer['items'][number] {
  const { id, title, url, imageUrl, price, tags } = listed.item;
  return {
    id,
    score: rounded(listed.score),
    people: listed.people,
    source: listed.source,
    reason: listed.reason(listed.item),
    missing: listed.missing,
    item: { title, url, imageUrl, price, tags },
  };
}

export async function recommend(context: Context, name: TemplateName, parameters: Parameters): Promise<Answer> {
  if ((parameters.minPrice ?? 0) > (parameters.maxPrice ?? Infinity))
    throw new InvalidInputError('minPrice: must not be above maxPrice.');
  if (parameters.explain !== undefined) forgetRecentDocuments(context.store);
  const asking = await readQuestion(context, name, parameters);
  const list = await makeList(asking);
  const answer: Answer = { id: newAnswerId(name), items: list.map(withReason) };
  if (parameters.explain !== undefined) answer.explanation = await explain(parameters.explain, asking, list);
  return answer;
}
