'use client';

import { useActionState } from 'react';
import { rename } from './actions';

export function NameForm({ name }: { name: string }) {
  const [problem, action, isPending] = useActionState(rename, '');
  return (
    <form action={action}>
      <label>
        Your name
        <input name="name" autoComplete="name" defaultValue={name} required />
      </label>
      {problem && <p role="alert">{problem}</p>}
      <button type="submit" disabled={isPending}>
        Save
      </button>
    </form>
  );
}
