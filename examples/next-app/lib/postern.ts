import { lazyPostern } from 'postern';
import { guards } from 'postern/next';

const { PORT = '3000', PUBLIC_URL = `http://localhost:${PORT}`, DATA_DIR, SMTP_URL, MAIL_FROM } = process.env;

export const postern = lazyPostern({
  url: `${PUBLIC_URL}/auth`,
  dataDir: DATA_DIR ?? './data',
  trustedProxies: process.env.TRUSTED_PROXIES?.split(',') ?? [],
  // In development, every mailed link is also written to the log.
  env: process.env.NODE_ENV === 'development' ? 'development' : 'production',
  mail: { smtpUrl: SMTP_URL, from: MAIL_FROM },
  brand: { name: 'Clubhouse' },
  signUp: { mode: 'open' },
  landing: { account: '/profile' },
});

export const guard = guards(postern);
