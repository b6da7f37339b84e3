import type * as z from 'zod';
import type { HttpError } from './problem.js';

/** How the clients of an outside system, which cannot be changed, differ from our own. */
export interface Protocol {
  /** Names its routes' tag and security scheme in OpenAPI. */
  name: string;
  key: {
    /** Asked when there is no Bearer key. `body` gives the request's JSON. */
    read(headers: Record<string, string | undefined>, body: () => unknown): string | undefined;
    /** Completes "Send a key ...". */
    place: string;
    /** As OpenAPI describes a security scheme. */
    scheme: object;
  };
  /** What its clients send from a page, besides `authorization` and `content-type`. */
  requestHeaders?: string[];
  /** Without it, errors are problem+json. */
  errors?: {
    schema: z.ZodType;
    reply(problem: HttpError, requestId: string): { status: number; body?: unknown; headers: Record<string, string> };
  };
}
