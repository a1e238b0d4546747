import type { Element } from './element.js';
import { Field } from './forms.js';
import { useView } from './view.js';

interface Props {
  optional?: boolean;
  /** Without one, a script suggests a username from the form's email address. */
  suggestion?: string;
}

/** For a form that makes an account. */
export function NewUsernameField({ optional = true, suggestion }: Props): Element {
  const { t } = useView();
  return (
    <div data-suggests-username={suggestion === undefined ? '' : undefined}>
      <Field
        name="username"
        label={t('field.username')}
        hint={t('field.username.hint')}
        value={suggestion}
        optional={optional}
        isCode
      />
    </div>
  );
}
