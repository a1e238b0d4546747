import { actorOf } from '../../../auth/core/people/people.js';
import { shownValue } from '../../../auth/settings/listing.js';
import { valueAt } from '../../../base/config/origin.js';
import { STORABLE } from '../../../base/config/storable.js';
import { hasCode, PosternError } from '../../../base/errors.js';
import { accentRules } from '../../assets.js';
import { admin, type Guard, recent, type SignedIn } from '../../http/guards.js';
import { IMAGE_UPLOAD } from '../../http/images.js';
import { redirect, respond } from '../../http/responses.js';
import { form, page, type Route } from '../../http/routes.js';
import { withUpload } from '../../http/upload.js';
import type { Visit } from '../../http/visit.js';
import type { Site } from '../../site.js';
import { ButtonLink, Submit } from '../../ui/buttons.js';
import type { Element } from '../../ui/element.js';
import { Form } from '../../ui/forms.js';
import { Section } from '../../ui/layout.js';
import { Notice } from '../../ui/parts.js';
import { useView } from '../../ui/view.js';
import { ConsolePage } from '../console-page.js';
import { OpenedOn, refuseIfChanged } from '../stale-forms.js';
import { appearance } from './appearance.js';
import { languages } from './languages.js';
import { mail, testMailRoutes } from './mail.js';
import type { SettingsSection } from './section.js';
import { signUp } from './sign-up.js';
import { methods, twoStep } from './switches.js';

const SECTIONS = [appearance, mail, methods, signUp, twoStep, languages];

function Panel({
  section: { slug, title, lead, names, Summary, Action },
}: {
  section: SettingsSection;
}): Element {
  const { t, path, services } = useView();
  const change = names.some((name) => !services.settings.locks.has(name)) && (
    <ButtonLink
      href={`${path('admin')}/settings/${slug}`}
      look="small"
      label={t('action.change')}
      about={t(title)}
    />
  );
  return (
    <Section title={t(title)} lead={t(lead)} action={[Action && <Action />, change]}>
      <Summary />
    </Section>
  );
}

function SettingsPage(): Element {
  const { t, path, services } = useView();
  return (
    <ConsolePage
      title={t('settings.title')}
      lead={t('settings.lead')}
      actions={<ButtonLink href={`${path('admin')}/checks`} label={t('checks.run')} />}
    >
      {[...services.settings.problems()].map(([name, reason]) => (
        <Notice tone="warning">{t('settings.problem', { name, reason })}</Notice>
      ))}
      {SECTIONS.map((section) => (
        <Panel section={section} />
      ))}
    </ConsolePage>
  );
}

function sectionRoutes(site: Site, section: SettingsSection, guard: Guard<SignedIn>): Route[] {
  const { config, services, urls } = site;
  const { settings } = services;
  const { t } = site.wording;
  const parentHref = `${urls.path('admin')}/settings`;
  /** What the form is opened on. Its hash goes to the browser, so it holds no secret. */
  const current = (): unknown[] =>
    section.names.map((name) => {
      const value = valueAt(config, name.split('.'));
      return value === undefined ? null : shownValue(name, value);
    });

  async function onward(visit: Visit): Promise<Response> {
    // Requiring two-step sign-in may have ended this very session.
    if (!(await visit.session('account'))) return redirect(visit, urls.path('login'), 'twoStepRequired');
    if (section === mail && services.outbox.hasTransport)
      return redirect(visit, `${parentHref}/mail/test`, 'mailSaved');
    return redirect(visit, parentHref, 'saved');
  }

  return form(`${config.paths.admin}/settings/${section.slug}`, guard, {
    async show() {
      await settings.refresh();
      return (
        <ConsolePage title={t(section.title)} lead={t(section.lead)}>
          <div class="panel narrow padded">
            <Form hasFile={section.hasFile}>
              <OpenedOn thing={current()} />
              {await section.fields(site)}
              <div class="actions">
                <Submit label={t('action.save')} />
                <ButtonLink href={parentHref} label={t('action.cancel')} />
              </div>
            </Form>
          </div>
        </ConsolePage>
      );
    },
    async submit(visit, { principal }) {
      await settings.refresh();
      refuseIfChanged(visit, current());
      const changes = Object.entries(await section.read(visit.form, site)).filter(
        ([name]) => !settings.locks.has(name),
      );
      await settings
        .change(Object.fromEntries(changes), actorOf(principal, visit.requester))
        .catch((error: unknown) => {
          // An SMTP URL has no field of its own, so its refusal goes above the form.
          if (hasCode(error, 'setting_invalid') && error.field === 'mail.smtpUrl')
            throw new PosternError(error.code, { values: error.values });
          throw error;
        });
      return onward(visit);
    },
  });
}

export function settingsRoutes(site: Site): Route[] {
  const base = `${site.config.paths.admin}/settings`;
  return [
    page(base, admin, async () => {
      // A change that another worker has just saved leads here.
      await site.services.settings.refresh();
      return <SettingsPage />;
    }),
    // The preview gets its colours from the code that makes the real ones.
    page(`${base}/preview.css`, admin, ({ query }) => {
      const typed = query.text('accent');
      const isColour = STORABLE.get('brand.accent')?.schema.safeParse(typed).success;
      return respond(isColour ? accentRules(typed, '.preview') : '', 'text/css; charset=utf-8');
    }),
    ...SECTIONS.flatMap((section) =>
      section.hasFile
        ? withUpload(recent(admin), (guard) => sectionRoutes(site, section, guard), IMAGE_UPLOAD)
        : sectionRoutes(site, section, recent(admin)),
    ),
    ...testMailRoutes(site),
  ];
}
