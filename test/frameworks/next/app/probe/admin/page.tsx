import { guard } from '@/lib/postern';

export default async function Page() {
  const { principal } = await guard.admin();
  return <h1>The secret of {principal.groups.join()}</h1>;
}
