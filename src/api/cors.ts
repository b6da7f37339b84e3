import middy from '@middy/core';
import httpCors from '@middy/http-cors';
import type { APIGatewayProxyResult } from 'aws-lambda';

type Headers = APIGatewayProxyResult['headers'];

const MOST_ORIGINS = 1000;

/** Gives the CORS headers of a preflight, and of any other answer, for a request's `Origin`. */
export function createCors(origins: string[], requestHeaders: string[]) {
  // One instance would put the preflight's headers on every answer.
  const { after } = httpCors({ origins, exposeHeaders: 'retry-after' });
  const { before } = httpCors({
    origins,
    methods: 'GET, POST, PUT, PATCH, DELETE',
    headers: requestHeaders.join(', '),
    maxAge: 7200,
    disableBeforePreflightResponse: false,
  });
  const emptyAnswer = middy(async () => ({}), { timeoutEarlyInMillis: 0 }).use({
    before,
    after,
  } as middy.MiddlewareObj) as unknown as (event: object, context: object) => Promise<APIGatewayProxyResult>;
  const answerTo = (httpMethod: string, origin?: string) => emptyAnswer({ httpMethod, headers: { origin } }, {});

  // They depend on the origin alone, and the middleware costs a twentieth of a recommendation.
  const known = new Map<string | undefined, Headers>();
  async function headersFor(origin?: string): Promise<Headers> {
    if (known.size > MOST_ORIGINS) known.clear();
    const headers = known.get(origin) ?? (await answerTo('GET', origin)).headers;
    known.set(origin, headers);
    return headers;
  }
  return { preflight: (origin?: string) => answerTo('OPTIONS', origin), headersFor };
}
