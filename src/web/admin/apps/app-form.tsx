import type { AppAccess, AppSettings, ProxiedApp } from '../../../auth/apps/app.js';
import { formatPathRule, parsePathRule } from '../../../auth/apps/path-rules.js';
import { distinctGroups, sharesGroup } from '../../../base/group-names.js';
import { isLoopbackHost } from '../../../base/network.js';
import { everyPage } from '../../../base/paging.js';
import type { Fields } from '../../http/form.js';
import type { Services } from '../../services.js';
import type { Element, Parent } from '../../ui/element.js';
import { Checkbox, Checkboxes, Field, Select } from '../../ui/forms.js';
import { useView } from '../../ui/view.js';

/** Everyone whom an app's rules can name. */
export interface Candidates {
  groups: string[];
  spaces: { id: string; name: string }[];
  keys: { id: string; name: string }[];
}

export async function candidatesOf({ groups, spaces, apiKeys }: Services): Promise<Candidates> {
  return {
    groups: await groups.names(),
    spaces: await everyPage(spaces.list),
    keys: await everyPage(apiKeys.list),
  };
}

function Named({
  field,
  all,
  chosen = [],
}: {
  field: 'spaces' | 'keys';
  all: Candidates['keys'];
  chosen?: string[];
}): Element | null {
  const { t } = useView();
  if (all.length === 0) return null;
  const labels = new Map(all.map(({ id, name }) => [id, name]));
  return (
    <Checkboxes
      name={field}
      label={t(`apps.${field}`)}
      options={[...labels.keys()]}
      labels={labels}
      chosen={chosen}
    />
  );
}

export function AccessInputs({
  access,
  candidates,
}: {
  access?: AppAccess;
  candidates: Candidates;
}): Element {
  const { t } = useView();
  // A rule may name a group that has been removed, or is still to be made.
  const groups = distinctGroups([...candidates.groups, ...(access?.groups ?? [])]);
  const chosen = groups.filter((group) => sharesGroup([group], access?.groups ?? []));
  return (
    <>
      <Checkbox name="anyAccount" label={t('apps.anyAccount')} checked={access?.anyAccount ?? true} />
      <Checkboxes name="groups" label={t('apps.groups')} options={groups} chosen={chosen} />
      <Checkbox
        name="allowUnapproved"
        label={t('apps.allowUnapproved')}
        hint={t('apps.allowUnapproved.hint')}
        checked={access?.allowUnapproved ?? false}
      />
      <Named field="spaces" all={candidates.spaces} chosen={access?.spaces} />
      <Named field="keys" all={candidates.keys} chosen={access?.keys} />
    </>
  );
}

/** What a first app seldom needs. It opens when the form is refused, since the fault may be inside. */
export function MoreOptions({ isOpen, children }: Parent & { isOpen: boolean }): Element {
  const { t, error } = useView();
  return (
    <details open={isOpen || error !== undefined}>
      <summary>{t('apps.more')}</summary>
      <div class="form">{children}</div>
    </details>
  );
}

export function AppInputs({ app, candidates }: { app?: ProxiedApp; candidates: Candidates }): Element {
  const { t, config } = useView();
  const urlHint = t(isLoopbackHost(new URL(config.url).hostname) ? 'apps.url.hint.local' : 'apps.url.hint');
  const modes = (['required', 'optional'] as const).map((mode): [string, string] => [
    mode,
    t(`apps.mode.${mode}`),
  ]);
  const lines = (
    name: 'publicPaths' | 'pathRules' | 'onlyNetworks' | 'openNetworks',
    values?: string[],
  ): Element => (
    <Field
      name={name}
      type="multiline"
      label={t(`apps.${name}`)}
      hint={t(`apps.${name}.hint`)}
      value={values?.join('\n')}
      optional
    />
  );
  return (
    <>
      <Field name="name" label={t('field.name')} value={app?.name} first />
      <Field name="url" label={t('apps.url')} hint={urlHint} value={app?.url} inputmode="url" />
      <Field
        name="upstream"
        label={t('apps.upstream')}
        hint={t('apps.upstream.hint')}
        value={app?.upstream}
        inputmode="url"
        optional
      />
      <AccessInputs access={app} candidates={candidates} />
      <Select
        name="mode"
        label={t('apps.mode')}
        hint={t('apps.mode.hint')}
        options={modes}
        value={app?.mode}
      />
      {lines('publicPaths', app?.publicPaths)}
      <MoreOptions isOpen={app !== undefined}>
        {lines('pathRules', app?.pathRules.map(formatPathRule))}
        {lines('onlyNetworks', app?.onlyNetworks)}
        {lines('openNetworks', app?.openNetworks)}
        <Checkbox name="requiresTwoStep" label={t('apps.requiresTwoStep')} checked={app?.requiresTwoStep} />
        <Checkbox
          name="allowAppPasswords"
          label={t('apps.allowAppPasswords')}
          hint={t('apps.allowAppPasswords.hint')}
          checked={app?.allowAppPasswords}
        />
        <Checkbox
          name="acceptSignedTokens"
          label={t('apps.acceptSignedTokens')}
          checked={app?.acceptSignedTokens}
        />
        <Checkbox name="allowPreflight" label={t('apps.allowPreflight')} checked={app?.allowPreflight} />
      </MoreOptions>
    </>
  );
}

export function appSettingsIn(form: Fields): AppSettings {
  return {
    name: form.text('name'),
    url: form.text('url'),
    upstream: form.text('upstream'),
    mode: (form.text('mode') || 'required') as AppSettings['mode'],
    anyAccount: form.isTicked('anyAccount'),
    allowUnapproved: form.isTicked('allowUnapproved'),
    groups: form.list('groups'),
    spaces: form.list('spaces'),
    keys: form.list('keys'),
    publicPaths: form.text('publicPaths').split(/\s+/).filter(Boolean),
    allowPreflight: form.isTicked('allowPreflight'),
    acceptSignedTokens: form.isTicked('acceptSignedTokens'),
    pathRules: form
      .text('pathRules')
      .split(/[\r\n]+/)
      .filter((line) => line.trim())
      .map(parsePathRule),
    openNetworks: form.words('openNetworks'),
    onlyNetworks: form.words('onlyNetworks'),
    requiresTwoStep: form.isTicked('requiresTwoStep'),
    allowAppPasswords: form.isTicked('allowAppPasswords'),
  };
}
