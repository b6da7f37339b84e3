import type { APIGatewayProxyEvent, APIGatewayProxyResult } from 'aws-lambda';
import * as z from 'zod';
import { oncePer, unique } from '../model/collections.js';
import { within } from '../model/deadline.js';
import { parse } from '../model/fields.js';
import { parseJson, readBody } from './body.js';
import { bearerKey, type Caller, identify } from './callers.js';
import { createCors } from './cors.js';
import { HttpError, problemOf, toHttpError } from './problem.js';
import type { Protocol } from './protocol.js';
import { Reply, type Request, type Route } from './route.js';
import { createRouter } from './router.js';
import type { Services } from './services.js';

/** The parts of API Gateway's REST proxy event that are read. */
export type ProxyEvent = Pick<
  APIGatewayProxyEvent,
  'httpMethod' | 'path' | 'headers' | 'multiValueQueryStringParameters' | 'body' | 'isBase64Encoded'
> & {
  requestContext: { requestId: string; identity?: { sourceIp?: string } };
};
export type Handler = (event: ProxyEvent, context?: object) => Promise<APIGatewayProxyResult>;

// API Gateway gives up at 29 s with a bare 504.
const DEADLINE_MS = 27_000;

// On first use, so that a function's start pays for none.
const compiled = oncePer((schema: z.ZodType) => z.compile(schema));

function queryOf({ multiValueQueryStringParameters: given }: ProxyEvent) {
  const query: Record<string, unknown> = Object.create(null);
  for (const name in given) query[name] = given[name]?.length === 1 ? given[name][0] : given[name];
  return query;
}

function headersOf({ headers: given }: ProxyEvent): Request['headers'] {
  const headers: Request['headers'] = {};
  for (const name in given) headers[name.toLowerCase()] = given[name];
  return headers;
}

function toResult({ status, body, headers }: Reply, corsHeaders?: object): APIGatewayProxyResult {
  const usual: Record<string, string> = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };
  if (body !== undefined) usual['content-type'] = 'application/json';
  return {
    statusCode: status,
    headers: Object.assign(usual, corsHeaders, headers),
    body: typeof body === 'string' ? body : (JSON.stringify(body) ?? ''),
  };
}

const problemReply = (problem: HttpError, requestId: string) =>
  new Reply(problem.status, problemOf(problem, requestId), {
    'content-type': 'application/problem+json',
    ...problem.extra.headers,
  });

/** The Lambda handler for some routes. `alsobought serve` calls the same one. */
export function createHandler(routes: Route[], services: Services): Handler {
  const find = createRouter(routes);

  async function respond(event: ProxyEvent, headers: Request['headers']): Promise<Reply> {
    const { requestId } = event.requestContext;
    let caller: Caller = { kind: 'anonymous' };
    let protocol: Protocol | undefined;
    try {
      const { route, params } = find(event.httpMethod, event.path);
      protocol = route.protocol;
      if (route.access === 'publishable' || route.access === 'secret') {
        const key = bearerKey(headers.authorization) ?? protocol?.key.read(headers, () => parseJson(readBody(event)));
        caller = identify(key, await services.keys(), protocol?.key.place);
      }
      if (route.access === 'secret' && caller.kind !== 'secret')
        throw new HttpError(403, 'This route needs the secret key.');
      const rawBody = readBody(event);
      const request = {
        caller,
        headers,
        rawBody,
        peer: event.requestContext.identity?.sourceIp,
        requestId,
        params: route.params && parse(route.params, params),
        query: route.query && parse(compiled(route.query), queryOf(event)),
        body: route.body && parse(route.body, parseJson(rawBody)),
      };
      const answer = await within(
        DEADLINE_MS,
        route.handle(request, services),
        'The request took too long; it is safe to repeat.',
      );
      return answer instanceof Reply ? answer : new Reply(200, answer);
    } catch (error) {
      const problem = toHttpError(error, caller.kind === 'secret');
      if (problem.status >= 500) services.logError(error, requestId);
      return (protocol?.errors?.reply ?? problemReply)(problem, requestId);
    }
  }

  const protocolHeaders = unique(routes.flatMap(({ protocol }) => protocol?.requestHeaders ?? []));
  const cors = createCors(services.corsOrigins, ['authorization', 'content-type', ...protocolHeaders]);
  return async (event) => {
    const headers = headersOf(event);
    if (event.httpMethod === 'OPTIONS') return cors.preflight(headers.origin);
    return toResult(await respond(event, headers), await cors.headersFor(headers.origin));
  };
}
