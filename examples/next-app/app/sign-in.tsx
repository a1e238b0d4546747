'use client';

import { useActionState } from 'react';
import { client } from '@/lib/client';

const returnTo = '/profile';

async function signIn(_before: unknown, form: FormData) {
  const [identifier, password] = [String(form.get('identifier')), String(form.get('password'))];
  const result = await client.signIn.password({ identifier, password, returnTo });
  if (result.ok) location.assign(returnTo);
  // A second step is taken on Postern's own page.
  else if ('url' in result) location.assign(result.url);
  else return { identifier, problem: result.message };
  return { identifier, problem: '' };
}

export function SignIn() {
  const [{ identifier, problem }, action, isPending] = useActionState(signIn, {
    identifier: '',
    problem: '',
  });
  return (
    <section>
      <h1>Sign in</h1>
      <form action={action}>
        <label>
          Email address or username
          <input name="identifier" autoComplete="username" defaultValue={identifier} required />
        </label>
        <label>
          Password
          <input name="password" type="password" autoComplete="current-password" required />
        </label>
        {problem && <p role="alert">{problem}</p>}
        <button type="submit" disabled={isPending}>
          Sign in
        </button>
      </form>
      <a href="/auth/login">Use a passkey, or get help signing in</a>
    </section>
  );
}
