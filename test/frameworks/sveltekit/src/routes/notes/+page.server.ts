import { type Actions, type Handle, redirect } from '@sveltejs/kit';
import { sequence } from '@sveltejs/kit/hooks';
import { guard } from '$lib/server/postern';
import { handle } from '../../hooks.server';

sequence(handle satisfies Handle);

export const actions: Actions = {
  open: () => redirect(303, '/about'),
  async guarded(event) {
    await event.request.formData();
    const { principal } = await guard.account(event);
    // @ts-expect-error An account is in no space.
    principal.space;
    redirect(303, '/notes');
  },
};
