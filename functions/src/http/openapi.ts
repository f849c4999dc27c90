import { z } from 'zod';
import type { RefusalCode } from '../engine/index.js';
import { kindOf, type Errors } from './errors.js';
import { errorsOf, routesOf, type Feature } from './feature.js';
import { idempotencyKeyPattern } from './input.js';
import { admitsRoot, isOpenTo, roles, takesIdempotencyKey, type Route } from './route.js';

type Json = Record<string, unknown>;

const audiences = {
  anyone: 'Needs no token.',
  buyer: "Needs a buyer's token.",
  root: "Needs root's token.",
  either: "Needs a buyer's token or root's.",
};

function audienceOf(route: Route): string {
  if (!admitsRoot(route)) return audiences[route.access];
  const admitted = roles.filter((role) => isOpenTo(route.role, role));
  const staff = admitted.length > 0 ? `Open to staff: ${admitted.join(', ')}.` : 'Closed to staff.';
  return `${audiences[route.access]} ${staff}`;
}

const securitySchemes = {
  header: { type: 'apiKey', in: 'header', name: 'Access-Token' },
  bearer: { type: 'http', scheme: 'bearer' },
  query: { type: 'apiKey', in: 'query', name: 'access_token' },
};

/** Every code that a route can answer with: its own, and those of the steps that all share. */
function refusalsOf(route: Route): RefusalCode[] {
  const when = (applies: unknown, ...codes: RefusalCode[]): RefusalCode[] => (applies ? codes : []);
  const hasBody = route.body ?? route.bodyIsRaw;
  const codes: RefusalCode[] = [
    ...when(route.access !== 'anyone', 'INVALID_ACCESS_TOKEN', 'TOO_MANY_REQUESTS'),
    ...when(admitsRoot(route) && route.role !== roles[0], 'ROLE_TOO_LOW'),
    ...when(hasBody && !route.bodyIsOptional, 'EMPTY_REQUEST'),
    ...when(hasBody, 'MALFORMED_JSON'),
    ...(route.refusals ?? []),
    ...when(route.cacheable, 'TOO_MANY_REQUESTS'),
    ...when(takesIdempotencyKey(route), 'IDEMPOTENCY_KEY_REUSED', 'OUTCOME_UNKNOWN'),
    'INVALID_PARAMETER',
    'PAYLOAD_TOO_LARGE',
    'INTERNAL_ERROR',
    'SERVICE_BUSY',
    'SHOP_MISCONFIGURED',
  ];
  return [...new Set(codes)];
}

/** The API's description, from the same routes, schemas and error table that serve it. */
export function describeApi(features: readonly Feature[]): Json {
  const errors = errorsOf(features);
  const schemas: Json = {};
  const convert = (schema: z.ZodType, io: 'input' | 'output'): Json => {
    const text = JSON.stringify(z.toJSONSchema(schema, { io, override: allowNewFields }));
    const { $defs, ...json } = JSON.parse(
      text.replaceAll('#/$defs/', '#/components/schemas/'),
    ) as Json;
    delete json.$schema;
    Object.assign(schemas, $defs);
    return json;
  };

  const paths: Record<string, Json> = {};
  for (const route of routesOf(features)) {
    const path = route.path.replace(/:(\w+)/, '{$1}');
    paths[path] = {
      ...paths[path],
      [route.method.toLowerCase()]: operation(route, convert, errors),
    };
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Rush Shop',
      version: '1.0.0',
      description: 'A flash-sale backend. Money, stock and counts are integers.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    // Relative to this document, so it holds under any URL prefix.
    servers: [{ url: '.' }],
    paths,
    components: { schemas, securitySchemes },
  };
}

/** Replies may gain fields, so a generated client must not reject unknown ones. */
function allowNewFields({ jsonSchema }: { jsonSchema: Json }): void {
  if (jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
}

type Convert = (schema: z.ZodType, io: 'input' | 'output') => Json;

function operation(route: Route, convert: Convert, errors: Errors): Json {
  const query = route.query ? (convert(route.query, 'output').properties as Json) : {};
  return {
    operationId: route.name,
    summary: route.summary,
    description: audienceOf(route),
    ...(admitsRoot(route) && { 'x-role': route.role ?? 'root' }),
    tags: [route.access === 'root' ? 'Admin' : route.access === 'buyer' ? 'Buying' : 'General'],
    security:
      route.access === 'anyone' ? [] : Object.keys(securitySchemes).map((name) => ({ [name]: [] })),
    parameters: parameters(route, query),
    ...(route.body && {
      requestBody: {
        required: !route.bodyIsOptional,
        content: asJson(convert(route.body, 'input')),
      },
    }),
    ...(route.maxFileBytes && {
      requestBody: { required: true, content: asFile(route.fileTypes) },
    }),
    responses: { ...successes(route, query, convert), ...failures(route, errors) },
  };
}

function asJson(schema: Json): Json {
  return { 'application/json': { schema } };
}

function asFile(types: readonly string[] = ['text/csv']): Json {
  return Object.fromEntries(types.map((type) => [type, { schema: { type: 'string' } }]));
}

function header(description: string): Json {
  return { description, schema: { type: 'string' } };
}

function parameters(route: Route, query: Json): Json[] {
  const all: Json[] = [];
  const name = /:(\w+)/.exec(route.path)?.[1];
  if (name) {
    const type = route.integerId ? 'integer' : 'string';
    all.push({ name, in: 'path', required: true, schema: { type } });
  }
  for (const [name, property] of Object.entries(query)) {
    const { description, ...schema } = property as Json;
    all.push({ name, in: 'query', description, schema });
  }
  if (takesIdempotencyKey(route)) {
    all.push({
      name: 'Idempotency-Key',
      in: 'header',
      description: 'For 24 hours, a repeat with this key gets the first reply and changes nothing',
      schema: { type: 'string', pattern: idempotencyKeyPattern.source },
    });
  }
  return all;
}

function successes(route: Route, query: Json, convert: Convert): Json {
  if (!route.reply) return { 204: { description: 'Done' } };
  if (route.path.endsWith('.ics')) {
    return {
      200: { description: 'Done', content: { 'text/calendar': { schema: { type: 'string' } } } },
    };
  }
  const content = asJson(convert(route.reply, 'output'));
  if (query.format) content['text/csv'] = { schema: { type: 'string' } };
  const headers = query.limit ? { Link: header('The next page, if there is one') } : undefined;
  return {
    200: { description: 'Done', headers, content },
    ...(route.slow &&
      route.method === 'GET' && {
        307: {
          description: "Only through Hosting, if it takes too long: ask the function's own URL",
        },
      }),
    ...(route.conditional && { 304: { description: '`If-None-Match` names the current `ETag`' } }),
  };
}

function failures(route: Route, errors: Errors): Json {
  const byStatus = Map.groupBy(refusalsOf(route), (code) => kindOf(errors, code).status);
  return Object.fromEntries(
    Array.from(byStatus, ([status, codes]) => [
      status,
      {
        description: codes.map((code) => `\`${code}\`: ${kindOf(errors, code).en}.`).join('\n\n'),
        headers: {
          'X-Error-Detail': header('What was wrong, when there is more to say'),
          ...(codes.includes(route.waitsWith as never) && {
            'X-Wait-Seconds': header(
              'About how long it will be, if the caller has a place in a queue',
            ),
          }),
          ...([429, 503].includes(status) && { 'Retry-After': header('Seconds to wait') }),
        },
        content: asJson({
          type: 'object',
          properties: { code: { type: 'string', enum: codes }, message: { type: 'string' } },
          required: ['code', 'message'],
          additionalProperties: false,
        }),
      },
    ]),
  );
}
