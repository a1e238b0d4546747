// Only type-checked: the guards fit Fastify's hooks, also on routes with typed replies and over HTTP/2.
import Fastify, { type FastifyRequest } from 'fastify';
import type { Postern } from 'postern';
import { guards, mount, securityHeaders } from 'postern/fastify';

declare const postern: Postern;
type Route = { Params: { slug: string }; Body: { note: string }; Reply: { 200: { space: string } } };

const guest = guards(postern).participantOf((request: FastifyRequest<Route>) => request.params.slug);
const reporter = guards(postern).permission('reports');

Fastify()
  .register(mount(postern))
  .addHook('onRequest', securityHeaders(postern))
  .addHook(
    'onRequest',
    securityHeaders(postern, ({ id }: FastifyRequest) => ({
      contentSecurityPolicy: { 'script-src': [`'nonce-${id}'`] },
    })),
  )
  .addHook('onRequest', reporter)
  .addHook('preHandler', reporter)
  .post<Route>('/:slug', { preValidation: reporter, preHandler: [guest] }, (request, reply) => {
    // @ts-expect-error A participant has no permissions.
    guest.auth(request).principal.permissions;
    reply.code(200).send({ space: guest.auth(request).principal.space.slug + request.body.note });
  });

Fastify({ http2: true })
  .register(mount(postern))
  .addHook('onRequest', securityHeaders(postern))
  .get('/', { onRequest: reporter }, async (request) => reporter.auth(request).principal.permissions);
