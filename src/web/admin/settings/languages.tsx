import { LANGUAGE_TAGS, nameOfLanguage } from '../../../base/languages/list.js';
import type { Element } from '../../ui/element.js';
import { Checkboxes } from '../../ui/forms.js';
import { Badges, Fact, Facts, Stacked } from '../../ui/parts.js';
import { useView } from '../../ui/view.js';
import { SettingFact, type SettingsSection, UnlessLocked } from './section.js';

function useSetting() {
  const { t, wordings } = useView();
  const names = wordings.offered().map(nameOfLanguage);
  const shown = names.length > 0 ? <Badges names={names} /> : t('settings.languages.none');
  return { name: 'languages', label: t('settings.languages.offered'), shown };
}

function Summary(): Element {
  const { t, wordings } = useView();
  const setting = useSetting();
  return (
    <Facts>
      <SettingFact {...setting}>{setting.shown}</SettingFact>
      {wordings.offered().length > 0 && (
        <Fact label={t('settings.languages.usual')}>
          <Stacked note={t('settings.languages.usual.hint')}>{nameOfLanguage(wordings.usual())}</Stacked>
        </Fact>
      )}
    </Facts>
  );
}

function Inputs(): Element {
  const { t, wordings } = useView();
  const setting = useSetting();
  return (
    <UnlessLocked {...setting}>
      <Checkboxes
        {...setting}
        hint={t('settings.languages.hint')}
        options={LANGUAGE_TAGS}
        labels={new Map(LANGUAGE_TAGS.map((tag) => [tag, nameOfLanguage(tag)]))}
        chosen={[...wordings.offered()]}
        isStacked
      />
    </UnlessLocked>
  );
}

export const languages: SettingsSection = {
  slug: 'languages',
  title: 'settings.languages',
  lead: 'settings.languages.lead',
  names: ['languages'],
  Summary,
  fields: () => <Inputs />,
  read: (form) => ({ languages: form.list('languages') }),
};
