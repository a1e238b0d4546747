import type {
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
} from '@simplewebauthn/server';

type Preference = 'discouraged' | 'preferred' | 'required';
export type Descriptor = Pick<PasskeyCredential, 'id'> & Partial<Pick<PasskeyCredential, 'transports'>>;

/** The relying party. */
export interface PasskeyServiceOptions {
  /** The host that passkeys are bound to: "example.com". */
  rpId: string;
  rpName: string;
  /** Exactly where the pages are: "https://example.com". */
  origin: string;
  /** What is asked of the authenticator, and also what is checked. `preferred` unless set. */
  userVerification?: Preference;
  /** Whether the authenticator has to store the credential. `required` unless set, which older security keys cannot do. */
  residentKey?: Preference;
  /** How long a ceremony may take. 5 minutes unless set. */
  lifetimeMs?: number;
  clock?: () => number;
}

/** What to store of a passkey. Binary values are base64url. */
export interface PasskeyCredential {
  id: string;
  userId: string;
  publicKey: string;
  counter: number;
  transports: string[];
}

/** Plain JSON. Keep it on the server between the two halves of a ceremony, and use it once. */
export interface AuthenticationState {
  challenge: string;
  expiresAt: number;
  /** The only credentials that may answer, if the ceremony was begun with a list. */
  credentialIds?: string[];
}

/** The same, for a registration. */
export interface RegistrationState extends Omit<AuthenticationState, 'credentialIds'> {
  userId: string;
}

/** WebAuthn with no storage and no HTTP. A refusal is a PosternError. */
export interface PasskeyService {
  /** `user.id` is stored on the authenticator: at most 64 bytes, and nothing personal. */
  beginRegistration(input: {
    user: { id: string; name: string; displayName?: string };
    exclude?: Descriptor[];
    /** In place of the service's, for this registration. */
    residentKey?: Preference;
  }): Promise<{ options: PublicKeyCredentialCreationOptionsJSON; state: RegistrationState }>;
  /** `response` is the browser's credential as JSON, parsed. Refuse an `id` that is stored already. */
  completeRegistration(input: {
    state: RegistrationState;
    response: unknown;
  }): Promise<{ credential: PasskeyCredential; userVerified: boolean }>;
  /**
   * With no list it needs no username: the browser offers the passkeys that it has. With `credentials`, only those can
   * answer, and they need not be stored on the authenticator.
   */
  beginAuthentication(input?: Descriptor[] | { credentials?: Descriptor[] }): Promise<{
    options: PublicKeyCredentialRequestOptionsJSON;
    state: AuthenticationState;
  }>;
  /** `credential` is the stored one whose `id` is the response's. Store the new counter. */
  completeAuthentication(input: {
    state: AuthenticationState;
    response: unknown;
    credential: PasskeyCredential;
  }): Promise<{ counter: number; userVerified: boolean }>;
}
