import * as z from 'zod';
import { batchOf, refuseIfAllRejected } from '../../api/batch.js';
import { takeEvents } from '../../api/intake.js';
import { jsonSchema } from '../../api/openapi.js';
import { answerVisitor } from '../../api/routes/recommendations.js';
import { appliedSchema } from '../../api/views.js';
import { eventSchema } from '../../model/event.js';
import { strictFields } from '../../model/fields.js';
import { answerSchema } from '../../recommend/answer.js';
import { templateNamed, templateNames } from '../../recommend/templates/index.js';
import { tool } from './tool.js';

const templateTools = templateNames.map((name) => {
  const { summary, parameters } = templateNamed(name);
  return tool({
    name: name.replaceAll('-', '_'),
    description: `${summary}. Each recommended item comes with a reason that can be shown to the person.`,
    input: parameters,
    output: answerSchema,
    run: (input, { services }) => answerVisitor(services, name, input),
  });
});

const recordEvents = tool({
  name: 'record_events',
  description:
    'Record what people did. Unknown people, items and tags are created. A bad event is reported by its index and does not stop the rest.',
  // Described as events, but checked one by one.
  input: strictFields({ events: batchOf(z.unknown().meta(jsonSchema(eventSchema, 'input'))) }),
  output: appliedSchema.extend({ queued: z.boolean().describe('True if the events are stored but not yet counted.') }),
  needs: 'allowWrites',
  async run({ events }, { services }) {
    const intake = await takeEvents(services, events, { kind: 'secret' }, false);
    refuseIfAllRejected(intake.rejected, events.length);
    return { ...intake, queued: services.enqueue !== undefined };
  },
});

export const recommendationTools = [...templateTools, recordEvents];
