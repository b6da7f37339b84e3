import { type Answer, answerSchema } from '../../recommend/answer.js';
import { type Parameters, recommend } from '../../recommend/recommend.js';
import { type TemplateName, templateNamed, templateNames } from '../../recommend/templates/index.js';
import { answerControl, armOf, runningExperiment } from '../../reports/experiments/arms.js';
import { speaksFor } from '../callers.js';
import { HttpError } from '../problem.js';
import { route } from '../route.js';
import type { Services } from '../services.js';

async function answerInArm(services: Services, name: TemplateName, parameters: Parameters): Promise<Answer> {
  const { visitor, person, explain } = parameters;
  const at = Date.now();
  const takesPart = visitor !== undefined && !templateNamed(name).outsideExperiments;
  const experiment = takesPart && (await runningExperiment(services.store, at));
  if (!experiment) return recommend(services, name, parameters);

  const arm = armOf(experiment, visitor);
  const answering =
    arm === 'control' ? answerControl(services, experiment, name, parameters) : recommend(services, name, parameters);
  // Counted whatever becomes of the answer, or the arm that fails more often would lose visitors.
  const counting =
    explain === undefined && services.visitors?.add({ experiment: experiment.id, id: person ?? visitor, at, arm });
  const [answer] = await Promise.all([answering, counting]);
  return { ...answer, experiment: { id: experiment.id, arm } };
}

/** Answers as the visitor's arm of an experiment would, and counts both. The caller has checked who may ask. */
export async function answerVisitor(services: Services, name: TemplateName, parameters: Parameters): Promise<Answer> {
  const answer = await answerInArm(services, name, parameters);
  if (answer.items.length && parameters.explain === undefined) await services.shown(name);
  return answer;
}

export const recommendationRoutes = templateNames.map((name) => {
  const { summary, access, parameters } = templateNamed(name);
  return route({
    method: 'GET',
    path: `/v1/recommendations/${name}`,
    summary,
    access,
    query: parameters,
    responses: { 200: answerSchema },
    async handle({ caller, query }, services) {
      if (query.person !== undefined && !speaksFor(caller, query.person))
        throw new HttpError(403, "person: naming one needs the secret key or that person's token.");
      if (query.explain !== undefined && caller.kind !== 'secret')
        throw new HttpError(403, 'explain: needs the secret key.');
      return answerVisitor(services, name, query);
    },
  });
});
