import * as z from 'zod';
import { HttpError } from '../../api/problem.js';
import { route } from '../../api/route.js';
import { rejectedSchema } from '../../api/views.js';
import { sum } from '../../model/collections.js';
import { isObject } from '../../model/fields.js';
import { keepMessages } from '../stream-delivery.js';
import { checkMessage } from '../stream-messages.js';
import { messageSchema, translate } from './messages.js';
import { protocol } from './protocol.js';

/** What Segment's webhook destination sends at most. Its API takes 2,500. */
const MOST_MESSAGES = 4000;

/** A webhook destination has one address for everything, so each route takes one message, a list or a batch. */
function messagesIn(body: unknown): { messages: unknown[]; context?: unknown } {
  if (Array.isArray(body)) return { messages: body };
  if (!isObject(body)) throw new HttpError(400, 'The body must be one message, or {"batch": [...]}.');
  if (!('batch' in body)) return { messages: [body] };
  if (!Array.isArray(body.batch)) throw new HttpError(400, 'batch: must be a list');
  return { messages: body.batch, context: body.context };
}

const messageRoute = (type: 'track' | 'identify' | 'alias' | undefined, summary: string) =>
  route({
    method: 'POST',
    path: `/v1/${type ?? 'batch'}`,
    summary,
    access: 'publishable',
    protocol,
    body: z.unknown(),
    documentedBody: type ? messageSchema : z.looseObject({ batch: z.array(messageSchema).max(MOST_MESSAGES) }),
    responses: {
      200: z.object({
        success: z.literal(true),
        skipped: rejectedSchema.describe('What cannot be used, as far as is known at once.'),
      }),
    },
    async handle({ caller, body, peer, headers }, services) {
      const { messages, context } = messagesIn(body);
      if (messages.length > MOST_MESSAGES)
        throw new HttpError(400, `batch: must hold at most ${MOST_MESSAGES} messages; send several calls`);
      const translations = messages.map((message) => translate(message, { type, context }, services.settings));
      if (caller.kind !== 'secret')
        services.admitPageEvents?.({ peer, headers }, sum(translations.map(({ lines }) => lines?.length || 1)));
      const checked = translations.map((translation) => checkMessage(translation, caller));
      await keepMessages(services, protocol.name, checked);
      return {
        success: true,
        skipped: checked.flatMap(({ skipped }, index) => skipped.map((detail) => ({ index, detail }))),
      };
    },
  });

export const eventRoutes = [
  messageRoute(undefined, "Messages from Segment's or RudderStack's clients"),
  messageRoute('track', 'One Segment event, such as Order Completed'),
  messageRoute('identify', "Segment's identify: merges anonymousId into userId"),
  messageRoute('alias', "Segment's alias: merges previousId into userId"),
];
