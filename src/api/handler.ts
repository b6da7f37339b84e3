import middy from '@middy/core';
import httpCors from '@middy/http-cors';
import type { APIGatewayProxyEvent, APIGatewayProxyResult } from 'aws-lambda';
import { unique } from '../model/collections.js';
import { within } from '../model/deadline.js';
import { parse } from '../model/fields.js';
import { parseJson, readBody } from './body.js';
import { bearerKey, type Caller, identify } from './callers.js';
import { HttpError, problemOf, toHttpError } from './problem.js';
import type { Protocol } from './protocol.js';
import { Reply, type Route } from './route.js';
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

const queryOf = ({ multiValueQueryStringParameters: query }: ProxyEvent) =>
  Object.fromEntries(
    Object.entries(query ?? {}).map(([name, values]) => [name, values?.length === 1 ? values[0] : values]),
  );

const headersOf = ({ headers }: ProxyEvent) =>
  Object.fromEntries(Object.entries(headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]));

function toResult({ status, body, headers }: Reply): APIGatewayProxyResult {
  return {
    statusCode: status,
    headers: {
      ...(body !== undefined && { 'content-type': 'application/json' }),
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      ...headers,
    },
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

  async function respond(event: ProxyEvent): Promise<APIGatewayProxyResult> {
    const { requestId } = event.requestContext;
    let caller: Caller = { kind: 'anonymous' };
    let protocol: Protocol | undefined;
    try {
      const { route, params } = find(event.httpMethod, event.path);
      protocol = route.protocol;
      const headers = headersOf(event);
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
        query: route.query && parse(route.query, queryOf(event)),
        body: route.body && parse(route.body, parseJson(rawBody)),
      };
      const answer = await within(
        DEADLINE_MS,
        route.handle(request, services),
        'The request took too long; it is safe to repeat.',
      );
      return toResult(answer instanceof Reply ? answer : new Reply(200, answer));
    } catch (error) {
      const problem = toHttpError(error, caller.kind === 'secret');
      if (problem.status >= 500) services.logError(error, requestId);
      return toResult((protocol?.errors?.reply ?? problemReply)(problem, requestId));
    }
  }

  // One instance would put the preflight's headers on every answer.
  const origins = services.corsOrigins;
  const { after } = httpCors({ origins, exposeHeaders: 'retry-after' });
  const protocolHeaders = unique(routes.flatMap(({ protocol }) => protocol?.requestHeaders ?? []));
  const { before } = httpCors({
    origins,
    methods: 'GET, POST, PUT, PATCH, DELETE',
    headers: ['authorization', 'content-type', ...protocolHeaders].join(', '),
    maxAge: 7200,
    disableBeforePreflightResponse: false,
  });
  const handler = middy(respond, { timeoutEarlyInMillis: 0 }).use({ before, after } as middy.MiddlewareObj);
  return handler as unknown as Handler;
}
