import type { Child } from 'hono/jsx';
import type { PosternError } from '../../base/errors.js';
import { browserCsrfToken, CSRF_FIELD, sessionCsrfToken } from '../http/csrf-tokens.js';
import { wordingOf } from '../http/likely-causes.js';
import { returnAddressOf } from '../http/return-address.js';
import type { Element, Parent } from './element.js';
import { Notice } from './parts.js';
import { useView } from './view.js';

export function CsrfField(): Element {
  const { keys, who, visit } = useView();
  const token = who ? sessionCsrfToken(keys, who.session) : browserCsrfToken(keys, visit.browserToken);
  return <input type="hidden" name={CSRF_FIELD} value={token} />;
}

export function ReturnField(): Element | null {
  const returnTo = returnAddressOf(useView().visit);
  return returnTo === undefined ? null : <input type="hidden" name="rd" value={returnTo} />;
}

function FormError({ error }: { error: PosternError }): Element {
  const { t, path, visit } = useView();
  if (error.code === 'csrf_invalid') return <Notice tone="warning">{t('form.sendAgain')}</Notice>;
  if (error.code !== 'recent_sign_in_required') return <Notice tone="bad">{wordingOf(visit, error)}</Notice>;
  const signIn = (
    <a href={`${path('login')}?again=1`} target="_blank" rel="noopener">
      {t('form.signInElsewhere')}
    </a>
  );
  return (
    <Notice tone="warning" action={signIn}>
      {t('form.signInFirst')}
    </Notice>
  );
}

/** Posts to the page's own path unless told otherwise. The server does the checking, in the catalogue's words. */
export function Form({
  action,
  hasFile,
  children,
}: Parent & { action?: string; hasFile?: boolean }): Element {
  const { visit, error } = useView();
  return (
    <form
      method="post"
      action={action ?? visit.pathname}
      enctype={hasFile ? 'multipart/form-data' : undefined}
      class="form"
      novalidate
    >
      {error && error.field === undefined && <FormError error={error} />}
      <CsrfField />
      {children}
    </form>
  );
}

interface Named {
  name: string;
  label: string;
  hint?: Child;
}

/** The message for a field, and the attributes that tie it and the hint to the control. */
function useField({ name, hint }: Named) {
  const { error, visit } = useView();
  const id = `field-${name}`;
  const message = error?.field === name ? wordingOf(visit, error) : undefined;
  const describedBy = [hint && `${id}-hint`, message && `${id}-error`].filter(Boolean).join(' ');
  return {
    /** What was sent, when the form is being shown again. */
    typed: visit.isSafe ? undefined : visit.form,
    control: {
      id,
      name,
      'aria-invalid': message ? 'true' : undefined,
      'aria-describedby': describedBy || undefined,
    },
    isRefused: message !== undefined,
    hint: hint && (
      <p class="hint" id={`${id}-hint`}>
        {hint}
      </p>
    ),
    error: message && (
      <p class="error" id={`${id}-error`} role="alert">
        {message}
      </p>
    ),
  };
}

interface TextProps extends Named {
  type?: 'text' | 'email' | 'password' | 'color' | 'multiline';
  value?: string | null | undefined;
  autocomplete?: string;
  inputmode?: 'numeric' | 'url';
  optional?: boolean;
  /** Like a password, it is never sent back. */
  isSecret?: boolean;
  /** Letters that are no word, so a phone should not correct them. */
  isCode?: boolean;
  /** The field to start in, unless another was refused. */
  first?: boolean;
}

export function Field(props: TextProps): Element {
  const { name, label, type = 'text', autocomplete = 'off', inputmode, optional, first } = props;
  const { t, error: refusal } = useView();
  const { typed, control, isRefused, hint, error } = useField(props);
  // A password is never sent back.
  const value = type === 'password' || props.isSecret ? undefined : (typed?.text(name) ?? props.value ?? '');
  const shared = { ...control, required: !optional, autofocus: refusal?.field ? isRefused : first };
  const isProse =
    type === 'text' &&
    !props.isSecret &&
    !props.isCode &&
    inputmode === undefined &&
    !autocomplete.startsWith('username');
  return (
    <div class="field">
      <label for={control.id}>
        {label} {optional && <span class="quiet">{t('field.optional')}</span>}
      </label>
      {hint}
      {type === 'multiline' ? (
        <textarea {...shared} rows={4}>
          {value}
        </textarea>
      ) : (
        <input
          {...shared}
          {...(!isProse && { autocapitalize: 'none', spellcheck: false })}
          type={type}
          value={value}
          autocomplete={autocomplete}
          inputmode={inputmode}
        />
      )}
      {error}
    </div>
  );
}

export function FileField(props: Named & { optional?: boolean }): Element {
  const { control, isRefused, hint, error } = useField(props);
  return (
    <div class="field">
      <label for={control.id}>{props.label}</label>
      {hint}
      <input {...control} type="file" required={!props.optional} autofocus={isRefused} />
      {error}
    </div>
  );
}

export function NewPasswordField({ label, first }: { label?: string; first?: boolean }): Element {
  const { t, config } = useView();
  return (
    <Field
      name="password"
      type="password"
      label={label ?? t('field.newPassword')}
      hint={t('field.newPassword.hint', { min: config.passwords.minLength })}
      autocomplete="new-password"
      first={first}
    />
  );
}

/** Tells a password manager whose new password this is. */
export function UsernameHint({ value }: { value: string }): Element {
  return <input type="text" autocomplete="username" value={value} readonly hidden />;
}

export function Checkbox(props: Named & { checked?: boolean }): Element {
  const { typed, control, hint, error } = useField(props);
  return (
    <div class="field">
      <label class="choice">
        <input {...control} type="checkbox" checked={typed?.isTicked(props.name) ?? props.checked} />
        {props.label}
      </label>
      {hint}
      {error}
    </div>
  );
}

export function Checkboxes(
  props: Named & { options: string[]; chosen: string[]; labels?: Map<string, string>; isStacked?: boolean },
): Element {
  const { typed, control, hint, error } = useField(props);
  const chosen = typed?.list(props.name) ?? props.chosen;
  return (
    <fieldset class="field" aria-describedby={control['aria-describedby']}>
      <legend>{props.label}</legend>
      {hint}
      <div class={props.isStacked ? 'choices column' : 'choices'}>
        {props.options.map((option) => (
          <label class="choice">
            <input type="checkbox" name={props.name} value={option} checked={chosen.includes(option)} />
            {props.labels?.get(option) ?? option}
          </label>
        ))}
      </div>
      {error}
    </fieldset>
  );
}

export function Select(
  props: Named & { options: [value: string, label: string][]; value?: string | undefined },
): Element {
  const { typed, control, hint, error } = useField(props);
  const chosen = typed?.text(props.name) ?? props.value;
  return (
    <div class="field">
      <label for={control.id}>{props.label}</label>
      {hint}
      <select {...control}>
        {props.options.map(([value, label]) => (
          <option value={value} selected={value === chosen}>
            {label}
          </option>
        ))}
      </select>
      {error}
    </div>
  );
}
