import { parseDetail, SPACE_STATES } from '../../../auth/spaces/settings.js';
import type { Space, SpaceSettings, SpaceState } from '../../../auth/spaces/space.js';
import { parseCount } from '../../../base/text.js';
import type { Fields } from '../../http/form.js';
import type { Element } from '../../ui/element.js';
import { Checkbox, Field, Select } from '../../ui/forms.js';
import { useView } from '../../ui/view.js';

export function SpaceInputs({ space }: { space?: Space }): Element {
  const { t, config, wording } = useView();
  const { max, windowMs } = config.limits.registrationsPerClient;
  const details = space?.details.map(({ label, value }) => `${label}: ${value}`).join('\n');
  return (
    <>
      <Field name="name" label={t('field.name')} value={space?.name} first />
      {!space && <Field name="slug" label={t('spaces.slug')} hint={t('spaces.slug.hint')} inputmode="url" />}
      <Field
        name="description"
        type="multiline"
        label={t('spaces.description')}
        value={space?.description}
        optional
      />
      <Field
        name="details"
        type="multiline"
        label={t('spaces.details')}
        hint={t('spaces.details.hint')}
        value={details}
        optional
      />
      <Select
        name="state"
        label={t('spaces.state')}
        options={SPACE_STATES.map((state) => [state, t(`state.${state}`)])}
        value={space?.state}
      />
      <Field
        name="capacity"
        label={t('spaces.capacity')}
        value={space?.capacity?.toString()}
        inputmode="numeric"
        optional
      />
      <Field
        name="registrationLimit"
        label={t('spaces.registrationLimit')}
        hint={t('spaces.registrationLimit.hint', { max, window: wording.duration(windowMs) })}
        value={space?.registrationLimit?.toString()}
        inputmode="numeric"
        optional
      />
      <Field
        name="link"
        label={t('spaces.link')}
        hint={t('spaces.link.hint')}
        value={space?.link}
        inputmode="url"
        optional
      />
      <Checkbox
        name="isPrivate"
        label={t('spaces.private')}
        hint={t('spaces.private.hint')}
        checked={space?.isPrivate}
      />
    </>
  );
}

export function settingsIn(form: Fields): Partial<SpaceSettings> & { name: string } {
  const lines = form.text('details').split(/[\r\n]+/);
  return {
    name: form.text('name'),
    description: form.text('description'),
    details: lines.filter((line) => line.trim() !== '').map(parseDetail),
    state: (form.text('state') || undefined) as SpaceState | undefined,
    capacity: parseCount(form.text('capacity')),
    registrationLimit: parseCount(form.text('registrationLimit')),
    link: form.text('link'),
    isPrivate: form.isTicked('isPrivate'),
  };
}
