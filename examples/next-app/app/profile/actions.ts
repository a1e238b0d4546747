'use server';

import { refresh } from 'next/cache';
import { PosternError } from 'postern';
import { guard, postern } from '@/lib/postern';

/** Anyone can call an action, whichever page shows its form, so it has a guard of its own. */
export async function rename(_before: string, form: FormData): Promise<string> {
  const { principal } = await guard.account();
  try {
    const { accounts } = await postern();
    await accounts.update(principal.id, { name: String(form.get('name') ?? '') });
  } catch (error) {
    if (error instanceof PosternError) return error.message;
    throw error;
  }
  refresh();
  return '';
}
