import { valueAt } from '../../../base/config/origin.js';
import { STORABLE } from '../../../base/config/storable.js';
import { isMessageKey, type MessageKey } from '../../../base/messages/catalogue.js';
import type { Element } from '../../ui/element.js';
import { Checkbox } from '../../ui/forms.js';
import { Facts } from '../../ui/parts.js';
import { useView } from '../../ui/view.js';
import { SettingFact, type SettingsSection, UnlessLocked } from './section.js';

interface Switch {
  name: string;
  label: MessageKey;
  hint?: MessageKey;
}

function useSwitches(switches: Switch[]) {
  const { t, config } = useView();
  return switches.map(({ name, label, hint }) => {
    // A switch with no default is on until it is turned off.
    const checked = valueAt(config, name.split('.')) !== false;
    return {
      name,
      label: t(label),
      hint: hint && t(hint),
      checked,
      shown: t(checked ? 'settings.on' : 'settings.off'),
    };
  });
}

/** A section of nothing but tick boxes. */
function ofSwitches(switches: Switch[]): Omit<SettingsSection, 'slug' | 'title' | 'lead'> {
  const Inputs = (): Element => (
    <>
      {useSwitches(switches).map((one) => (
        <UnlessLocked {...one}>
          <Checkbox {...one} />
        </UnlessLocked>
      ))}
    </>
  );
  return {
    names: switches.map(({ name }) => name),
    Summary: () => (
      <Facts>
        {useSwitches(switches).map((one) => (
          <SettingFact {...one}>{one.shown}</SettingFact>
        ))}
      </Facts>
    ),
    fields: () => <Inputs />,
    read: (form) => Object.fromEntries(switches.map(({ name }) => [name, form.isTicked(name)])),
  };
}

/** A method is listed if the catalogue has `settings.method.<its switch>`. */
const METHOD_SWITCHES = [...STORABLE].flatMap(([name, { path }]) => {
  const label = `settings.method.${path[1]}`;
  return path[0] === 'methods' && isMessageKey(label) ? { name, label } : [];
});

export const methods: SettingsSection = {
  slug: 'methods',
  title: 'settings.methods',
  lead: 'settings.methods.lead',
  ...ofSwitches(METHOD_SWITCHES),
};

export const twoStep: SettingsSection = {
  slug: 'two-step',
  title: 'settings.twoStep',
  lead: 'settings.twoStep.lead',
  ...ofSwitches([
    {
      name: 'twoStep.requiredOfAdmins',
      label: 'settings.twoStep.admins',
      hint: 'settings.twoStep.admins.hint',
    },
    {
      name: 'twoStep.securityKeys',
      label: 'settings.twoStep.securityKeys',
      hint: 'settings.twoStep.securityKeys.hint',
    },
  ]),
};
