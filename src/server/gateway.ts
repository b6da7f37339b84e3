// Stands in for API Gateway: turns HTTP requests into proxy events. It knows no routes.
import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type OutgoingHttpHeaders, type Server } from 'node:http';
import { parse as parseQuery } from 'node:querystring';
import { setImmediate } from 'node:timers/promises';
import type { Handler, ProxyEvent } from '../api/handler.js';
import { limits } from '../model/limits.js';

/** Keeps only enough of an oversized body for the handler to refuse it, and lets the rest run out. */
function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    let length = 0;
    request.on('data', (part: Buffer) => {
      if (length > limits.bodyBytes) return;
      parts.push(part);
      length += part.length;
      if (length > limits.bodyBytes) resolve(Buffer.concat(parts));
    });
    request.on('end', () => resolve(Buffer.concat(parts)));
    request.on('error', reject);
  });
}

function queryOf(text: string): Record<string, string[]> {
  const query = parseQuery(text, '&', '=', { maxKeys: 0 });
  for (const name in query) if (typeof query[name] === 'string') query[name] = [query[name]];
  return query as Record<string, string[]>;
}

async function toEvent(request: IncomingMessage): Promise<ProxyEvent> {
  const { url = '/', method = 'GET', headers } = request;
  // Read at once, since a socket that has closed no longer tells.
  const sourceIp = request.socket.remoteAddress;
  const split = url.includes('?') ? url.indexOf('?') : url.length;
  return {
    httpMethod: method,
    path: url.slice(0, split),
    headers: headers as Record<string, string>,
    multiValueQueryStringParameters: queryOf(url.slice(split + 1)),
    body: method === 'GET' ? null : (await readBody(request)).toString('base64'),
    isBase64Encoded: true,
    requestContext: { requestId: randomUUID(), identity: { sourceIp } },
  };
}

const HTTP_OPTIONS = {
  // A full cart of long ids does not fit Node's default of 16 KB.
  maxHeaderSize: 64 * 1024,
  requestTimeout: 60_000,
  // Longer than proxies and clients keep an idle connection, or they would send on one that was just closed.
  keepAliveTimeout: 620_000,
};

export function createGateway(handler: Handler): Server {
  // Requests that arrive together are handled together, so they share the store's check for other processes' writes.
  let reading: Promise<void> | undefined;
  function allArrivalsRead(): Promise<void> {
    reading ??= setImmediate().then(() => {
      reading = undefined;
    });
    return reading;
  }

  const server = createServer(HTTP_OPTIONS, async (request, response) => {
    try {
      const event = await toEvent(request);
      await allArrivalsRead();
      const { statusCode, headers, body, isBase64Encoded } = await handler(event);
      const encoding = isBase64Encoded ? 'base64' : 'utf8';
      const sent = { ...headers } as OutgoingHttpHeaders;
      if (statusCode !== 204 && statusCode !== 304) sent['content-length'] = Buffer.byteLength(body ?? '', encoding);
      if (!server.listening) sent.connection = 'close';
      response.writeHead(statusCode, sent).end(body, encoding);
    } catch {
      // The handler answers its own errors, so this is a caller who hung up.
      response.destroy();
    }
  });
  return server;
}
