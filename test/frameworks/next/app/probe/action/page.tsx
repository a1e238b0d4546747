import { redirect } from 'next/navigation';
import { guard } from '@/lib/postern';

async function act() {
  'use server';
  const { principal } = await guard.account();
  redirect(`/probe/action?by=${principal.id}`);
}

/** Anyone may see the form, and it is prerendered. */
export default function Page() {
  return (
    <form action={act}>
      <button type="submit">Act</button>
    </form>
  );
}
