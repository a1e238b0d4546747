'use client';

import Link from 'next/link';
import { useState } from 'react';
import { client, useSession } from '@/lib/client';

export function Header() {
  const { status } = useSession();
  const [problem, setProblem] = useState('');

  async function signOut() {
    const result = await client.signOut();
    // A full load also empties the router's cache of this person's pages.
    if (result.ok) location.assign('/');
    else setProblem(result.message);
  }

  return (
    <header>
      <Link href="/">Clubhouse</Link>
      <nav>
        <Link href="/profile">Profile</Link>
        {status === 'signedIn' && (
          <button type="button" className="quiet" onClick={signOut}>
            Sign out
          </button>
        )}
      </nav>
      {problem && <p role="alert">{problem}</p>}
    </header>
  );
}
