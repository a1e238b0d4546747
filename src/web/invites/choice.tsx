import type { Choice, Names, Prospect } from '../../auth/invites/first-credential.js';
import { mayChooseUsername, suggestUsername } from '../../auth/invites/own-username.js';
import { arePasskeysOn } from '../../auth/methods/passkey/switch.js';
import { describeDevice } from '../../base/device.js';
import type { Visit } from '../http/visit.js';
import { Submit } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Field, Form, NewPasswordField, UsernameHint } from '../ui/forms.js';
import { PasskeyButton, passkeyAnswerOf } from '../ui/passkey-button.js';
import { NewUsernameField } from '../ui/username-field.js';
import { useView } from '../ui/view.js';

/** Names, and a passkey or a password, for an account that is about to be made. `submit` is for when both are off. */
export function ChoiceForm({ prospect, submit }: { prospect: Prospect; submit: string }): Element {
  const { t, config, visit } = useView();
  const { password } = config.methods;
  const passkey = arePasskeysOn(config);
  return (
    <Form>
      <Field name="name" label={t('field.name')} autocomplete="name" optional />
      {prospect.username === '' && mayChooseUsername(config) && (
        <NewUsernameField suggestion={suggestUsername(config, prospect.email ?? '')} />
      )}
      <PasskeyButton ceremony="create" action={visit.pathname} look="primary" isOnlyWay={!password} />
      {password && (
        <>
          {passkey && (
            <p class="divider" data-passkey-beside hidden>
              {t('login.or')}
            </p>
          )}
          <UsernameHint value={prospect.username || (prospect.email ?? '')} />
          <NewPasswordField label={t('field.password')} />
          <Submit look={passkey ? 'plain' : 'primary'} label={t('invite.withPassword')} />
        </>
      )}
      {!password && !passkey && <Submit label={submit} />}
    </Form>
  );
}

export function namesOf({ form }: Visit): Names {
  return { name: form.text('name'), username: form.text('username') };
}

export function choiceOf(visit: Visit): Choice {
  const { form, requester, site } = visit;
  const answer = passkeyAnswerOf(visit);
  // Nobody types this name, and it goes into the audit log, so it is not in the visitor's language.
  const passkey = answer.credential
    ? { name: describeDevice(requester.userAgent, site.wordings.forConsole()), answer }
    : undefined;
  return { ...namesOf(visit), password: form.text('password'), passkey };
}
