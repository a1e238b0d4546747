'use client';

import { useActionState } from 'react';
import { client } from '@/lib/client';

async function signUp(_before: unknown, form: FormData) {
  const email = String(form.get('email'));
  const result = await client.signUp({ email, returnTo: '/profile' });
  return { email, problem: result.ok ? '' : result.message };
}

export function SignUp() {
  const [sent, action, isPending] = useActionState(signUp, null);
  return (
    <section>
      <h2>New here?</h2>
      {sent && !sent.problem ? (
        <p role="status">Open the link that we have mailed to {sent.email}.</p>
      ) : (
        <form action={action}>
          <label>
            Your email address
            <input name="email" type="email" autoComplete="email" defaultValue={sent?.email} required />
          </label>
          {sent && <p role="alert">{sent.problem}</p>}
          <button type="submit" className="quiet" disabled={isPending}>
            Sign up
          </button>
        </form>
      )}
    </section>
  );
}
