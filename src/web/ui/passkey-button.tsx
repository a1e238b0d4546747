import type { PasskeyAnswer } from '../../auth/methods/passkey/ceremonies.js';
import type { Kind } from '../../auth/methods/passkey/queries.js';
import { arePasskeysOn, areSecurityKeysOn } from '../../auth/methods/passkey/switch.js';
import type { Visit } from '../http/visit.js';
import type { Look } from './buttons.js';
import type { Element } from './element.js';
import { useView } from './view.js';

const WORDS = {
  passkey: {
    get: 'passkey.signIn',
    create: 'passkey.create',
    unavailable: 'passkey.unavailable',
    cancelled: 'passkey.cancelled',
    exists: 'error.passkey_exists',
  },
  securityKey: {
    get: 'securityKeys.use',
    create: 'securityKeys.add',
    unavailable: 'securityKeys.unavailable',
    cancelled: 'securityKeys.cancelled',
    exists: 'error.security_key_exists',
  },
} as const;

interface ButtonProps {
  kind?: Kind;
  ceremony: 'create' | 'get';
  /** Where the form goes with the answer. The challenge comes from "options" under it. */
  action: string;
  look?: Look;
  /** With no other way on the page, it says why when it cannot work. */
  isOnlyWay?: boolean;
}

/** Goes inside a form, whose other fields are sent along. It stays hidden unless its script finds WebAuthn. */
export function PasskeyButton({
  kind = 'passkey',
  ceremony,
  action,
  look = 'plain',
  isOnlyWay,
}: ButtonProps): Element | null {
  const { t, config, assets, urls } = useView();
  if (!(kind === 'passkey' ? arePasskeysOn : areSecurityKeysOn)(config)) return null;
  const words = WORDS[kind];
  return (
    <>
      {isOnlyWay && (
        <p class="notice warning" data-passkey-unavailable>
          {t(words.unavailable)}
        </p>
      )}
      <div
        class="form"
        data-passkey={ceremony}
        data-action={action}
        data-cancelled={t(words.cancelled)}
        data-wrong-host={t('passkey.wrongHost', { url: urls.base })}
        data-exists={t(words.exists)}
        hidden
      >
        <button type={isOnlyWay ? 'submit' : 'button'} class={`button ${look}`}>
          {t(words[ceremony])}
        </button>
      </div>
      <script defer src={assets.passkeys.href} />
    </>
  );
}

export function passkeyAnswerOf({ form, browser }: Visit): PasskeyAnswer {
  return { flow: form.text('passkey_flow'), credential: form.text('passkey_credential'), browser };
}
