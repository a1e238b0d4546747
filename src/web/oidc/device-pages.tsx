import { labelOf } from '../../auth/core/people/people.js';
import type { DeviceRequest } from '../../auth/oidc/device/approvals.js';
import { withQuery } from '../../base/urls.js';
import { ButtonLink, Submit } from '../ui/buttons.js';
import type { Element } from '../ui/element.js';
import { Field, Form } from '../ui/forms.js';
import { CardPage } from '../ui/layout.js';
import { settingsHref } from '../ui/own-pages.js';
import { Notice, Stacked, Time } from '../ui/parts.js';
import { QrCode } from '../ui/qr-code.js';
import { useView } from '../ui/view.js';
import { AllowOrDeny, ScopeList } from './consents.js';
import { endpointsOf } from './endpoints.js';

/** For whoever has their passkey or their session on a phone, and not in this browser. */
function OnAPhone({ userCode, isOpen }: { userCode: string | undefined; isOpen: boolean }): Element {
  const { t, urls, config } = useView();
  const url = withQuery(urls.base + endpointsOf(config).code_verification, { user_code: userCode });
  return (
    <details class="on-a-phone" open={isOpen}>
      <summary>{t('device.phone')}</summary>
      <QrCode text={url} label={t('device.phone.qrCode')} />
    </details>
  );
}

export function UserCodePage({ userCode }: { userCode: string | undefined }): Element {
  const { t, who } = useView();
  return (
    <CardPage title={t('device.title')} lead={t(who ? 'device.lead' : 'device.lead.signedOut')}>
      <Form>
        <Field
          name="user_code"
          label={t('device.code')}
          hint={t('device.code.hint')}
          value={userCode}
          isCode
          first
        />
        <Submit label={t('action.continue')} />
      </Form>
      <OnAPhone userCode={userCode} isOpen />
    </CardPage>
  );
}

export function DeviceQuestionPage({
  request,
  switchHref,
}: {
  request: DeviceRequest;
  switchHref: string;
}): Element {
  const { t, who } = useView();
  const { userCode, scopes, address, askedAt } = request;
  const app = request.app.name;
  return (
    <CardPage
      title={t('device.ask.title', { app })}
      lead={t('device.ask.lead')}
      below={<a href={switchHref}>{t('refusal.otherAccount')}</a>}
    >
      <Form>
        <input type="hidden" name="user_code" value={userCode} />
        <p class="user-code">
          <Stacked
            note={
              <>
                {address ? t('device.askedFrom', { address }) : t('device.asked')} <Time at={askedAt} />
              </>
            }
          >
            <strong>{userCode}</strong>
          </Stacked>
        </p>
        <p>{t('consent.lead', { app, who: who ? labelOf(who.principal) : '' })}</p>
        <ScopeList scopes={scopes} />
        <Notice tone="warning">{t('device.ask.warning')}</Notice>
        <AllowOrDeny />
      </Form>
      <OnAPhone userCode={userCode} isOpen={false} />
    </CardPage>
  );
}

export function DeviceAnsweredPage({
  app,
  outcome,
}: {
  app: string;
  outcome: 'allowed' | 'denied';
}): Element {
  const { t, urls } = useView();
  return (
    <CardPage title={t(`device.${outcome}.title`, { app })} lead={t(`device.${outcome}.lead`)}>
      <div class="form">
        <ButtonLink href={settingsHref(urls)} label={t('account.title')} />
      </div>
    </CardPage>
  );
}
