// Compiled by package.test.ts, as a host's browser code would be.
import { createClient } from 'postern/client';

const postern = createClient({ url: '/auth' });

export async function signIn(identifier: string, password: string): Promise<string> {
  const result = await postern.signIn.password({ identifier, password });
  // @ts-expect-error A result has to be checked first.
  result.principal;
  if (result.ok) return result.principal.name;
  // @ts-expect-error The server has no such code.
  if (result.code === 'wrong_password') return '';
  if (result.code === 'enrolment_required') location.assign(result.url);
  if (result.code === 'second_step_required') return result.factors.join();
  return result.code === 'wrong_credentials' ? '' : result.message;
}

postern.subscribe((state) => {
  document.title = state.status === 'signedIn' ? state.principal.name : '';
});

export const dropIn: typeof fetch = postern.fetch;
