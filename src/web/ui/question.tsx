import { ButtonLink, Submit } from './buttons.js';
import type { Element, Parent } from './element.js';
import { Form } from './forms.js';
import { CardPage } from './layout.js';
import { useView } from './view.js';

export interface Asking extends Parent {
  title: string;
  lead?: string;
  /** The button's words, when they are not the title. */
  submit?: string;
  isDestructive?: boolean;
  cancelHref: string;
}

/** A form's fields, if any, and the choice between going on and going back. */
export function QuestionForm({
  title,
  submit = title,
  isDestructive,
  cancelHref,
  children,
}: Asking): Element {
  const { t } = useView();
  return (
    <Form>
      {children}
      <div class="actions">
        <Submit label={submit} look={isDestructive ? 'danger' : 'primary'} />
        <ButtonLink href={cancelHref} label={t('action.cancel')} />
      </div>
    </Form>
  );
}

export function QuestionPage(props: Asking): Element {
  return (
    <CardPage title={props.title} lead={props.lead}>
      <QuestionForm {...props} />
    </CardPage>
  );
}
