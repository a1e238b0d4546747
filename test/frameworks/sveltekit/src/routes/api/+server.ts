import { json, type RequestHandler } from '@sveltejs/kit';
import { guard } from '$lib/server/postern';

export const GET: RequestHandler = async (event) =>
  json((await guard.permission(event, 'reports')).principal);
export const PUT: RequestHandler = async (event) => json((await guard.account(event)).principal.email);
export const POST: RequestHandler = ({ locals }) => json(locals.auth?.principal.email ?? null);
