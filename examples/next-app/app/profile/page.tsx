import { guard } from '@/lib/postern';
import { NameForm } from './name-form';

export default async function Profile() {
  const { principal } = await guard.account();
  return (
    <section>
      <h1>Hello, {principal.name}</h1>
      <p>You are signed in as {principal.email ?? principal.username}.</p>
      <NameForm name={principal.name} />
      <a href="/auth/account/settings">Password, passkeys and sessions</a>
    </section>
  );
}
