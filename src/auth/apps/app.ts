/** Who may enter an app. */
export interface AppAccess {
  /** Every account, whatever its groups. */
  anyAccount: boolean;
  groups: string[];
  /** The ids of the spaces whose participants may. Slugs are taken too. */
  spaces: string[];
  /** The ids of the API keys that may. Names are taken too. */
  keys: string[];
}

/** What can be set on an app. */
export interface AppSettings extends AppAccess {
  name: string;
  /** Its origin, as people open it: "https://wiki.example.com". */
  url: string;
  /** Where the proxy finds the app. It is used only to write the proxy's configuration. */
  upstream: string;
  /** `optional` lets everyone through, and names those who are signed in and may enter. */
  mode: 'required' | 'optional';
  /** Open to anyone: "/health" exactly, or everything under "/static/*". */
  publicPaths: string[];
  /** Lets CORS preflights through, which never carry credentials. */
  allowPreflight: boolean;
  acceptSignedTokens: boolean;
}

/** Something that Postern protects. */
export interface App extends AppSettings {
  id: string;
  createdAt: number;
}

/** What an app is made from. With no groups and no spaces named, any account may enter. */
export interface NewApp extends Partial<AppSettings> {
  name: string;
  url: string;
}
