import type { Translation } from '../translation.js';

/** German, addressing the reader as "Sie". Model-written: docs/languages.md says how to correct it. */
export const messages: Translation = {
  'language.label': 'Sprache',
  'page.title': '{title} · {site}',
  'page.titleWithError': 'Fehler: {title} · {site}',
  'action.cancel': 'Abbrechen',
  'action.save': 'Speichern',
  'action.edit': 'Bearbeiten',
  'action.change': 'Ändern',
  'action.copy': 'Kopieren',
  'action.copied': 'Kopiert',
  'action.signIn': 'Anmelden',
  'action.signOut': 'Abmelden',
  'action.backToSignIn': 'Zurück zur Anmeldung',
  'action.tryAgain': 'Erneut versuchen',
  'action.continue': 'Weiter',
  'form.signInFirst':
    'Noch ist nichts gespeichert: Dafür müssen Sie sich vor Kurzem angemeldet haben. Melden Sie sich erneut an und senden Sie das Formular dann von hier ab.',
  'form.signInElsewhere': 'In neuem Tab anmelden',
  'form.sendAgain':
    'Noch ist nichts gespeichert, da dieses Formular vor Ihrer letzten Anmeldung geöffnet wurde. Prüfen Sie es und senden Sie es noch einmal.',
  'field.email': 'E-Mail-Adresse',
  'field.username': 'Benutzername',
  'field.username.hint':
    'Apps erkennen das Konto an diesem Namen, etwa „sam“. Nach einer späteren Änderung sehen sie womöglich eine neue Person.',
  'field.givenName': 'Vorname',
  'field.givenName.hint': 'Manche Apps fragen Vor- und Nachnamen getrennt ab.',
  'field.familyName': 'Nachname',
  'field.name': 'Name',
  'field.password': 'Passwort',
  'field.newPassword': 'Neues Passwort',
  'field.newPassword.hint': 'Mindestens {min} Zeichen. Ein paar Wörter ohne Zusammenhang eignen sich gut.',
  'field.remember': 'Dieses Gerät merken',
  'field.optional': '(optional)',
  'field.website': 'Adresse der Website',
  'field.website.hint': 'Zum Beispiel example.com.',
  'email.verified': 'Bestätigt',
  'email.unverified': 'Unbestätigt',
  'value.none': 'Keine',
  'value.yes': 'Ja',
  'value.no': 'Nein',
  'value.qrCode': 'QR-Code des Links',
  'value.never': 'Nie',
  'list.search': 'Suchen',
  'list.noMatch': 'Keine Treffer. Versuchen Sie einen kürzeren Suchbegriff.',
  'list.clear': 'Alles anzeigen',
  'list.pages': 'Seiten',
  'list.page': 'Seite {page}',
  'list.previous': 'Zurück',
  'list.next': 'Weiter',
  'list.actions': 'Aktionen',
  'oneTimeLink.done': 'Fertig',
  'device.browserOnSystem': '{browser} unter {system}',
  'device.unknown': 'Unbekanntes Gerät',
  'method.link': 'Anmeldelink',
  'method.password': 'Passwort',
  'method.passkey': 'Passkey',
  'method.invite': 'Einladung',
  'method.reset': 'Passwort-Zurücksetzung',
  'method.setup': 'Einrichtungslink',
  'method.recovery': 'Einmallink',
  'method.indieauth': 'Website',
  'method.signUp': 'Registrierung',
  'method.provider': 'Anderer Anbieter',
  'method.ldap': 'Verzeichnispasswort',
  'ldap.password': 'Liegt mit Ihrem Namen und Ihrer E-Mail-Adresse im Verzeichnis Ihrer Organisation',
  'login.title': 'Anmelden',
  'login.again.title': 'Bestätigen Sie, dass Sie es sind',
  'login.again.lead':
    'Dafür müssen Sie sich vor Kurzem angemeldet haben. Melden Sie sich erneut an, danach geht es zurück.',
  'login.identifier': 'E-Mail-Adresse oder Benutzername',
  'login.forgot': 'Passwort vergessen?',
  'login.or': 'oder',
  'login.byLink': 'Anmeldelink per E-Mail senden',
  'login.forApp': 'Weiter zu {app}',
  'login.setupPending':
    'Es gibt noch keinen Administrator. Öffnen Sie den Einrichtungslink, den der Server beim Start ausgegeben hat.',
  'logout.title': 'Abmelden?',
  'logout.lead': 'Damit endet Ihre Sitzung auf diesem Gerät.',
  'done.signedOut': 'Sie haben sich abgemeldet.',
  'done.saved': 'Ihre Änderungen wurden gespeichert.',
  'done.twoStepRequired':
    'Für Administratoren ist die Anmeldung in zwei Schritten jetzt Pflicht. Melden Sie sich erneut an, um sie einzurichten.',
  'requestLink.title': 'Per E-Mail anmelden',
  'requestLink.lead': 'Wir senden Ihnen einen Link, der Sie ohne Passwort anmeldet.',
  'requestLink.lead.held':
    'Diese Website versendet keine E-Mails. Ein Administrator kann Ihnen einen Anmeldelink weitergeben.',
  'requestLink.submit': 'Link per E-Mail senden',
  'forgot.title': 'Passwort zurücksetzen',
  'forgot.lead': 'Wir senden Ihnen einen Link, mit dem Sie ein neues wählen.',
  'forgot.lead.held':
    'Diese Website versendet keine E-Mails. Ein Administrator kann Ihnen einen Link für ein neues Passwort weitergeben.',
  'forgot.submit': 'Link zum Zurücksetzen senden',
  'sent.title': 'Sehen Sie in Ihr Postfach',
  'sent.title.held': 'Bitten Sie einen Administrator um Ihren Link',
  'sent.lead':
    'Wenn wir diese Adresse kennen, ist ein Link unterwegs. Er funktioniert einmal und ist {lifetime} lang gültig.',
  'sent.lead.held':
    'Wenn wir diese Adresse kennen, wurde ein Link dafür erstellt. Er funktioniert einmal und ist {lifetime} lang gültig.',
  'sent.help':
    'Nach ein paar Minuten noch nichts da? Sehen Sie im Spam-Ordner nach und prüfen Sie die Adresse.',
  'sent.held':
    'Diese Website versendet keine E-Mails. Bitten Sie einen Administrator, Ihnen den Link weiterzugeben.',
  'sent.again': 'Neuen Link anfordern',
  'link.title': 'Bei {site} anmelden',
  'link.lead': 'Sie melden sich als {who} an.',
  'link.takeOver':
    'Dieser Link wurde in einem anderen Browser verwendet, vielleicht von einem E-Mail-Scanner. Wenn Sie sich hier anmelden, wird jener Browser abgemeldet, ebenso jeder andere, der sich seitdem angemeldet hat.',
  'link.takeOver.issued':
    'Auch Einladungen und Links, die Sie seitdem für andere erstellt haben, werden ungültig.',
  'link.renew': 'Neuen Link anfordern',
  'claim.account':
    'Diese E-Mail-Adresse ist noch nicht bestätigt, das Konto könnte also jemand anderes eingerichtet haben. Wenn Sie fortfahren, werden sein bisheriges Passwort, Passkeys, Websites, verknüpfte Anmeldungen, die Anmeldung in zwei Schritten und Sitzungen entfernt. Um sie zu behalten, melden Sie sich zuerst in diesem Browser damit an und öffnen Sie den Link dann erneut.',
  'claim.participant':
    'Diese E-Mail-Adresse ist noch nicht bestätigt, es könnte sich also jemand anderes damit registriert haben. Wenn Sie fortfahren, werden die Passkeys und Sitzungen dieser Registrierung entfernt. Um sie zu behalten, melden Sie sich zuerst mit einem Passkey an oder öffnen Sie den Link in einem Browser, in dem Sie angemeldet sind.',
  'claim.signInFirst': 'Erst anmelden und alles behalten',
  'reset.title': 'Neues Passwort wählen',
  'reset.lead':
    'Das gilt für {who}. Sie werden überall sonst abgemeldet, und Ihre unbenutzten Links werden ungültig.',
  'reset.submit': 'Speichern und anmelden',
  'setup.title': 'Willkommen bei {site}',
  'setup.lead': 'Legen Sie den ersten Administrator an. Alle anderen können Sie danach hinzufügen.',
  'setup.submit': 'Administrator anlegen',
  'setup.renew':
    'Solange es keinen Administrator gibt, gibt der Server bei jedem Start einen neuen Einrichtungslink aus.',
  'invite.title': 'Willkommen bei {site}',
  'invite.lead':
    'Sie sind zu einem Konto mit dem Benutzernamen {username} eingeladen. Wählen Sie, wie Sie sich anmelden möchten.',
  'invite.lead.email':
    'Sie sind zu einem Konto mit der Adresse {email} eingeladen. Wählen Sie, wie Sie sich anmelden möchten.',
  'invite.lead.shared':
    'Sie sind eingeladen, ein Konto zu erstellen. Geben Sie Ihre E-Mail-Adresse ein, und wir senden Ihnen einen Link zum Abschließen.',
  'invite.withPassword': 'Dieses Passwort verwenden',
  'invite.accept': 'Einladung annehmen',
  'invite.renew':
    'Bitten Sie die Person, die Sie eingeladen hat, um einen neuen Link. Wenn Sie die Einladung schon angenommen haben, melden Sie sich an.',
  'signUp.link': 'Neu hier? Konto erstellen',
  'signUp.haveAccount': 'Schon ein Konto? Anmelden',
  'signUp.title': 'Konto erstellen',
  'signUp.lead.open': 'Geben Sie Ihre E-Mail-Adresse ein, und wir senden Ihnen einen Link zum Abschließen.',
  'signUp.lead.approval':
    'Geben Sie Ihre E-Mail-Adresse ein, und wir senden Ihnen einen Link zum Abschließen. Danach muss ein Administrator Ihr Konto freigeben.',
  'signUp.lead.held':
    'Geben Sie Ihre E-Mail-Adresse ein. Diese Website versendet keine E-Mails. Ein Administrator muss Ihnen den Link weitergeben.',
  'signUp.submit': 'Link per E-Mail senden',
  'signUp.sent':
    'Eine E-Mail mit dem nächsten Schritt ist unterwegs. Sie haben {lifetime} Zeit, sie zu öffnen.',
  'signUp.sent.held':
    'Ihre Anfrage wurde vermerkt. Zum Abschließen brauchen Sie einen Link. Er funktioniert einmal und ist {lifetime} lang gültig.',
  'signUp.finish.title': 'Konto fertigstellen',
  'signUp.finish.lead': 'Ihr Konto erhält die Adresse {email}. Wählen Sie, wie Sie sich anmelden möchten.',
  'signUp.finish.submit': 'Mein Konto erstellen',
  'signUp.waiting':
    'Ihr Konto wurde erstellt. Sie können sich anmelden, sobald ein Administrator es freigegeben hat. Wir schreiben Ihnen dann.',
  'signUp.waiting.signIn': 'Zur Anmeldung',
  'account.title': 'Ihr Konto',
  'account.settings': 'Kontoeinstellungen',
  'account.apps': 'Ihre Apps',
  'account.apps.empty':
    'Ihnen steht noch keine App offen. Wenn Sie hier eine erwartet haben, fragen Sie einen Administrator.',
  'account.unapproved':
    'Manche Apps bleiben Ihnen womöglich verschlossen, bis ein Administrator Ihr Konto freigibt.',
  'account.console': 'Konsole',
  'account.profile': 'Profil',
  'account.groups': 'Gruppen',
  'account.security': 'Anmeldung',
  'account.password.set': 'Festgelegt',
  'account.password.unset': 'Nicht festgelegt',
  'account.password.add': 'Hinzufügen',
  'account.username.title': 'Benutzernamen wählen',
  'account.name.title': 'Namen ändern',
  'done.nameChanged': 'Ihr Name wurde geändert.',
  'account.email.title': 'E-Mail-Adresse ändern',
  'account.email.lead': 'Wir senden einen Link an die neue Adresse. Bis Sie ihn öffnen, ändert sich nichts.',
  'account.email.lead.held':
    'Diese Website versendet keine E-Mails. Ein Administrator kann Ihnen einen Link für die neue Adresse weitergeben. Bis Sie ihn öffnen, ändert sich nichts.',
  'account.email.new': 'Neue E-Mail-Adresse',
  'account.email.submit': 'Link senden',
  'done.emailRequested':
    'Öffnen Sie den Link, den wir an die neue Adresse gesendet haben, um die Änderung abzuschließen.',
  'done.emailRequested.held':
    'Diese Website versendet keine E-Mails. Bitten Sie einen Administrator um den Link, der die Änderung abschließt.',
  'confirmEmail.title': 'Adresse bestätigen',
  'confirmEmail.lead':
    'Ab jetzt melden Sie sich mit {email} an. Ihre anderen unbenutzten Links werden ungültig.',
  'confirmEmail.submit': 'Diese Adresse verwenden',
  'confirmEmail.renew': 'Im Konto neu beginnen',
  'done.emailChanged': 'Ihre E-Mail-Adresse wurde geändert.',
  'verifyEmail.title': 'E-Mail-Adresse bestätigen',
  'verifyEmail.lead': 'Damit bestätigen Sie, dass {email} Ihnen gehört.',
  'verifyEmail.submit': 'Diese Adresse bestätigen',
  'verifyEmail.needed':
    'Ihre E-Mail-Adresse ist nicht bestätigt, daher akzeptieren manche Apps sie womöglich nicht.',
  'verifyEmail.send': 'Bestätigungslink senden',
  'verifyEmail.send.lead':
    'Wir senden einen Link an {email}. Öffnen Sie ihn in diesem Browser, während Sie angemeldet sind.',
  'verifyEmail.send.lead.held':
    'Diese Website versendet keine E-Mails. Ein Administrator kann Ihnen einen Link für {email} weitergeben. Öffnen Sie ihn in diesem Browser, während Sie angemeldet sind.',
  'done.verificationSent':
    'Wir haben Ihnen einen Link gesendet. Öffnen Sie ihn in diesem Browser, während Sie angemeldet sind.',
  'done.verificationSent.held':
    'Diese Website versendet keine E-Mails. Bitten Sie einen Administrator um Ihren Link. Öffnen Sie ihn in diesem Browser, während Sie angemeldet sind.',
  'done.emailVerified': 'Ihre E-Mail-Adresse wurde bestätigt.',
  'account.password.title': 'Neues Passwort wählen',
  'account.password.lead':
    'Sie werden auf Ihren anderen Geräten abgemeldet, und Apps verlangen womöglich eine neue Anmeldung. Ihre unbenutzten Links und App-Passwörter werden ungültig.',
  'done.passwordChanged': 'Ihr Passwort wurde geändert, und Ihre anderen Sitzungen sind beendet.',
  'review.title': 'Prüfen Sie Ihre anderen Anmeldewege',
  'review.lead':
    'Damit kommt man weiterhin ohne Passwort in Ihr Konto. Entfernen Sie alles, was Sie nicht selbst hinzugefügt haben.',
  'review.empty': 'Kein Passkey und keine Website führt in Ihr Konto.',
  'sessions.own': 'Wo Sie angemeldet sind',
  'sessions.person': 'Person',
  'sessions.device': 'Gerät',
  'sessions.method': 'Angemeldet per',
  'sessions.active': 'Zuletzt aktiv',
  'sessions.current': 'Dieses Gerät',
  'sessions.revoke': 'Beenden',
  'sessions.revoke.title': 'Diese Sitzung beenden?',
  'sessions.revoke.lead':
    '{who} wird auf {device} sofort abgemeldet, auch aus den dort geöffneten Apps. Dort erstellte App-Passwörter werden ungültig. Eine nicht abgeschlossene Anmeldung oder Änderung der E-Mail-Adresse wird abgebrochen.',
  'sessions.revokeOthers': 'Überall sonst abmelden',
  'sessions.revokeOthers.title': 'Überall sonst abmelden?',
  'sessions.revokeOthers.lead':
    'Alle Sitzungen außer dieser enden sofort, und Apps verlangen womöglich eine neue Anmeldung. Ihre unbenutzten Links werden ungültig.',
  'account.issuedEnd':
    'Auch die Einladungen und Links, die Sie für andere erstellt haben, werden ungültig. Einladungen lassen sich neu ausstellen.',
  'done.sessionRevoked': 'Die Sitzung wurde beendet.',
  'done.sessionsRevoked': 'Die Sitzungen wurden beendet.',
  'newBrowser.title': 'Diese Sitzung beenden?',
  'newBrowser.lead':
    'Das Konto {who} wird auf {device} sofort abgemeldet, auch aus den dort geöffneten Apps.',
  'newBrowser.submit': 'Sitzung beenden',
  'newBrowser.gone.title': 'Überall abmelden?',
  'newBrowser.gone.lead':
    'Die Sitzung ist beendet, aber ihr Browser könnte sich seitdem erneut angemeldet haben. Hiermit wird {who} in allen anderen Browsern abgemeldet.',
  'newBrowser.gone.submit': 'Überall abmelden',
  'newBrowser.ended.title': 'Der Browser wurde abgemeldet',
  'newBrowser.ended.lead':
    'Wer ihn benutzt hat, kann sich womöglich erneut anmelden. Ändern Sie Ihr Passwort und entfernen Sie alle Anmeldewege, die Sie nicht hinzugefügt haben.',
  'ownAccount.title': 'Ihre Daten',
  'ownAccount.download': 'Daten herunterladen',
  'ownAccount.download.lead':
    'Sie erhalten eine JSON-Datei mit Profil, Gruppen, Anmeldewegen, Sitzungen und Aktivität bei {site}. Sie enthält kein Passwort und kein anderes Geheimnis.',
  'ownAccount.delete': 'Konto löschen',
  'ownAccount.delete.lead':
    'Das Konto {who} wird endgültig gelöscht, und Sie werden überall abgemeldet. Apps behalten, was sie über Sie gespeichert haben, und das Audit-Protokoll behält seine Einträge bis zu deren Ablauf.',
  'done.accountDeleted': 'Ihr Konto wurde gelöscht.',
  'passkey.signIn': 'Mit Passkey anmelden',
  'passkey.signIn.lead':
    'Entsperren Sie Ihr Gerät mit Fingerabdruck, Gesicht oder PIN, oder verwenden Sie einen Sicherheitsschlüssel.',
  'passkey.create': 'Passkey erstellen',
  'passkey.unavailable': 'Passkeys brauchen JavaScript und einen Browser, der sie unterstützt.',
  'passkey.wrongHost':
    'Passkeys funktionieren nur unter {url}. Öffnen Sie die Website dort. Wenn Sie sie betreiben und sie anderswo aufgerufen wird, ändern Sie POSTERN_URL.',
  'passkey.cancelled':
    'Es wurde kein Passkey verwendet, und nichts hat sich geändert. Versuchen Sie es erneut, wenn Sie so weit sind.',
  'passkeys.title': 'Passkeys',
  'passkeys.empty':
    'Fügen Sie einen Passkey hinzu, um sich mit Fingerabdruck, Gesicht oder Geräte-PIN anzumelden.',
  'passkeys.add': 'Passkey hinzufügen',
  'passkeys.add.lead':
    'Ihr Gerät bittet Sie um eine Bestätigung. Beim nächsten Mal meldet es Sie ohne Tippen an.',
  'passkeys.name.hint': 'Um ihn von Ihren anderen zu unterscheiden.',
  'passkeys.added': 'Hinzugefügt',
  'passkeys.lastUsed': 'Zuletzt verwendet',
  'passkeys.otherHost': 'Für {host} erstellt und daher hier nicht nutzbar',
  'passkeys.rename': 'Umbenennen',
  'passkeys.rename.title': 'Passkey umbenennen',
  'passkeys.delete': 'Entfernen',
  'passkeys.remove': 'Passkey entfernen',
  'passkeys.remove.lead':
    '„{passkey}“ meldet niemanden mehr an. Für den Fall eines Diebstahls wird das Konto auf anderen Geräten abgemeldet, seine unbenutzten Links werden ungültig, und Apps verlangen womöglich eine neue Anmeldung.',
  'passkeys.offer.title': 'Nächstes Mal schneller anmelden',
  'passkeys.offer.lead': 'Ein Passkey meldet Sie mit Fingerabdruck, Gesicht oder Displaysperre an.',
  'passkeys.offer': 'Passkey einrichten',
  'done.passkeyAdded': 'Ihr Passkey wurde hinzugefügt.',
  'done.passkeyRemoved': 'Der Passkey wurde entfernt.',
  'twoStep.title': 'Anmeldung in zwei Schritten',
  'twoStep.on': 'Ein',
  'twoStep.off': 'Aus',
  'twoStep.required': 'Pflicht',
  'twoStep.turnOn': 'Einschalten',
  'twoStep.turnOff': 'Ausschalten',
  'twoStep.turnOff.title': 'Anmeldung in zwei Schritten ausschalten?',
  'twoStep.turnOff.lead':
    'Sie werden nicht mehr nach einem Code gefragt, und Ihre Wiederherstellungscodes und unbenutzten Links werden ungültig. Sie werden auf Ihren anderen Geräten abgemeldet, und Apps verlangen womöglich eine neue Anmeldung.',
  'done.twoStepOff': 'Die Anmeldung in zwei Schritten ist ausgeschaltet.',
  'twoStep.enrol.title': 'Anmeldung in zwei Schritten einrichten',
  'twoStep.enrol.lead':
    'Scannen Sie dies mit einer Authenticator-App und geben Sie den angezeigten Code ein. Sie werden auf Ihren anderen Geräten abgemeldet, und Apps verlangen womöglich eine neue Anmeldung.',
  'twoStep.enrol.required':
    '{who} muss die Anmeldung in zwei Schritten verwenden. Scannen Sie dies mit einer Authenticator-App und geben Sie den angezeigten Code ein.',
  'twoStep.qrCode': 'QR-Code für Ihre Authenticator-App',
  'twoStep.seed': 'Oder geben Sie diesen Schlüssel in der App ein',
  'twoStep.code': 'Code',
  'twoStep.ask.title': 'Geben Sie Ihren Code ein',
  'twoStep.ask.lead':
    'Geben Sie die sechs Ziffern aus Ihrer Authenticator-App ein, um die Anmeldung als {who} abzuschließen.',
  'twoStep.useRecoveryCode': 'Wiederherstellungscode verwenden',
  'twoStep.recoveryCode': 'Wiederherstellungscode',
  'twoStep.recovery.lead':
    'Geben Sie einen Ihrer gespeicherten Codes ein, um die Anmeldung als {who} abzuschließen. Wenn Sie auch diese verloren haben, fragen Sie einen Administrator.',
  'recoveryCodes.title': 'Wiederherstellungscodes',
  'recoveryCodes.left': '{count} übrig',
  'recoveryCodes.save': 'Speichern Sie Ihre Wiederherstellungscodes',
  'recoveryCodes.save.lead':
    'Wenn Sie Ihr Telefon verlieren, ersetzt jeder davon einmal dessen Code. Sie werden nicht noch einmal angezeigt.',
  'recoveryCodes.saved': 'Ich habe sie gespeichert',
  'recoveryCodes.renew': 'Erneuern',
  'recoveryCodes.renew.title': 'Neue Wiederherstellungscodes erstellen?',
  'recoveryCodes.renew.lead': 'Ihre bisherigen Codes werden ungültig.',
  'twoStepsNeeded.title': '{app} verlangt die Anmeldung in zwei Schritten',
  'twoStepsNeeded.enrol':
    'Richten Sie eine Authenticator-App für Ihr Konto ein. Danach geht es weiter zu {app}.',
  'twoStepsNeeded.passkey':
    'Ihr Passkey zählt als zwei Schritte, jeder andere Weg in Ihr Konto aber nur als einer. Richten Sie einmalig eine Authenticator-App ein, um diese Wege zu schützen. Danach geht es weiter zu {app}, und Ihr Passkey braucht weiterhin keinen Code.',
  'twoStepsNeeded.setUp': 'Anmeldung in zwei Schritten einrichten',
  'twoStepsNeeded.signIn':
    'Melden Sie sich erneut an, mit Ihrem zweiten Schritt. Danach geht es weiter zu {app}.',
  'appPasswords.title': 'App-Passwörter',
  'appPasswords.empty':
    'Mit einem App-Passwort kommt ein Skript oder eine Handy-App in Ihrem Namen in eine App.',
  'appPasswords.add': 'App-Passwort erstellen',
  'appPasswords.add.lead': 'Es öffnet eine App in Ihrem Namen, ohne zweiten Schritt, bis es widerrufen wird.',
  'appPasswords.add.none':
    'Keine der Apps, die Sie öffnen dürfen, erlaubt App-Passwörter. Ein Administrator kann sie erlauben.',
  'appPasswords.app': 'App',
  'appPasswords.name.hint': 'Wo Sie es verwenden, etwa „Kalender auf meinem Handy“.',
  'appPasswords.created': 'Erstellt',
  'appPasswords.lastUsed': 'Zuletzt verwendet',
  'appPasswords.made': 'App-Passwort für {app}',
  'appPasswords.made.lead': 'Kopieren Sie das Passwort jetzt: Es wird nicht noch einmal angezeigt.',
  'appPasswords.server': 'Server',
  'appPasswords.revoke': 'App-Passwort widerrufen',
  'appPasswords.revoke.short': 'Widerrufen',
  'appPasswords.revoke.lead': 'Alles, was „{name}“ verwendet, verliert sofort den Zugriff auf {app}.',
  'done.appPasswordRevoked': 'Das App-Passwort wurde widerrufen.',
  'leaving.title': 'Weiterleitung zu {app}',
  'enter.title': 'Bei {app} anmelden',
  'enter.asAccount': 'Ich habe ein Konto',
  'enter.asGuest': 'Ich habe mich als Gast registriert',
  'enter.appHome': '{app} öffnen',
  'indieauth.title': 'Mit Ihrer Website anmelden',
  'indieauth.lead':
    'Wir leiten Sie weiter, damit Sie bestätigen, dass die Website Ihnen gehört. Danach kommen Sie hierher zurück.',
  'websites.title': 'Websites',
  'websites.empty': 'Verknüpfen Sie eine Website, die IndieAuth unterstützt, um sich damit anzumelden.',
  'websites.linked': 'Verknüpft',
  'websites.fromSetting': 'In den Einstellungen als Administrator genannt',
  'websites.link': 'Website verknüpfen',
  'websites.prove.lead':
    'Wir leiten Sie weiter, damit Sie bestätigen, dass die Website Ihnen gehört. Danach können Sie sich damit anmelden.',
  'websites.delete': 'Trennen',
  'websites.unlink': 'Website trennen',
  'websites.unlink.lead':
    '{me} meldet niemanden mehr an. Für den Fall, dass die Website in fremden Händen ist, wird das Konto auf anderen Geräten abgemeldet, seine unbenutzten Links werden ungültig, und Apps verlangen womöglich eine neue Anmeldung.',
  'done.websiteLinked': 'Die Website wurde verknüpft.',
  'done.websiteUnlinked': 'Die Website wurde getrennt.',
  'provider.title': 'Mit {provider} anmelden',
  'provider.lead': 'Wir leiten Sie zu {provider} weiter, danach kommen Sie hierher zurück.',
  'provider.continue': 'Weiter zu {provider}',
  'provider.prove': 'Zum Verknüpfen anmelden',
  'provider.why.email_unverified':
    'Ein neues Konto braucht eine E-Mail-Adresse, die {provider} bestätigt hat.',
  'provider.why.outside_domains':
    'Neue Konten gibt es nur für bestimmte E-Mail-Domains, und Ihre gehört nicht dazu.',
  'provider.why.address_in_use': 'Zu Ihrer E-Mail-Adresse gibt es hier schon ein Konto.',
  'provider.why.invite_open':
    'Sie wurden eingeladen. Nehmen Sie zuerst die Einladung an und verknüpfen Sie dann {provider} mit Ihrem Konto.',
  'identities.title': 'Verknüpfte Anmeldungen',
  'identities.empty': 'Verknüpfen Sie einen Anbieter, um sich damit anzumelden.',
  'identities.provider': 'Anbieter',
  'identities.lastUsed': 'Zuletzt verwendet',
  'identities.link': '{provider} verknüpfen',
  'identities.link.lead':
    'Wir leiten Sie zu {provider} weiter. Wer sich dort anmeldet, kann sich danach hier bei Ihrem Konto anmelden.',
  'identities.confirm.lead':
    '{identity} bei {provider} kann sich dann als {who} anmelden. Fahren Sie nur fort, wenn Sie sich gerade selbst bei {provider} angemeldet haben.',
  'identities.confirm.unverified': '{provider} hat für diese Person keine E-Mail-Adresse bestätigt.',
  'identities.unlink.short': 'Trennen',
  'identities.unlink': 'Anmeldung trennen',
  'identities.unlink.lead':
    '{identity} bei {provider} kann sich nicht mehr bei diesem Konto anmelden, und das Konto verliert die Gruppen, die von dort kamen. Das Konto wird auf anderen Geräten abgemeldet, und Apps verlangen womöglich eine neue Anmeldung.',
  'done.identityLinked': 'Die Anmeldung wurde verknüpft.',
  'done.identityUnlinked': 'Die Anmeldung wurde getrennt.',
  'openid.sent': 'Die gesendete Adresse',
  'openid.fixRedirect':
    'Wenn Sie diese Website betreiben und die Adresse stimmt, fügen Sie sie in der Konsole oder mit „postern client edit“ zu den Weiterleitungs-URIs der App hinzu. Sie muss genau übereinstimmen.',
  'openid.fixLogout':
    'Wenn Sie diese Website betreiben und die Adresse stimmt, fügen Sie sie in der Konsole oder mit „postern client edit“ zu den Abmelde-URIs der App hinzu. Sie muss genau übereinstimmen.',
  'openid.openSettings': 'Einstellungen der App öffnen',
  'openid.logout.lead':
    'Eine App möchte Sie abmelden. Damit endet Ihre Sitzung in diesem Browser, für alle Apps, die sie nutzen.',
  'openid.logout.anyway': 'Sie können sich hier trotzdem abmelden. Sie werden nicht zur App zurückgeleitet.',
  'openid.logout.stay': 'Angemeldet bleiben',
  'consent.title': 'Weiter zu {app}?',
  'consent.lead': 'Sie sind als {who} angemeldet. {app} möchte:',
  'consent.lasts': 'Wenn Sie das erlauben, gilt es, bis Sie es auf Ihrer Kontoseite widerrufen.',
  'consent.allow': 'Erlauben',
  'consent.deny': 'Nicht erlauben',
  'scope.openid': 'Ihr Konto wiedererkennen',
  'scope.profile': 'Ihren Namen, Benutzernamen und weitere Profilangaben sehen',
  'scope.email': 'Ihre E-Mail-Adresse sehen',
  'scope.groups': 'Ihre Gruppen sehen',
  'scope.offline_access': 'Diesen Zugriff nach Ihrer Abmeldung behalten',
  'consents.title': 'Was Sie erlaubt haben',
  'consents.app': 'App',
  'consents.since': 'Seit',
  'consents.withdraw': 'Widerrufen',
  'consents.withdraw.title': '{app} den Zugriff entziehen?',
  'consents.withdraw.lead':
    '{app} verliert den Zugriff auf allen Ihren Geräten, bis Sie sich dort erneut anmelden. Was die App schon erfahren hat, behält sie.',
  'done.consentWithdrawn': 'Der Zugriff wurde entzogen.',
  'device.title': 'Gerät verbinden',
  'device.lead': 'Geben Sie den Code ein, den Ihr Fernseher, Terminal oder anderes Gerät anzeigt.',
  'device.lead.signedOut':
    'Geben Sie den Code ein, den Ihr Fernseher, Terminal oder anderes Gerät anzeigt. Danach melden Sie sich an.',
  'device.code': 'Code',
  'device.code.hint': 'Acht Buchstaben. Großschreibung und Bindestrich spielen keine Rolle.',
  'device.phone': 'Oder auf dem Handy fortfahren',
  'device.phone.qrCode': 'QR-Code, der diese Seite öffnet',
  'device.ask.title': '{app} auf Ihrem Gerät verbinden?',
  'device.ask.lead': 'Prüfen Sie, ob das Gerät vor Ihnen diesen Code anzeigt.',
  'device.asked': 'Angefragt',
  'device.askedFrom': 'Angefragt von {address}',
  'device.ask.warning':
    'Wenn Ihnen jemand diesen Code oder Link geschickt hat, erlauben Sie es nicht. Sonst wäre das Gerät dieser Person in Ihrem Namen angemeldet.',
  'device.allowed.title': '{app} ist verbunden',
  'device.allowed.lead':
    'Kehren Sie zu Ihrem Gerät zurück, dort geht es gleich weiter. Den Zugriff können Sie auf Ihrer Kontoseite widerrufen.',
  'device.denied.title': '{app} wurde nicht verbunden',
  'device.denied.lead': 'Das Gerät wurde abgewiesen, und sein Code gilt nicht mehr.',
  'register.submit': 'Registrieren',
  'register.already': 'Schon registriert? Neuen Link anfordern',
  'register.otherAddress': 'Mit anderer Adresse registrieren',
  'register.email.hint': 'Hierhin geht Ihr Link. Ein Passwort gibt es nicht.',
  'registered.title': 'Sehen Sie in Ihr Postfach',
  'registered.title.held': 'Bitten Sie einen Administrator um Ihren Link',
  'registered.lead':
    'Wir haben Ihnen einen Link zu {space} gesendet. Er funktioniert einmal und ist {lifetime} lang gültig.',
  'registered.lead.held':
    'Ihr Link zu {space} wurde erstellt. Er funktioniert einmal und ist {lifetime} lang gültig.',
  'access.title': 'Link anfordern',
  'access.lead': 'Geben Sie die Adresse ein, mit der Sie sich für {space} registriert haben.',
  'access.anySpace.lead':
    'Geben Sie die Adresse ein, mit der Sie sich registriert haben. Sie erhalten einen Link für alles, woran Sie teilnehmen.',
  'access.submit': 'Link per E-Mail senden',
  'access.register': 'Noch nicht registriert?',
  'access.signIn': 'Bei {space} anmelden',
  'dashboard.lead': 'Sie nehmen als {who} teil.',
  'dashboard.open': '{space} öffnen',
  'dashboard.details': 'Details',
  'dashboard.answers': 'Ihre Antworten',
  'dashboard.answers.title': 'Antworten bearbeiten',
  'dashboard.otherSpaces': 'Außerdem nehmen Sie teil an',
  'dashboard.otherSpaces.lead':
    'Jedes hat einen eigenen Link. Wenn Sie ihn öffnen, werden Sie stattdessen dort angemeldet.',
  'dashboard.withdraw': 'Teilnahme absagen',
  'dashboard.withdraw.section': 'Sie nehmen nicht mehr teil?',
  'dashboard.withdraw.title': 'Teilnahme an {space} absagen?',
  'dashboard.withdraw.lead':
    'Sie geben Ihren Platz auf und werden überall abgemeldet. Ihre Passkeys dafür werden entfernt, und Ihre unbenutzten Links werden ungültig. Solange Plätze frei sind, können Sie sich erneut registrieren.',
  'done.withdrew': 'Sie haben Ihre Teilnahme abgesagt.',
  'mail.subject': '{subject} ({reference})',
  'mail.lifetime': 'Dieser Link funktioniert einmal und ist {lifetime} lang gültig.',
  'mail.fallback': 'Wenn die Schaltfläche nicht funktioniert, kopieren Sie diese Adresse in Ihren Browser:',
  'mail.footer': 'Gesendet von {site} am {time}. Referenz {reference}.',
  'mail.signIn.subject': 'Bei {site} anmelden',
  'mail.signIn.body': 'Hier ist Ihr Link, um sich als {email} anzumelden.',
  'mail.signIn.action': 'Anmelden',
  'mail.signIn.notYou':
    'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren. Geben Sie den Link an niemanden weiter.',
  'mail.reset.subject': 'Passwort für {site} zurücksetzen',
  'mail.reset.body': 'Hier ist Ihr Link, um ein neues Passwort für {email} zu wählen.',
  'mail.reset.action': 'Neues Passwort wählen',
  'mail.reset.notYou':
    'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren: Ihr Passwort bleibt, wie es ist.',
  'mail.confirmEmail.subject': 'Bestätigen Sie Ihre Adresse für {site}',
  'mail.confirmEmail.body': 'Bestätigen Sie, dass Sie sich ab jetzt mit {email} anmelden möchten.',
  'mail.confirmEmail.action': 'Diese Adresse bestätigen',
  'mail.confirmEmail.notYou':
    'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren: Es ändert sich nichts.',
  'mail.verifyEmail.subject': 'Bestätigen Sie Ihre E-Mail-Adresse für {site}',
  'mail.verifyEmail.body':
    'Bestätigen Sie, dass {email} Ihnen gehört. Öffnen Sie den Link in dem Browser, in dem Sie angemeldet sind.',
  'mail.verifyEmail.action': 'Diese Adresse bestätigen',
  'mail.verifyEmail.notYou':
    'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren: Vielleicht hat jemand anderes Ihre Adresse eingegeben, und sie bleibt unbestätigt.',
  'mail.passwordChanged.subject': 'Ihr Passwort für {site} wurde geändert',
  'mail.passwordChanged.body':
    'Das Passwort für {email} wurde soeben geändert, und andere Geräte wurden abgemeldet.',
  'mail.passwordChanged.notYou':
    'Wenn Sie das nicht waren, setzen Sie Ihr Passwort jetzt über die Anmeldeseite zurück und informieren Sie einen Administrator.',
  'mail.emailChanged.subject': 'Ihre E-Mail-Adresse bei {site} wurde geändert',
  'mail.emailChanged.body': 'Ihr Konto verwendet {email} nicht mehr.',
  'mail.emailChanged.notYou': 'Wenn Sie das nicht erwartet haben, informieren Sie jetzt einen Administrator.',
  'mail.welcome.subject': 'Willkommen bei {space}',
  'mail.welcome.body':
    'Sie sind als {email} für {space} registriert. Öffnen Sie Ihren Link, um Ihre Adresse zu bestätigen und Ihre Antworten zu sehen.',
  'mail.welcome.action': '{space} öffnen',
  'mail.welcome.notYou':
    'Wenn Sie das nicht angefordert haben, hat jemand anderes Ihre Adresse eingegeben. Sie können diese E-Mail ignorieren oder den Link öffnen und die Teilnahme absagen.',
  'mail.access.subject': 'Ihr Link zu {space}',
  'mail.access.body': 'Hier ist Ihr Link zu {space}, wo Sie als {email} registriert sind.',
  'mail.access.action': '{space} öffnen',
  'mail.access.notYou':
    'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren. Geben Sie den Link an niemanden weiter.',
  'mail.invite.subject': 'Sie sind zu {site} eingeladen',
  'mail.invite.body':
    'Ein Konto mit dem Benutzernamen {username} wartet auf Sie. Öffnen Sie den Link und wählen Sie, wie Sie sich anmelden.',
  'mail.invite.action': 'Einladung annehmen',
  'mail.invite.notYou':
    'Wenn Sie das nicht erwartet haben, können Sie diese E-Mail ignorieren: Es wird kein Konto erstellt.',
  'mail.emailInvite.subject': 'Sie sind zu {site} eingeladen',
  'mail.emailInvite.body':
    'Ein Konto für {email} wartet auf Sie. Öffnen Sie den Link und wählen Sie, wie Sie sich anmelden.',
  'mail.emailInvite.action': 'Einladung annehmen',
  'mail.emailInvite.notYou':
    'Wenn Sie das nicht erwartet haben, können Sie diese E-Mail ignorieren: Es wird kein Konto erstellt.',
  'mail.passkeyAdded.subject': 'Bei {site} wurde ein Passkey hinzugefügt',
  'mail.passkeyAdded.body': 'Ein neuer Passkey kann sich jetzt als {email} anmelden.',
  'mail.passkeyAdded.notYou':
    'Wenn Sie das nicht waren, melden Sie sich jetzt an, entfernen Sie ihn und informieren Sie einen Administrator.',
  'mail.websiteLinked.subject': 'Bei {site} wurde eine Website verknüpft',
  'mail.websiteLinked.body':
    'Eine Website kann sich jetzt als {email} anmelden. Welche, zeigt Ihre Kontoseite.',
  'mail.websiteLinked.notYou':
    'Wenn Sie das nicht erwartet haben, melden Sie sich jetzt an, trennen Sie die Verknüpfung und informieren Sie einen Administrator.',
  'mail.identityLinked.subject': 'Bei {site} wurde ein neuer Anmeldeweg verknüpft',
  'mail.identityLinked.body':
    'Jemand bei einem anderen Anbieter kann sich jetzt als {email} anmelden. Wer, zeigt Ihre Kontoseite.',
  'mail.identityLinked.notYou':
    'Wenn Sie das nicht waren, melden Sie sich jetzt an, trennen Sie die Verknüpfung und informieren Sie einen Administrator.',
  'mail.appPasswordMade.subject': 'Bei {site} wurde ein App-Passwort erstellt',
  'mail.appPasswordMade.body':
    'Ein neues App-Passwort kann jetzt eine App als {email} öffnen. Welche, zeigt Ihre Kontoseite.',
  'mail.appPasswordMade.notYou':
    'Wenn Sie das nicht waren, melden Sie sich jetzt an, widerrufen Sie es und informieren Sie einen Administrator.',
  'mail.twoStepOn.subject': 'Die Anmeldung in zwei Schritten ist für {site} eingeschaltet',
  'mail.twoStepOn.body':
    'Für die Anmeldung als {email} ist jetzt auch ein Code aus einer Authenticator-App nötig.',
  'mail.twoStepOn.notYou': 'Wenn Sie das nicht waren, informieren Sie jetzt einen Administrator.',
  'mail.twoStepOff.subject': 'Die Anmeldung in zwei Schritten wurde bei {site} entfernt',
  'mail.twoStepOff.body':
    'Die Authenticator-App und die Wiederherstellungscodes von {email} gelten nicht mehr.',
  'mail.twoStepOff.notYou': 'Wenn Sie das nicht erwartet haben, informieren Sie jetzt einen Administrator.',
  'mail.newBrowser.subject': 'Neue Anmeldung bei {site}',
  'mail.newBrowser.body':
    'Bei Ihrem Konto {email} hat sich soeben ein neuer Browser angemeldet: {device}, mit der IP-Adresse {address}.',
  'mail.newBrowser.action': 'Das war ich nicht',
  'mail.newBrowser.notYou':
    'Wenn Sie das waren, ist nichts zu tun. Wenn nicht, öffnen Sie den Link, um die Sitzung zu beenden, und ändern Sie dann Ihr Passwort.',
  'mail.managedPassword.subject': 'So melden Sie sich bei {site} an',
  'mail.managedPassword.body':
    'Jemand hat einen Link zu Ihrem Konto angefordert. Ihr Konto verwendet das Passwort aus dem Verzeichnis Ihrer Organisation, daher kann kein Link gesendet werden. Melden Sie sich mit diesem Passwort an. Wenn Sie es vergessen haben, wenden Sie sich an die Verwaltung des Verzeichnisses.',
  'mail.managedPassword.notYou': 'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren.',
  'mail.signUp.subject': 'Stellen Sie Ihr Konto bei {site} fertig',
  'mail.signUp.body':
    'Öffnen Sie den Link, um ein Konto für {email} zu erstellen und zu wählen, wie Sie sich anmelden.',
  'mail.signUp.action': 'Mein Konto erstellen',
  'mail.signUp.notYou':
    'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren: Es wird kein Konto erstellt.',
  'mail.signUpKnown.subject': 'Sie haben schon ein Konto bei {site}',
  'mail.signUpKnown.body':
    'Jemand wollte sich als {email} registrieren, doch dafür gibt es schon ein Konto. Melden Sie sich stattdessen dort an. Die Anmeldeseite hilft auch, wenn Sie vergessen haben, wie.',
  'mail.signUpKnown.action': 'Anmelden',
  'mail.signUpKnown.notYou':
    'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren: Es hat sich nichts geändert.',
  'mail.signUpWaiting.subject': 'Ihr Konto bei {site} wartet auf Freigabe',
  'mail.signUpWaiting.body':
    'Sie haben sich bereits als {email} registriert. Wir schreiben Ihnen, sobald ein Administrator das Konto freigegeben hat. Dann können Sie sich anmelden.',
  'mail.signUpWaiting.action': 'Zur Anmeldung',
  'mail.signUpWaiting.notYou':
    'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren: Es hat sich nichts geändert.',
  'mail.signUpInvited.subject': 'Sie haben eine Einladung zu {site}',
  'mail.signUpInvited.body':
    'Für {email} gibt es eine offene Einladung. Verwenden Sie den Link darin oder bitten Sie die Person, die Sie eingeladen hat, um einen neuen.',
  'mail.signUpInvited.notYou':
    'Wenn Sie das nicht angefordert haben, können Sie diese E-Mail ignorieren: Es hat sich nichts geändert.',
  'mail.approved.subject': 'Ihr Konto bei {site} wurde freigegeben',
  'mail.approved.body': 'Ein Administrator hat Ihr Konto freigegeben. Sie können sich als {email} anmelden.',
  'mail.approved.action': 'Anmelden',
  'mail.approved.notYou': 'Wenn Sie sich nicht registriert haben, informieren Sie einen Administrator.',
  'mail.accountDeleted.subject': 'Ihr Konto bei {site} wurde gelöscht',
  'mail.accountDeleted.body': 'Das Konto von {email} wurde über seine Kontoseite gelöscht.',
  'mail.accountDeleted.notYou': 'Wenn Sie das nicht waren, informieren Sie jetzt einen Administrator.',
  'refusal.title': 'Das hat nicht geklappt',
  'refusal.title.link_unknown': 'Dieser Link ist ungültig',
  'refusal.title.link_used': 'Dieser Link wurde schon verwendet',
  'refusal.title.link_expired': 'Dieser Link ist abgelaufen',
  'refusal.title.not_found': 'Seite nicht gefunden',
  'refusal.title.forbidden': 'Sie haben keinen Zugriff',
  'refusal.title.app_forbidden': 'Sie haben keinen Zugriff',
  'refusal.title.app_path_forbidden': 'Sie haben keinen Zugriff',
  'refusal.title.provider_not_allowed': 'Sie haben keinen Zugriff',
  'refusal.title.app_network_forbidden': 'Nicht aus diesem Netzwerk',
  'refusal.title.app_unknown': 'Unbekannte App',
  'refusal.title.client_unknown': 'Unbekannte App',
  'refusal.title.cookie_missing': 'Ihr Browser hat ein Cookie verworfen',
  'refusal.title.app_cookie_missing': 'Ihr Browser hat ein Cookie verworfen',
  'refusal.title.foreign_origin': 'Dieses Formular kam von einer anderen Adresse',
  'refusal.title.csrf_invalid': 'Diese Seite ist veraltet',
  'refusal.title.rate_limited': 'Zu viele Versuche',
  'refusal.title.storage_unavailable': 'Gleich wieder da',
  'refusal.title.already_set_up': 'Bereits eingerichtet',
  'refusal.title.space_not_found': 'Hier gibt es nichts zum Mitmachen',
  'refusal.title.already_registered': 'Sie sind schon registriert',
  'refusal.title.second_step_expired': 'Erneut anmelden',
  'refusal.title.approval_pending': 'Warten auf Freigabe',
  'refusal.title.indieauth_state_invalid': 'Diese Anmeldung gilt nicht mehr',
  'refusal.title.provider_state_invalid': 'Diese Anmeldung gilt nicht mehr',
  'refusal.title.indieauth_wrong_issuer': 'Der falsche Server hat geantwortet',
  'refusal.title.provider_wrong_issuer': 'Der falsche Server hat geantwortet',
  'refusal.title.indieauth_denied': 'Die Anmeldung wurde abgebrochen',
  'refusal.title.provider_denied': 'Die Anmeldung wurde abgebrochen',
  'refusal.title.indieauth_not_allowed': 'Diese Website hat keinen Zugriff',
  'refusal.title.indieauth_unconfirmed': 'Die Website wurde nicht bestätigt',
  'refusal.title.indieauth_provider_failed': 'Wir konnten Ihre Website nicht prüfen',
  'refusal.title.redirect_uri_unknown': 'Diese App ist nicht richtig eingerichtet',
  'refusal.title.provider_not_found': 'Unbekannter Anbieter',
  'refusal.title.provider_not_linked': 'Noch nicht verknüpft',
  'refusal.title.provider_failed': 'Der Anbieter funktioniert nicht',
  'refusal.sharedLimit':
    'Die Versuche anderer Besucher zählen womöglich als Ihre, weil diese Website ihrem Proxy nicht vertraut. Wenn Sie sie betreiben, setzen Sie POSTERN_TRUSTED_PROXIES.',
  'refusal.home': 'Weiter zu {site}',
  'refusal.otherAccount': 'Mit anderem Konto anmelden',
  'error.internal':
    'Bei uns ist etwas schiefgelaufen. Versuchen Sie es erneut. Wenn es wieder passiert, informieren Sie den Betreiber dieser Website.',
  'error.storage_unavailable':
    'Wir erreichen unsere Daten gerade nicht. Sie wurden nicht abgemeldet. Versuchen Sie es gleich noch einmal.',
  'error.busy': 'Gerade melden sich zu viele Personen an. Versuchen Sie es gleich noch einmal.',
  'error.old_system_unavailable':
    'Wir können Ihr Passwort gerade nicht prüfen. Es kann durchaus richtig sein. Versuchen Sie es gleich noch einmal.',
  'error.ldap_unavailable':
    'Wir erreichen das Verzeichnis, das Ihr Passwort prüft, gerade nicht. Versuchen Sie es gleich noch einmal.',
  'error.rate_limited': 'Zu viele Versuche. Warten Sie {wait} und versuchen Sie es dann erneut.',
  'error.bad_request':
    'Wir konnten diese Anfrage nicht lesen. Gehen Sie zurück, laden Sie die Seite neu und versuchen Sie es erneut.',
  'error.body_too_large':
    'Das ist mehr, als wir in einer Anfrage annehmen können. Gehen Sie zurück und kürzen Sie Ihre Eingabe.',
  'error.body_consumed':
    'Die umgebende App hat die Anfrage vor dem Anmeldedienst gelesen. Ihr Entwickler muss Postern vor jedem Body-Parser einbinden.',
  'error.not_found':
    'Unter dieser Adresse gibt es keine Seite. Wenn sie aus einer E-Mail stammt, prüfen Sie, ob der ganze Link kopiert wurde.',
  'error.method_not_allowed': 'Diese Adresse nimmt solche Anfragen nicht an.',
  'error.foreign_origin':
    'Das Formular wurde von einer anderen Adresse als {url} gesendet und daher abgelehnt. Öffnen Sie die Website unter dieser Adresse und versuchen Sie es erneut. Wenn Sie sie betreiben und sie anderswo aufgerufen wird, ändern Sie POSTERN_URL.',
  'error.cookie_missing':
    'Ihr Browser hat unser Cookie nicht zurückgesendet, doch die Anmeldung braucht es. Prüfen Sie, ob Cookies erlaubt sind und ob Sie die Website genau unter {url} geöffnet haben: Auf einem anderen Host oder mit http statt https verwerfen Browser das Cookie.',
  'error.csrf_invalid':
    'Die Seite wurde vor Ihrer letzten An- oder Abmeldung geöffnet, daher wurde nichts geändert. Laden Sie sie neu und versuchen Sie es erneut.',
  'error.sign_in_required': 'Melden Sie sich an, um fortzufahren.',
  'error.recent_sign_in_required': 'Melden Sie sich für diese Änderung erneut an.',
  'error.forbidden': 'Sie sind angemeldet, dürfen diese Seite aber nicht öffnen.',
  'error.wrong_credentials':
    'Diese Angaben passen zu keinem Konto. Prüfen Sie sie und versuchen Sie es erneut.',
  'error.method_off': 'Dieser Anmeldeweg ist hier ausgeschaltet.',
  'error.already_set_up': 'Diese Installation hat schon einen Administrator. Melden Sie sich stattdessen an.',
  'error.link_unknown':
    'Wir kennen diesen Link nicht. Prüfen Sie, ob er ganz kopiert wurde, oder fordern Sie einen neuen an.',
  'error.link_used': 'Jeder Link funktioniert einmal. Dieser wurde verwendet, ersetzt oder zurückgezogen.',
  'error.link_expired':
    'Zu Ihrer Sicherheit gelten Links nur kurze Zeit. Dieser ist zu alt oder wurde vorzeitig beendet.',
  'error.field_required': 'Füllen Sie dieses Feld aus.',
  'error.field_too_long': 'Verwenden Sie höchstens {max} Zeichen.',
  'error.password_too_long': 'Verwenden Sie höchstens {max} Zeichen.',
  'error.field_unprintable': 'Entfernen Sie Zeilenumbrüche und unsichtbare Zeichen.',
  'error.identifier_required': 'Geben Sie eine E-Mail-Adresse oder einen Benutzernamen ein.',
  'error.email_invalid': 'Geben Sie eine E-Mail-Adresse wie name@example.com ein.',
  'error.email_taken': 'Ein anderes Konto hat schon diese E-Mail-Adresse.',
  'error.email_unchanged': 'Das ist bereits Ihre Adresse. Geben Sie eine andere ein.',
  'error.username_invalid':
    'Verwenden Sie bis zu 64 Buchstaben, Ziffern, Punkte, Binde- und Unterstriche, beginnend mit einem Buchstaben oder einer Ziffer.',
  'error.username_taken': 'Dieser Benutzername ist vergeben. Wählen Sie einen anderen.',
  'error.name_taken': 'Dieser Name ist vergeben. Wählen Sie einen anderen.',
  'error.password_required': 'Geben Sie Ihr Passwort ein.',
  'error.password_too_short':
    'Verwenden Sie mindestens {min} Zeichen. Ein paar Wörter ohne Zusammenhang ergeben ein gutes Passwort.',
  'error.password_pattern':
    'Das folgt der Tastatur oder einer Reihe und ist daher leicht zu erraten. Versuchen Sie ein paar Wörter ohne Zusammenhang.',
  'error.password_repeats':
    'Das wiederholt sich und ist daher leicht zu erraten. Versuchen Sie ein paar Wörter ohne Zusammenhang.',
  'error.password_common':
    'Das ähnelt einem häufig verwendeten Passwort. Versuchen Sie ein paar Wörter ohne Zusammenhang.',
  'error.password_personal':
    'Das beruht auf Ihrem Namen, Ihrer Adresse oder dem Namen dieser Website. Versuchen Sie ein paar Wörter ohne Zusammenhang.',
  'error.password_guessable':
    'Das wäre leicht zu erraten. Fügen Sie ein oder zwei Wörter hinzu, je seltener, desto besser.',
  'error.account_not_found': 'Dieses Konto gibt es nicht. Es wurde vielleicht entfernt.',
  'error.account_disabled': 'Dieses Konto ist deaktiviert. Aktivieren Sie es zuerst.',
  'error.account_has_no_email':
    'Dieses Konto hat keine E-Mail-Adresse. Verwenden Sie stattdessen einen Einmallink.',
  'error.account_managed':
    'Passwort, Name und E-Mail-Adresse dieses Kontos stammen aus dem Verzeichnis Ihrer Organisation. Ändern Sie sie dort.',
  'error.last_administrator':
    'Dann gäbe es keinen Administrator mehr. Machen Sie zuerst jemand anderen zum Administrator.',
  'error.session_not_found': 'Diese Sitzung ist schon beendet.',
  'error.json_required': 'Senden Sie den Inhalt als application/json.',
  'error.json_invalid': 'Der Inhalt ist kein gültiges JSON.',
  'error.second_step_required':
    'Dieses Konto verwendet die Anmeldung in zwei Schritten. Senden Sie zum Abschließen den Code oder öffnen Sie {url}.',
  'error.enrolment_required':
    'Dieses Konto muss zuerst die Anmeldung in zwei Schritten einrichten. Öffnen Sie {url}.',
  'error.app_not_found': 'Diese App gibt es nicht. Sie wurde vielleicht entfernt.',
  'error.app_unknown':
    'Diese Adresse gehört zu keiner der hier geschützten Apps. Falls sie dazugehören soll, muss ein Administrator sie hinzufügen.',
  'error.app_forbidden':
    'Sie sind angemeldet, dürfen {app} aber nicht öffnen. Ein Administrator kann Ihnen Zugriff geben.',
  'error.app_path_forbidden':
    'Sie sind angemeldet, aber dieser Teil von {app} ist bestimmten Gruppen vorbehalten. Ein Administrator kann Ihnen Zugriff geben.',
  'error.app_network_forbidden':
    'Diese App lässt sich aus Ihrem Netzwerk nicht öffnen. Verbinden Sie sich mit ihrem Netzwerk oder VPN und versuchen Sie es erneut.',
  'error.app_needs_two_step':
    '{app} verlangt die Anmeldung in zwei Schritten. Öffnen Sie die App im Browser, um sie einzurichten, und versuchen Sie es erneut.',
  'error.app_passwords_off': 'Wählen Sie eine App, die Sie öffnen dürfen und die App-Passwörter erlaubt.',
  'error.app_passwords_full':
    'Sie haben die Höchstzahl an App-Passwörtern erreicht ({max}). Widerrufen Sie zuerst eines.',
  'error.app_password_not_found': 'Dieses App-Passwort gibt es nicht. Es wurde vielleicht widerrufen.',
  'error.app_cookie_missing':
    'Sie sind angemeldet, aber Ihr Browser hat das Cookie für {url} nicht behalten. Prüfen Sie, ob Cookies dort erlaubt sind. Wenn Sie die Website betreiben, prüfen Sie, ob ihr Proxy die Konfiguration aus „postern app config“ hat.',
  'error.space_not_found':
    'Unter dieser Adresse gibt es nichts zum Mitmachen. Fragen Sie bei der Person nach, die den Link geschickt hat.',
  'error.space_not_open':
    'Die Registrierung ist nicht geöffnet. Wenn Sie schon registriert sind, können Sie Ihren Link trotzdem anfordern.',
  'error.space_full':
    'Alle Plätze sind vergeben. Wenn Sie schon registriert sind, können Sie Ihren Link trotzdem anfordern.',
  'error.already_registered': 'Diese Adresse ist schon registriert. Wir können ihr einen neuen Link senden.',
  'error.participant_not_found':
    'Diese Teilnahme gibt es nicht. Sie wurde vielleicht abgesagt oder entfernt.',
  'error.participant_withdrawn': 'Diese Teilnahme wurde abgesagt.',
  'error.too_many': 'Davon kann es höchstens {max} geben.',
  'error.tick_required': 'Setzen Sie hier ein Häkchen, um fortzufahren.',
  'error.passkey_expired': 'Das hat zu lange gedauert oder wurde doppelt gesendet. Versuchen Sie es erneut.',
  'error.passkey_refused':
    'Wir konnten diesen Passkey nicht prüfen. Versuchen Sie es erneut oder wählen Sie einen anderen Weg.',
  'error.passkey_unknown':
    'Dieser Passkey meldet hier niemanden an. Er wurde vielleicht entfernt. Melden Sie sich auf anderem Weg an.',
  'error.passkey_counter':
    'Dieser Passkey wurde womöglich kopiert und daher abgelehnt. Melden Sie sich auf anderem Weg an und ersetzen Sie ihn.',
  'error.passkey_exists': 'Dieses Gerät hat Ihren Passkey schon.',
  'error.passkey_not_found': 'Diesen Passkey gibt es nicht. Er wurde vielleicht entfernt.',
  'error.last_way_in': 'Das ist Ihr einziger Anmeldeweg. Fügen Sie zuerst einen anderen hinzu.',
  'error.way_in_required':
    'Dieses Konto hätte keinen Anmeldeweg. Erstellen Sie einen Passkey oder bitten Sie um eine Einladung mit Ihrer E-Mail-Adresse.',
  'error.profile_url_invalid':
    'Geben Sie die Adresse einer Website ein, etwa example.com, ohne Port und ohne #.',
  'error.indieauth_no_server':
    'Diese Seite nennt keinen IndieAuth-Server. Prüfen Sie die Adresse oder fügen Sie der Seite einen „indieauth-metadata“-Link hinzu.',
  'error.indieauth_state_invalid':
    'Sie hat zu lange gedauert, wurde schon verwendet oder in einem anderen Browser begonnen. Beginnen Sie von vorn.',
  'error.indieauth_wrong_issuer':
    'Die Antwort kam nicht von dem Server, zu dem wir Sie geschickt haben, und wurde daher abgelehnt. Beginnen Sie von vorn.',
  'error.indieauth_denied': 'Die Anfrage wurde bei Ihrem Anbieter abgelehnt, und nichts hat sich geändert.',
  'error.indieauth_not_allowed':
    'Sie haben bewiesen, dass {me} Ihnen gehört, aber damit meldet sich hier niemand an. Falls das gehen soll, bitten Sie einen Administrator, genau diese Adresse zu verknüpfen.',
  'error.indieauth_unconfirmed':
    'Ihr Anbieter hat für {me} gebürgt, aber diese Website nennt ihn nicht als ihren Server.',
  'error.indieauth_provider_failed':
    'Die Website oder ihr Anmeldeanbieter war nicht erreichbar oder hat unbrauchbar geantwortet. Prüfen Sie die Adresse oder versuchen Sie es gleich noch einmal.',
  'error.website_taken': 'Diese Website ist mit einem anderen Konto verknüpft.',
  'error.website_not_found': 'Diese Website ist nicht mit diesem Konto verknüpft.',
  'error.website_from_setting': 'POSTERN_ADMIN_ME nennt diese Website. Ändern Sie zuerst diese Einstellung.',
  'error.code_wrong':
    'Dieser Code ist falsch oder wurde schon verwendet. Versuchen Sie den nächsten. Wenn keiner funktioniert, stellen Sie die Uhr Ihres Geräts auf automatisch oder bitten Sie den Betreiber, die des Servers zu prüfen.',
  'error.second_step_expired': 'Diese Anmeldung wartet nicht mehr auf einen Code. Beginnen Sie von vorn.',
  'error.two_step_enrolled': 'Die Anmeldung in zwei Schritten ist schon eingeschaltet.',
  'error.two_step_not_enrolled': 'Die Anmeldung in zwei Schritten ist für dieses Konto nicht eingeschaltet.',
  'error.two_step_required':
    'Ihr Konto muss die Anmeldung in zwei Schritten verwenden. Für den Umzug auf ein neues Telefon bitten Sie einen Administrator, sie zurückzusetzen.',
  'error.invite_outdated':
    'Was diese Einladung gewährt, hat sich seit ihrer Erstellung geändert. Bitten Sie um eine neue.',
  'error.invite_not_found':
    'Diese offene Einladung gibt es nicht. Sie wurde vielleicht angenommen oder widerrufen.',
  'error.invite_overtaken':
    'Seit Ihrer Einladung wurde ein Konto mit diesem Benutzernamen oder dieser Adresse erstellt. Melden Sie sich dort an oder bitten Sie um eine neue Einladung.',
  'error.invite_closed':
    'Ihre Einladung ist ausgeschöpft, abgelaufen oder wurde zurückgezogen. Bitten Sie die Person, die Sie eingeladen hat, um eine neue.',
  'error.approval_pending':
    'Ihr Konto wartet auf die Freigabe durch einen Administrator. Sie erhalten dann eine E-Mail.',
  'error.approval_required': 'Ein Administrator muss Ihr Konto zuerst freigeben.',
  'error.confirm_while_signed_in':
    'Öffnen Sie diesen Link in dem Browser, in dem Sie die Änderung angefordert haben, während Sie dort angemeldet sind. Wenn Sie sie nicht angefordert haben, ignorieren Sie die E-Mail.',
  'error.already_signed_up': 'Zu dieser Adresse gibt es jetzt ein Konto. Melden Sie sich dort an.',
  'error.domain_not_allowed': 'Hier können sich nur Adressen bei {domains} registrieren.',
  'error.already_invited':
    'Diese Adresse wurde eingeladen. Öffnen Sie den Link in der Einladung oder bitten Sie die Person, die Sie eingeladen hat, um einen neuen.',
  'error.user_code_malformed': 'Geben Sie die acht Buchstaben ein, die das Gerät anzeigt, etwa BCDF-GHJK.',
  'error.user_code_wrong':
    'Dieser Code ist falsch, abgelaufen oder schon verwendet. Prüfen Sie ihn oder beginnen Sie auf dem Gerät von vorn.',
  'error.client_unknown':
    'Die App, die Sie hierher geschickt hat, ist nicht registriert. Wenn Sie sie betreiben, vergleichen Sie ihre Client-ID mit „postern client list“.',
  'error.client_request_invalid':
    'Die App, die Sie hierher geschickt hat, hat eine unbrauchbare Anfrage gestellt. Kehren Sie zu ihr zurück und versuchen Sie es erneut. Wenn Sie sie betreiben, lautet der Grund: {reason}.',
  'error.client_request_too_long':
    'Die Anfrage der App ist zu lang, um sie während Ihrer Anmeldung aufzubewahren. Melden Sie sich zuerst an und öffnen Sie die App dann erneut.',
  'error.redirect_uri_unknown':
    '{app} wollte Sie an eine Adresse weiterleiten lassen, die nicht dafür registriert ist ({field}). Das haben wir nicht getan.',
  'error.provider_not_found': 'Diesen Anbieter gibt es hier nicht, oder er ist ausgeschaltet.',
  'error.provider_state_invalid':
    'Sie wurde schon verwendet, ist abgelaufen oder wurde in einem anderen Browser begonnen. Nichts hat sich geändert, beginnen Sie also von vorn.',
  'error.provider_wrong_issuer':
    'Die Antwort kam nicht von {provider} und wurde daher nicht verwendet. Beginnen Sie von vorn.',
  'error.provider_denied': 'Die Anfrage wurde bei {provider} abgelehnt, und nichts hat sich geändert.',
  'error.provider_not_allowed':
    '{provider} hat bestätigt, wer Sie sind, aber Sie dürfen sich hier nicht auf diesem Weg anmelden. Fragen Sie einen Administrator.',
  'error.provider_not_linked':
    '{provider} hat bestätigt, wer Sie sind, ist hier aber mit keinem Konto verknüpft. Wenn Sie eines haben, melden Sie sich einmal auf anderem Weg an, um beides zu verknüpfen. Andernfalls fragen Sie einen Administrator.',
  'error.provider_failed':
    '{provider} war nicht erreichbar oder hat unbrauchbar geantwortet. Versuchen Sie es gleich noch einmal oder melden Sie sich auf anderem Weg an.',
  'error.identity_taken': 'Diese Identität bei {provider} ist hier mit einem anderen Konto verknüpft.',
  'error.identity_not_found': 'Diese Identität ist nicht mit diesem Konto verknüpft.',
  'securityKeys.title': 'Sicherheitsschlüssel',
  'securityKeys.empty':
    'Fügen Sie einen Sicherheitsschlüssel hinzu, um ihn bei der Anmeldung statt eines Codes zu verwenden.',
  'securityKeys.needsTwoStep':
    'Schalten Sie zuerst die Anmeldung in zwei Schritten ein, um einen Sicherheitsschlüssel hinzuzufügen.',
  'securityKeys.off':
    'Sicherheitsschlüssel sind hier ausgeschaltet, daher funktionieren diese derzeit nicht.',
  'securityKeys.add': 'Sicherheitsschlüssel hinzufügen',
  'securityKeys.add.lead':
    'Stecken Sie Ihren Schlüssel ein oder halten Sie ihn ans Gerät, und berühren Sie ihn auf Aufforderung. Er ersetzt Ihren Code und meldet Sie nie allein an.',
  'securityKeys.use': 'Sicherheitsschlüssel oder Passkey verwenden',
  'securityKeys.unavailable':
    'Sicherheitsschlüssel brauchen JavaScript und einen Browser, der sie unterstützt.',
  'securityKeys.cancelled':
    'Es wurde kein Schlüssel verwendet, und nichts hat sich geändert. Versuchen Sie es erneut, wenn Sie so weit sind.',
  'securityKeys.rename.title': 'Sicherheitsschlüssel umbenennen',
  'securityKeys.remove': 'Sicherheitsschlüssel entfernen',
  'securityKeys.remove.lead':
    '„{key}“ ersetzt keinen Code mehr. Für den Fall eines Diebstahls wird das Konto auf anderen Geräten abgemeldet, seine unbenutzten Links werden ungültig, und Apps verlangen womöglich eine neue Anmeldung.',
  'securityKeys.goWithTwoStep': 'Auch Ihre Sicherheitsschlüssel werden entfernt.',
  'done.securityKeyAdded': 'Ihr Sicherheitsschlüssel wurde hinzugefügt.',
  'done.securityKeyRemoved': 'Der Sicherheitsschlüssel wurde entfernt.',
  'mail.securityKeyAdded.subject': 'Bei {site} wurde ein Sicherheitsschlüssel hinzugefügt',
  'mail.securityKeyAdded.body':
    'Ein neuer Sicherheitsschlüssel kann jetzt den Code für den zweiten Schritt von {email} ersetzen.',
  'mail.securityKeyAdded.notYou':
    'Wenn Sie das nicht waren, melden Sie sich jetzt an, entfernen Sie ihn und informieren Sie einen Administrator.',
  'error.security_key_refused':
    'Wir konnten diesen Schlüssel nicht annehmen. Versuchen Sie es erneut oder geben Sie einen Code ein.',
  'error.security_key_exists': 'Diesen Schlüssel haben Sie schon hinzugefügt.',
  'error.security_key_not_found': 'Diesen Sicherheitsschlüssel gibt es nicht. Er wurde vielleicht entfernt.',
  'error.username_not_plain':
    'Verwenden Sie bis zu 32 Zeichen: die Buchstaben a bis z, Ziffern, Punkte, Binde- und Unterstriche. Beginnen Sie mit einem Buchstaben oder einer Ziffer.',
  'factor.securityKey': 'Sicherheitsschlüssel',
};
