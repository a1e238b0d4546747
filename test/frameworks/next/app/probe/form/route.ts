import { createPasswordService } from 'postern/services';
import { guard } from '@/lib/postern';

export const POST = guard.route.account()(async (request, { principal }) => {
  // @ts-expect-error An account is in no space.
  principal.space;
  const note = (await request.formData()).get('note');
  return Response.json({ note, services: typeof createPasswordService });
});
