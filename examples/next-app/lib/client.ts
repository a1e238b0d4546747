import { createClient } from 'postern/client';
import { useSyncExternalStore } from 'react';

export const client = createClient({ url: '/auth' });

export const useSession = () =>
  useSyncExternalStore(client.subscribe, client.getSnapshot, client.getServerSnapshot);
