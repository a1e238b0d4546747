import { z } from 'zod';
import { placeholdersOf } from '../../base/messages/fill.js';
import { cookieName } from '../http/cookies.js';
import type { Site } from '../site.js';
import type { Definition } from './operation.js';

const problem = z.object({
  title: z.string(),
  status: z.number(),
  code: z.string().describe('Stable: programs may rely on it.'),
  field: z.string().optional(),
  url: z.string().optional().describe('With an unfinished sign-in: the page where it goes on.'),
  factors: z
    .array(z.string())
    .optional()
    .describe('With second_step_required: which of code, recoveryCode and securityKey can finish it.'),
});

function schemaOf(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io });
  return rest;
}

function securityOf({ guard, method }: Definition): Record<string, never[]>[] {
  const csrf: Record<string, never[]> = method === 'GET' ? {} : { csrfToken: [] };
  if (guard.name === 'anyone') return [csrf];
  return [
    { session: [], ...csrf },
    ...(guard.name.includes('key') ? [{ apiKey: [] }, { bearer: [] }] : []),
  ] as Record<string, never[]>[];
}

function describe(definition: Definition): object {
  const { method, path, summary, guard, input, guardQuery, output, isCreation } = definition;
  const queryShape = guardQuery ?? (method === 'GET' ? input : undefined);
  const query = queryShape ? schemaOf(queryShape, 'input') : {};
  const success = output
    ? {
        [isCreation ? 201 : 200]: {
          description: 'Done',
          content: { 'application/json': { schema: schemaOf(output, 'output') } },
        },
      }
    : { 204: { description: 'Done' } };
  return {
    operationId: summary
      .toLowerCase()
      .replace(/'/g, '')
      .replace(/\W+(\w)/g, (_gap, letter: string) => letter.toUpperCase()),
    summary,
    description: `Who may call it: ${guard.name}.`,
    tags: [path.split('/')[1]],
    security: securityOf(definition),
    parameters: [
      ...placeholdersOf(path).map((name) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      ...Object.entries(query.properties ?? {}).map(([name, schema]) => ({
        name,
        in: 'query',
        required: query.required?.includes(name) ?? false,
        schema,
      })),
    ],
    requestBody:
      input && method !== 'GET'
        ? { required: true, content: { 'application/json': { schema: schemaOf(input, 'input') } } }
        : undefined,
    responses: { ...success, default: { $ref: '#/components/responses/Problem' } },
  };
}

/** OpenAPI 3.1, from the definitions that the routes are made of. */
export function openApiDocument({ config, urls }: Site, definitions: Definition[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const definition of definitions) {
    const path = config.paths.api + definition.path;
    paths[path] = { ...paths[path], [definition.method.toLowerCase()]: describe(definition) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Postern', version: '1' },
    servers: [{ url: urls.base }],
    paths,
    components: {
      responses: {
        Problem: {
          description: 'A refusal (RFC 9457)',
          content: { 'application/problem+json': { schema: schemaOf(problem, 'output') } },
        },
      },
      securitySchemes: {
        session: {
          type: 'apiKey',
          in: 'cookie',
          name: cookieName(`${config.cookiePrefix}_session`, urls.isHttps),
        },
        csrfToken: { type: 'apiKey', in: 'header', name: 'X-CSRF-Token' },
        apiKey: { type: 'apiKey', in: 'header', name: 'X-API-Key' },
        bearer: { type: 'http', scheme: 'bearer' },
      },
    },
  };
}
