import type { NextRequest } from 'next/server';
import { guard } from '@/lib/postern';

export const GET = guard.route.participantOf('party')(
  async (request: NextRequest, { principal }, { params }: RouteContext<'/probe/spaces/[slug]'>) =>
    Response.json([request.nextUrl.pathname, principal.space.slug, (await params).slug]),
);
