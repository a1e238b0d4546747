import { PRESETS } from '../../../auth/methods/provider/presets.js';
import {
  PRESET_NAMES,
  type Provider,
  type ProviderChanges,
  type ProviderPreset,
} from '../../../auth/methods/provider/provider.js';
import {
  formatGroupMapping,
  formatRequiredClaim,
  parseGroupMapping,
  parseRequiredClaim,
} from '../../../auth/methods/provider/settings.js';
import { MoreOptions } from '../../admin/apps/app-form.js';
import type { Fields } from '../../http/form.js';
import type { Element } from '../../ui/element.js';
import { Checkbox, Field, Select } from '../../ui/forms.js';
import { useView } from '../../ui/view.js';

export function ProviderInputs({ provider }: { provider?: Provider }): Element {
  const { t, urls } = useView();
  const worded = (
    name:
      | 'label'
      | 'issuer'
      | 'createAccounts'
      | 'domains'
      | 'requiredClaims'
      | 'groupsClaim'
      | 'groupMap'
      | 'scopes',
  ) => ({ name, label: t(`providers.${name}`), hint: t(`providers.${name}.hint`) });
  const callback = decodeURI(urls.absolute('providerCallback', { name: 'NAME' }));
  return (
    <>
      {!provider && (
        <Field
          name="name"
          label={t('field.name')}
          hint={t('providers.name.hint', { callback })}
          isCode
          first
        />
      )}
      {!provider && (
        <Select
          name="preset"
          label={t('providers.preset')}
          options={PRESET_NAMES.map((name) => [name, PRESETS[name].label ?? t('providers.preset.openid')])}
        />
      )}
      <Field {...worded('issuer')} value={provider?.issuer} inputmode="url" optional={!provider} />
      <Field name="clientId" label={t('clients.id')} value={provider?.clientId} isCode />
      {/* Not a password field, which a browser would fill with the administrator's own. */}
      <Field
        name="clientSecret"
        label={t('clients.secret')}
        hint={provider?.hasSecret && t('providers.secret.hint')}
        isSecret
        optional={provider?.hasSecret}
      />
      <Field {...worded('label')} value={provider?.label} optional={!provider} />
      <Checkbox {...worded('createAccounts')} checked={provider?.createAccounts} />
      <Field {...worded('domains')} value={provider?.domains.join(', ')} isCode optional />
      <MoreOptions isOpen={provider !== undefined}>
        <Field
          {...worded('requiredClaims')}
          type="multiline"
          value={provider?.requiredClaims.map(formatRequiredClaim).join('\n')}
          optional
        />
        <Field
          {...worded('groupMap')}
          type="multiline"
          value={provider?.groupMap.map(formatGroupMapping).join('\n')}
          optional
        />
        <Field {...worded('groupsClaim')} value={provider?.groupsClaim} isCode optional />
        <Field {...worded('scopes')} value={provider?.scopes.join(' ')} isCode optional />
      </MoreOptions>
    </>
  );
}

/** A text that is left empty stays as it is, or as the preset has it. */
export function providerChangesIn(form: Fields): ProviderChanges {
  const given = (name: string): string | undefined => form.text(name).trim() || undefined;
  const lines = (name: string): string[] =>
    form
      .text(name)
      .split('\n')
      .filter((line) => line.trim());
  return {
    preset: given('preset') as ProviderPreset | undefined,
    label: given('label'),
    issuer: given('issuer'),
    clientId: form.text('clientId'),
    clientSecret: given('clientSecret'),
    createAccounts: form.isTicked('createAccounts'),
    domains: form.words('domains'),
    requiredClaims: lines('requiredClaims').map(parseRequiredClaim),
    groupsClaim: given('groupsClaim'),
    groupMap: lines('groupMap').map(parseGroupMapping),
    scopes: form.words('scopes'),
  };
}
