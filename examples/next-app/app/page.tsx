import Link from 'next/link';
import { authenticate } from 'postern/next';
import { postern } from '@/lib/postern';
import { SignIn } from './sign-in';
import { SignUp } from './sign-up';

export default async function Home() {
  const auth = await authenticate(postern, { kind: 'account' });
  if (auth) {
    return (
      <section>
        <h1>Welcome back, {auth.principal.name}</h1>
        <Link href="/profile">See your profile</Link>
      </section>
    );
  }
  return (
    <>
      <SignIn />
      <SignUp />
    </>
  );
}
