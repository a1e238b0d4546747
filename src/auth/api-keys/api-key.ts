/** What every key starts with, so that people and secret scanners know one when they see it. */
export const API_KEY_PREFIX = 'postern_key_';

/** A service's identity. The key itself is never stored. Times are milliseconds since 1970. */
export interface ApiKey {
  id: string;
  name: string;
  /** The first few characters of the key, to tell which one a service holds. */
  hint: string;
  permissions: string[];
  createdBy: string;
  createdAt: number;
  expiresAt: number | null;
  lastUsedAt: number | null;
}

/** What an API key is made from. */
export interface NewApiKey {
  name: string;
  permissions?: string[] | undefined;
  /** It never expires unless this is given. */
  expiresInDays?: number | null | undefined;
}
