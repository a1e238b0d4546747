import type { Translation } from '../translation.js';

/** French, addressing the reader as "vous". Model-written: docs/languages.md says how to correct it. */
export const messages: Translation = {
  'language.label': 'Langue',
  'page.title': '{title} · {site}',
  'page.titleWithError': 'Erreur : {title} · {site}',
  'action.cancel': 'Annuler',
  'action.save': 'Enregistrer',
  'action.edit': 'Modifier',
  'action.change': 'Modifier',
  'action.copy': 'Copier',
  'action.copied': 'Copié',
  'action.signIn': 'Se connecter',
  'action.signOut': 'Se déconnecter',
  'action.backToSignIn': 'Retour à la connexion',
  'action.tryAgain': 'Réessayer',
  'action.continue': 'Continuer',
  'form.signInFirst':
    'Rien n’est encore enregistré : une connexion récente est nécessaire. Reconnectez-vous, puis envoyez le formulaire depuis cette page.',
  'form.signInElsewhere': 'Se connecter dans un nouvel onglet',
  'form.sendAgain':
    'Rien n’est encore enregistré, car ce formulaire date d’avant votre dernière connexion. Vérifiez-le et envoyez-le à nouveau.',
  'field.email': 'Adresse e-mail',
  'field.username': 'Nom d’utilisateur',
  'field.username.hint':
    'Les applications reconnaissent le compte à ce nom, par exemple « sam ». S’il change plus tard, elles risquent d’y voir une autre personne.',
  'field.givenName': 'Prénom',
  'field.givenName.hint': 'Certaines applications demandent le prénom et le nom séparément.',
  'field.familyName': 'Nom de famille',
  'field.name': 'Nom',
  'field.password': 'Mot de passe',
  'field.newPassword': 'Nouveau mot de passe',
  'field.newPassword.hint': {
    one: 'Au moins {min} caractère. Quelques mots sans rapport entre eux font l’affaire.',
    other: 'Au moins {min} caractères. Quelques mots sans rapport entre eux font l’affaire.',
  },
  'field.remember': 'Se souvenir de cet appareil',
  'field.optional': '(facultatif)',
  'field.website': 'Adresse du site web',
  'field.website.hint': 'Par exemple example.com.',
  'email.verified': 'Vérifiée',
  'email.unverified': 'Non vérifiée',
  'value.none': 'Aucun',
  'value.yes': 'Oui',
  'value.no': 'Non',
  'value.qrCode': 'Code QR du lien',
  'value.never': 'Jamais',
  'list.search': 'Rechercher',
  'list.noMatch': 'Aucun résultat. Essayez une recherche plus courte.',
  'list.clear': 'Tout afficher',
  'list.pages': 'Pages',
  'list.page': 'Page {page}',
  'list.previous': 'Précédent',
  'list.next': 'Suivant',
  'list.actions': 'Actions',
  'oneTimeLink.done': 'Terminé',
  'device.browserOnSystem': '{browser} sur {system}',
  'device.unknown': 'Appareil inconnu',
  'method.link': 'Lien de connexion',
  'method.password': 'Mot de passe',
  'method.passkey': 'Clé d’accès',
  'method.invite': 'Invitation',
  'method.reset': 'Réinitialisation du mot de passe',
  'method.setup': 'Lien de configuration',
  'method.recovery': 'Lien à usage unique',
  'method.indieauth': 'Site web',
  'method.signUp': 'Inscription',
  'method.provider': 'Autre fournisseur',
  'method.ldap': 'Mot de passe de l’annuaire',
  'ldap.password': 'Conservé dans l’annuaire de votre organisation, avec votre nom et votre adresse e-mail',
  'login.title': 'Connexion',
  'login.again.title': 'Confirmez votre identité',
  'login.again.lead': 'Une connexion récente est nécessaire. Reconnectez-vous pour revenir là où vous étiez.',
  'login.identifier': 'Adresse e-mail ou nom d’utilisateur',
  'login.forgot': 'Mot de passe oublié ?',
  'login.or': 'ou',
  'login.byLink': 'Recevoir un lien de connexion',
  'login.forApp': 'Continuer vers {app}',
  'login.setupPending':
    'Il n’y a pas encore d’administrateur. Ouvrez le lien de configuration affiché par le serveur à son démarrage.',
  'logout.title': 'Se déconnecter ?',
  'logout.lead': 'Cela met fin à votre session sur cet appareil.',
  'done.signedOut': 'Votre session est fermée.',
  'done.saved': 'Vos modifications ont été enregistrées.',
  'done.twoStepRequired':
    'La validation en deux étapes est désormais obligatoire pour les administrateurs. Reconnectez-vous pour la configurer.',
  'requestLink.title': 'Connexion par e-mail',
  'requestLink.lead': 'Nous vous enverrons un lien pour vous connecter sans mot de passe.',
  'requestLink.lead.held':
    'Ce site n’envoie pas d’e-mails. Un administrateur peut vous transmettre un lien de connexion.',
  'requestLink.submit': 'Recevoir un lien',
  'forgot.title': 'Réinitialiser votre mot de passe',
  'forgot.lead': 'Nous vous enverrons un lien pour en choisir un nouveau.',
  'forgot.lead.held':
    'Ce site n’envoie pas d’e-mails. Un administrateur peut vous transmettre un lien pour choisir un nouveau mot de passe.',
  'forgot.submit': 'Recevoir un lien de réinitialisation',
  'sent.title': 'Consultez vos e-mails',
  'sent.title.held': 'Demandez votre lien à un administrateur',
  'sent.lead':
    'Si nous connaissons cette adresse, un lien est en route. Il fonctionne une seule fois, pendant {lifetime}.',
  'sent.lead.held':
    'Si nous connaissons cette adresse, un lien a été créé pour elle. Il fonctionne une seule fois, pendant {lifetime}.',
  'sent.help':
    'Rien après quelques minutes ? Regardez dans vos courriers indésirables et vérifiez l’adresse.',
  'sent.held': 'Ce site n’envoie pas d’e-mails. Demandez à un administrateur de vous transmettre votre lien.',
  'sent.again': 'Demander un autre lien',
  'link.title': 'Connexion à {site}',
  'link.lead': 'Vous vous connectez en tant que {who}.',
  'link.takeOver':
    'Ce lien a été utilisé dans un autre navigateur, peut-être par un analyseur d’e-mails. Si vous vous connectez ici, ce navigateur sera déconnecté, comme tous ceux qui se sont connectés depuis.',
  'link.takeOver.issued':
    'Les invitations et les liens que vous avez créés pour d’autres depuis cesseront aussi de fonctionner.',
  'link.renew': 'Obtenir un nouveau lien',
  'claim.account':
    'Cette adresse e-mail n’est pas encore vérifiée : quelqu’un d’autre a donc pu créer le compte. Si vous continuez, son mot de passe actuel, ses clés d’accès, sites web, connexions associées, sa validation en deux étapes et ses sessions seront supprimés. Pour les conserver, connectez-vous d’abord avec l’un d’eux dans ce navigateur, puis rouvrez ce lien.',
  'claim.participant':
    'Cette adresse e-mail n’est pas encore vérifiée : quelqu’un d’autre a donc pu s’inscrire avec cette adresse. Si vous continuez, les clés d’accès et les sessions de cette inscription seront supprimées. Pour les conserver, connectez-vous d’abord avec une clé d’accès, ou ouvrez ce lien dans un navigateur où votre session est ouverte.',
  'claim.signInFirst': 'Se connecter d’abord pour les conserver',
  'reset.title': 'Choisissez un nouveau mot de passe',
  'reset.lead':
    'Il concerne {who}. Vos autres sessions seront fermées et vos liens inutilisés cesseront de fonctionner.',
  'reset.submit': 'Enregistrer et se connecter',
  'setup.title': 'Bienvenue sur {site}',
  'setup.lead': 'Créez le premier administrateur. Vous pourrez ajouter les autres personnes ensuite.',
  'setup.submit': 'Créer l’administrateur',
  'setup.renew':
    'Tant qu’il n’y a pas d’administrateur, le serveur affiche un nouveau lien de configuration à chaque démarrage.',
  'invite.title': 'Bienvenue sur {site}',
  'invite.lead':
    'Un compte au nom d’utilisateur {username} vous est proposé. Choisissez comment vous vous connecterez.',
  'invite.lead.email':
    'Un compte à l’adresse {email} vous est proposé. Choisissez comment vous vous connecterez.',
  'invite.lead.shared':
    'Vous avez reçu une invitation à créer un compte. Saisissez votre adresse e-mail et nous vous enverrons un lien pour terminer.',
  'invite.withPassword': 'Utiliser ce mot de passe',
  'invite.accept': 'Accepter l’invitation',
  'invite.renew':
    'Demandez un nouveau lien à l’auteur de l’invitation. Si vous l’avez déjà acceptée, connectez-vous.',
  'signUp.link': 'Pas encore de compte ? Créez-en un',
  'signUp.haveAccount': 'Déjà un compte ? Connectez-vous',
  'signUp.title': 'Créer un compte',
  'signUp.lead.open': 'Saisissez votre adresse e-mail et nous vous enverrons un lien pour terminer.',
  'signUp.lead.approval':
    'Saisissez votre adresse e-mail et nous vous enverrons un lien pour terminer. Un administrateur devra ensuite approuver votre compte.',
  'signUp.lead.held':
    'Saisissez votre adresse e-mail. Ce site n’envoie pas d’e-mails. Un administrateur devra vous transmettre votre lien.',
  'signUp.submit': 'Recevoir un lien',
  'signUp.sent':
    'Un e-mail indiquant la prochaine étape est en route. Ouvrez-le dans un délai de {lifetime}.',
  'signUp.sent.held':
    'Votre demande a été enregistrée. Un lien vous permettra de terminer. Il fonctionne une seule fois, pendant {lifetime}.',
  'signUp.finish.title': 'Finalisez votre compte',
  'signUp.finish.lead': 'Votre compte aura l’adresse {email}. Choisissez comment vous vous connecterez.',
  'signUp.finish.submit': 'Créer mon compte',
  'signUp.waiting':
    'Votre compte a été créé. Vous pourrez vous connecter dès qu’un administrateur l’aura approuvé, et nous vous préviendrons par e-mail.',
  'signUp.waiting.signIn': 'Aller à la connexion',
  'account.title': 'Votre compte',
  'account.settings': 'Paramètres du compte',
  'account.apps': 'Vos applications',
  'account.apps.empty':
    'Aucune application ne vous est encore ouverte. Si vous en attendiez une, adressez-vous à un administrateur.',
  'account.unapproved':
    'Certaines applications peuvent vous rester fermées tant qu’un administrateur n’a pas approuvé votre compte.',
  'account.console': 'Console',
  'account.profile': 'Profil',
  'account.groups': 'Groupes',
  'account.security': 'Connexion',
  'account.password.set': 'Défini',
  'account.password.unset': 'Non défini',
  'account.password.add': 'Ajouter',
  'account.username.title': 'Choisir un nom d’utilisateur',
  'account.name.title': 'Modifier votre nom',
  'done.nameChanged': 'Votre nom a été modifié.',
  'account.email.title': 'Modifier votre adresse e-mail',
  'account.email.lead':
    'Nous enverrons un lien à la nouvelle adresse. Rien ne change tant que vous ne l’avez pas ouvert.',
  'account.email.lead.held':
    'Ce site n’envoie pas d’e-mails. Un administrateur peut vous transmettre un lien pour la nouvelle adresse. Rien ne change tant que vous ne l’avez pas ouvert.',
  'account.email.new': 'Nouvelle adresse e-mail',
  'account.email.submit': 'Envoyer le lien',
  'done.emailRequested': 'Ouvrez le lien envoyé à la nouvelle adresse pour terminer la modification.',
  'done.emailRequested.held':
    'Ce site n’envoie pas d’e-mails. Demandez à un administrateur le lien qui termine la modification.',
  'confirmEmail.title': 'Confirmez votre adresse',
  'confirmEmail.lead':
    'Vous vous connecterez désormais avec {email}. Vos autres liens inutilisés cesseront de fonctionner.',
  'confirmEmail.submit': 'Utiliser cette adresse',
  'confirmEmail.renew': 'Recommencer depuis votre compte',
  'done.emailChanged': 'Votre adresse e-mail a été modifiée.',
  'verifyEmail.title': 'Vérifiez votre adresse e-mail',
  'verifyEmail.lead': 'Cela confirme que {email} vous appartient.',
  'verifyEmail.submit': 'Vérifier cette adresse',
  'verifyEmail.needed':
    'Votre adresse e-mail n’est pas vérifiée : certaines applications risquent de la refuser.',
  'verifyEmail.send': 'Envoyer un lien de vérification',
  'verifyEmail.send.lead':
    'Nous enverrons un lien à {email}. Ouvrez-le dans ce navigateur, avec votre session ouverte.',
  'verifyEmail.send.lead.held':
    'Ce site n’envoie pas d’e-mails. Un administrateur peut vous transmettre un lien pour {email}. Ouvrez-le dans ce navigateur, avec votre session ouverte.',
  'done.verificationSent':
    'Nous vous avons envoyé un lien. Ouvrez-le dans ce navigateur, avec votre session ouverte.',
  'done.verificationSent.held':
    'Ce site n’envoie pas d’e-mails. Demandez votre lien à un administrateur. Ouvrez-le dans ce navigateur, avec votre session ouverte.',
  'done.emailVerified': 'Votre adresse e-mail a été vérifiée.',
  'account.password.title': 'Choisissez un nouveau mot de passe',
  'account.password.lead':
    'Vos autres appareils seront déconnectés, et des applications pourront vous demander de vous reconnecter. Vos liens inutilisés et vos mots de passe d’application cesseront de fonctionner.',
  'done.passwordChanged': 'Votre mot de passe a été modifié et vos autres sessions ont été fermées.',
  'review.title': 'Vérifiez vos autres moyens de connexion',
  'review.lead':
    'Ils donnent toujours accès à votre compte sans le mot de passe. Supprimez ceux que vous n’avez pas ajoutés vous-même.',
  'review.empty': 'Aucune clé d’accès ni aucun site web ne donne accès à votre compte.',
  'sessions.own': 'Vos sessions ouvertes',
  'sessions.person': 'Personne',
  'sessions.device': 'Appareil',
  'sessions.method': 'Connexion par',
  'sessions.active': 'Dernière activité',
  'sessions.current': 'Cet appareil',
  'sessions.revoke': 'Révoquer',
  'sessions.revoke.title': 'Révoquer cette session ?',
  'sessions.revoke.lead':
    'La session de {who} sur {device} sera fermée immédiatement, ainsi que dans les applications ouvertes depuis celle-ci. Les mots de passe d’application qui y ont été créés cesseront de fonctionner. Toute connexion ou modification d’adresse en cours sera annulée.',
  'sessions.revokeOthers': 'Fermer les autres sessions',
  'sessions.revokeOthers.title': 'Fermer les autres sessions ?',
  'sessions.revokeOthers.lead':
    'Toutes les sessions sauf celle-ci seront fermées immédiatement, et des applications pourront vous demander de vous reconnecter. Vos liens inutilisés cesseront de fonctionner.',
  'account.issuedEnd':
    'Les invitations et les liens que vous avez créés pour d’autres cesseront aussi de fonctionner. Les invitations peuvent être renouvelées.',
  'done.sessionRevoked': 'La session a été révoquée.',
  'done.sessionsRevoked': 'Les sessions ont été révoquées.',
  'newBrowser.title': 'Fermer cette session ?',
  'newBrowser.lead':
    'La session de {who} sur {device} sera fermée immédiatement, ainsi que dans les applications ouvertes depuis celle-ci.',
  'newBrowser.submit': 'Fermer la session',
  'newBrowser.gone.title': 'Fermer toutes les sessions ?',
  'newBrowser.gone.lead':
    'Cette session est terminée, mais son navigateur a pu se reconnecter depuis. Cela déconnecte {who} de tous les autres navigateurs.',
  'newBrowser.gone.submit': 'Fermer toutes les sessions',
  'newBrowser.ended.title': 'Ce navigateur a été déconnecté',
  'newBrowser.ended.lead':
    'La personne qui l’utilisait pourrait se reconnecter. Changez votre mot de passe et supprimez tout moyen de connexion que vous n’avez pas ajouté.',
  'ownAccount.title': 'Vos données',
  'ownAccount.download': 'Télécharger vos données',
  'ownAccount.download.lead':
    'Vous obtenez un fichier JSON avec votre profil, vos groupes, moyens de connexion, sessions et votre activité sur {site}. Il ne contient ni mot de passe ni autre secret.',
  'ownAccount.delete': 'Supprimer votre compte',
  'ownAccount.delete.lead':
    'Le compte {who} sera supprimé définitivement et toutes vos sessions seront fermées. Les applications gardent ce qu’elles ont enregistré sur vous, et le journal d’audit garde ses entrées jusqu’à leur expiration.',
  'done.accountDeleted': 'Votre compte a été supprimé.',
  'passkey.signIn': 'Se connecter avec une clé d’accès',
  'passkey.signIn.lead':
    'Utilisez l’empreinte, le visage ou le code PIN qui déverrouille votre appareil, ou une clé de sécurité.',
  'passkey.create': 'Créer une clé d’accès',
  'passkey.unavailable': 'Les clés d’accès nécessitent JavaScript et un navigateur compatible.',
  'passkey.wrongHost':
    'Les clés d’accès ne fonctionnent que sur {url}. Ouvrez le site à cette adresse. Si vous le gérez et qu’on y accède ailleurs, modifiez POSTERN_URL.',
  'passkey.cancelled': 'Aucune clé d’accès n’a été utilisée et rien n’a changé. Réessayez quand vous voulez.',
  'passkeys.title': 'Clés d’accès',
  'passkeys.empty':
    'Ajoutez une clé d’accès pour vous connecter avec votre empreinte, votre visage ou le code PIN de l’appareil.',
  'passkeys.add': 'Ajouter une clé d’accès',
  'passkeys.add.lead':
    'Votre appareil vous demandera de confirmer. La prochaine fois, il vous connectera sans rien saisir.',
  'passkeys.name.hint': 'Pour la distinguer des autres.',
  'passkeys.added': 'Ajoutée',
  'passkeys.lastUsed': 'Dernière utilisation',
  'passkeys.otherHost': 'Créée pour {host}, elle ne fonctionne donc pas ici',
  'passkeys.rename': 'Renommer',
  'passkeys.rename.title': 'Renommer cette clé d’accès',
  'passkeys.delete': 'Supprimer',
  'passkeys.remove': 'Supprimer la clé d’accès',
  'passkeys.remove.lead':
    '« {passkey} » ne connectera plus personne. Au cas où elle aurait été volée, le compte est déconnecté des autres appareils, ses liens inutilisés cessent de fonctionner et des applications pourront demander une nouvelle connexion.',
  'passkeys.offer.title': 'Connectez-vous plus vite la prochaine fois',
  'passkeys.offer.lead':
    'Une clé d’accès vous connecte avec votre empreinte, votre visage ou le verrouillage de l’écran.',
  'passkeys.offer': 'Configurer une clé d’accès',
  'done.passkeyAdded': 'Votre clé d’accès a été ajoutée.',
  'done.passkeyRemoved': 'La clé d’accès a été supprimée.',
  'twoStep.title': 'Validation en deux étapes',
  'twoStep.on': 'Activée',
  'twoStep.off': 'Désactivée',
  'twoStep.required': 'Obligatoire',
  'twoStep.turnOn': 'Activer',
  'twoStep.turnOff': 'Désactiver',
  'twoStep.turnOff.title': 'Désactiver la validation en deux étapes ?',
  'twoStep.turnOff.lead':
    'Aucun code ne vous sera plus demandé, et vos codes de récupération et liens inutilisés cesseront de fonctionner. Vos autres appareils seront déconnectés, et des applications pourront vous demander de vous reconnecter.',
  'done.twoStepOff': 'La validation en deux étapes est désactivée.',
  'twoStep.enrol.title': 'Configurer la validation en deux étapes',
  'twoStep.enrol.lead':
    'Scannez ceci avec une application d’authentification, puis saisissez le code affiché. Vos autres appareils seront déconnectés, et des applications pourront vous demander de vous reconnecter.',
  'twoStep.enrol.required':
    '{who} doit utiliser la validation en deux étapes. Scannez ceci avec une application d’authentification, puis saisissez le code affiché.',
  'twoStep.qrCode': 'Code QR pour votre application d’authentification',
  'twoStep.seed': 'Ou saisissez cette clé dans l’application',
  'twoStep.code': 'Code',
  'twoStep.ask.title': 'Saisissez votre code',
  'twoStep.ask.lead':
    'Pour terminer la connexion en tant que {who}, saisissez les six chiffres de votre application d’authentification.',
  'twoStep.useRecoveryCode': 'Utiliser un code de récupération',
  'twoStep.recoveryCode': 'Code de récupération',
  'twoStep.recovery.lead':
    'Pour terminer la connexion en tant que {who}, saisissez l’un des codes que vous avez conservés. Si vous les avez aussi perdus, adressez-vous à un administrateur.',
  'recoveryCodes.title': 'Codes de récupération',
  'recoveryCodes.left': {
    one: '{count} restant',
    other: '{count} restants',
  },
  'recoveryCodes.save': 'Conservez vos codes de récupération',
  'recoveryCodes.save.lead':
    'Si vous perdez votre téléphone, chacun remplace son code une fois. Ils ne seront plus affichés.',
  'recoveryCodes.saved': 'Je les ai conservés',
  'recoveryCodes.renew': 'Renouveler',
  'recoveryCodes.renew.title': 'Créer de nouveaux codes de récupération ?',
  'recoveryCodes.renew.lead': 'Vos codes actuels cesseront de fonctionner.',
  'twoStepsNeeded.title': '{app} exige la validation en deux étapes',
  'twoStepsNeeded.enrol':
    'Configurez une application d’authentification pour votre compte. Vous accéderez ensuite à {app}.',
  'twoStepsNeeded.passkey':
    'Votre clé d’accès compte pour deux étapes, mais les autres accès à votre compte n’en ont qu’une. Configurez une fois une application d’authentification pour les protéger. Vous accéderez ensuite à {app}, et votre clé d’accès restera utilisable sans code.',
  'twoStepsNeeded.setUp': 'Configurer la validation en deux étapes',
  'twoStepsNeeded.signIn': 'Reconnectez-vous, avec votre deuxième étape. Vous accéderez ensuite à {app}.',
  'appPasswords.title': 'Mots de passe d’application',
  'appPasswords.empty':
    'Un mot de passe d’application permet à un script ou à une appli mobile d’accéder à une application en votre nom.',
  'appPasswords.add': 'Créer un mot de passe d’application',
  'appPasswords.add.lead':
    'Il ouvre une application en votre nom, sans deuxième étape, jusqu’à sa révocation.',
  'appPasswords.add.none':
    'Aucune de vos applications n’autorise les mots de passe d’application. Un administrateur peut les autoriser.',
  'appPasswords.app': 'Application',
  'appPasswords.name.hint': 'Où vous l’utiliserez, par exemple « Agenda de mon téléphone ».',
  'appPasswords.created': 'Créé',
  'appPasswords.lastUsed': 'Dernière utilisation',
  'appPasswords.made': 'Mot de passe d’application pour {app}',
  'appPasswords.made.lead': 'Copiez le mot de passe maintenant : il ne sera plus affiché.',
  'appPasswords.server': 'Serveur',
  'appPasswords.revoke': 'Révoquer le mot de passe d’application',
  'appPasswords.revoke.short': 'Révoquer',
  'appPasswords.revoke.lead': 'Tout ce qui utilise « {name} » perdra immédiatement l’accès à {app}.',
  'done.appPasswordRevoked': 'Le mot de passe d’application a été révoqué.',
  'leaving.title': 'Redirection vers {app}',
  'enter.title': 'Connexion à {app}',
  'enter.asAccount': 'J’ai un compte',
  'enter.asGuest': 'J’ai une inscription d’invité',
  'enter.appHome': 'Ouvrir {app}',
  'indieauth.title': 'Se connecter avec votre site web',
  'indieauth.lead':
    'Nous allons vous rediriger pour confirmer que le site vous appartient, puis vous reviendrez ici.',
  'websites.title': 'Sites web',
  'websites.empty': 'Associez un site web compatible IndieAuth pour vous connecter avec.',
  'websites.linked': 'Associé',
  'websites.fromSetting': 'Désigné comme administrateur dans la configuration',
  'websites.link': 'Associer un site web',
  'websites.prove.lead':
    'Nous allons vous rediriger pour confirmer que le site vous appartient. Il pourra ensuite vous connecter.',
  'websites.delete': 'Dissocier',
  'websites.unlink': 'Dissocier le site web',
  'websites.unlink.lead':
    '{me} ne connectera plus personne. Au cas où ce site serait en d’autres mains, le compte est déconnecté des autres appareils, ses liens inutilisés cessent de fonctionner et des applications pourront demander une nouvelle connexion.',
  'done.websiteLinked': 'Le site web a été associé.',
  'done.websiteUnlinked': 'Le site web a été dissocié.',
  'provider.title': 'Se connecter avec {provider}',
  'provider.lead': 'Nous allons vous rediriger vers {provider}, puis vous reviendrez ici.',
  'provider.continue': 'Continuer vers {provider}',
  'provider.prove': 'Se connecter pour l’associer',
  'provider.why.email_unverified': 'Un nouveau compte nécessite une adresse e-mail vérifiée par {provider}.',
  'provider.why.outside_domains':
    'Les nouveaux comptes sont réservés à certains domaines de messagerie, et le vôtre n’en fait pas partie.',
  'provider.why.address_in_use': 'Votre adresse e-mail a déjà un compte ici.',
  'provider.why.invite_open':
    'Vous avez reçu une invitation. Acceptez-la d’abord, puis associez {provider} à votre compte.',
  'identities.title': 'Connexions associées',
  'identities.empty': 'Associez un fournisseur pour vous connecter avec.',
  'identities.provider': 'Fournisseur',
  'identities.lastUsed': 'Dernière utilisation',
  'identities.link': 'Associer {provider}',
  'identities.link.lead':
    'Nous allons vous rediriger vers {provider}. La personne qui s’y connecte pourra ensuite accéder à votre compte ici.',
  'identities.confirm.lead':
    '{identity} chez {provider} pourra se connecter en tant que {who}. Ne continuez que si vous venez vous-même de vous connecter chez {provider}.',
  'identities.confirm.unverified': '{provider} n’a vérifié aucune adresse e-mail pour cette personne.',
  'identities.unlink.short': 'Dissocier',
  'identities.unlink': 'Dissocier la connexion',
  'identities.unlink.lead':
    '{identity} chez {provider} ne pourra plus se connecter à ce compte, qui perdra les groupes qui en provenaient. Le compte est déconnecté des autres appareils, et des applications pourront demander une nouvelle connexion.',
  'done.identityLinked': 'La connexion a été associée.',
  'done.identityUnlinked': 'La connexion a été dissociée.',
  'openid.sent': 'L’adresse envoyée',
  'openid.fixRedirect':
    'Si vous gérez ce site et que l’adresse est correcte, ajoutez-la aux URI de redirection de l’application, dans la console ou avec « postern client edit ». Elle doit correspondre exactement.',
  'openid.fixLogout':
    'Si vous gérez ce site et que l’adresse est correcte, ajoutez-la aux URI de déconnexion de l’application, dans la console ou avec « postern client edit ». Elle doit correspondre exactement.',
  'openid.openSettings': 'Ouvrir ses paramètres',
  'openid.logout.lead':
    'Une application a demandé votre déconnexion. Cela ferme votre session dans ce navigateur, pour toutes les applications qui l’utilisent.',
  'openid.logout.anyway':
    'Vous pouvez tout de même vous déconnecter ici. Vous ne retournerez pas à l’application.',
  'openid.logout.stay': 'Garder ma session',
  'consent.title': 'Continuer vers {app} ?',
  'consent.lead': 'Votre session est ouverte en tant que {who}. {app} demande à :',
  'consent.lasts':
    'Si vous l’autorisez, cela vaut jusqu’à ce que vous le retiriez sur la page de votre compte.',
  'consent.allow': 'Autoriser',
  'consent.deny': 'Refuser',
  'scope.openid': 'Reconnaître votre compte',
  'scope.profile': 'Voir votre nom, votre nom d’utilisateur et d’autres informations de votre profil',
  'scope.email': 'Voir votre adresse e-mail',
  'scope.groups': 'Voir vos groupes',
  'scope.offline_access': 'Garder cet accès après votre déconnexion',
  'consents.title': 'Ce que vous avez autorisé',
  'consents.app': 'Application',
  'consents.since': 'Depuis',
  'consents.withdraw': 'Retirer',
  'consents.withdraw.title': 'Retirer l’accès de {app} ?',
  'consents.withdraw.lead':
    '{app} perdra son accès sur tous vos appareils jusqu’à ce que vous vous y reconnectiez. L’application garde ce qu’elle a déjà appris.',
  'done.consentWithdrawn': 'L’accès a été retiré.',
  'device.title': 'Connecter un appareil',
  'device.lead': 'Saisissez le code affiché par votre téléviseur, terminal ou autre appareil.',
  'device.lead.signedOut':
    'Saisissez le code affiché par votre téléviseur, terminal ou autre appareil. Vous vous connecterez ensuite.',
  'device.code': 'Code',
  'device.code.hint': 'Huit lettres. Les majuscules et le tiret n’ont pas d’importance.',
  'device.phone': 'Ou continuez sur votre téléphone',
  'device.phone.qrCode': 'Code QR qui ouvre cette page',
  'device.ask.title': 'Connecter {app} sur votre appareil ?',
  'device.ask.lead': 'Vérifiez que l’appareil devant vous affiche ce code.',
  'device.asked': 'Demandé',
  'device.askedFrom': 'Demandé depuis {address}',
  'device.ask.warning':
    'Si quelqu’un vous a envoyé ce code ou ce lien, refusez. Son appareil serait connecté en votre nom.',
  'device.allowed.title': 'Connexion de {app} réussie',
  'device.allowed.lead':
    'Retournez à votre appareil, qui va poursuivre dans un instant. Vous pouvez lui retirer l’accès sur la page de votre compte.',
  'device.denied.title': 'Connexion de {app} refusée',
  'device.denied.lead': 'L’appareil a été refusé et son code ne fonctionne plus.',
  'register.submit': 'S’inscrire',
  'register.already': 'Inscription déjà faite ? Obtenez un nouveau lien',
  'register.otherAddress': 'S’inscrire avec une autre adresse',
  'register.email.hint': 'Votre lien sera envoyé ici. Il n’y a pas de mot de passe.',
  'registered.title': 'Consultez vos e-mails',
  'registered.title.held': 'Demandez votre lien à un administrateur',
  'registered.lead':
    'Nous vous avons envoyé un lien vers {space}. Il fonctionne une seule fois, pendant {lifetime}.',
  'registered.lead.held':
    'Votre lien vers {space} a été créé. Il fonctionne une seule fois, pendant {lifetime}.',
  'access.title': 'Obtenez votre lien',
  'access.lead': 'Saisissez l’adresse utilisée pour votre inscription à {space}.',
  'access.anySpace.lead':
    'Saisissez l’adresse utilisée pour votre inscription. Vous recevrez un lien pour chacune de vos inscriptions.',
  'access.submit': 'Recevoir un lien',
  'access.register': 'Pas encore d’inscription ?',
  'access.signIn': 'Connexion à {space}',
  'dashboard.lead': 'Vous participez en tant que {who}.',
  'dashboard.open': 'Ouvrir {space}',
  'dashboard.details': 'Détails',
  'dashboard.answers': 'Vos réponses',
  'dashboard.answers.title': 'Modifier vos réponses',
  'dashboard.otherSpaces': 'Vous participez aussi à',
  'dashboard.otherSpaces.lead': 'Chacun a son propre lien. L’ouvrir vous y connecte à la place.',
  'dashboard.withdraw': 'Se désinscrire',
  'dashboard.withdraw.section': 'Vous ne participez plus ?',
  'dashboard.withdraw.title': 'Se désinscrire de {space} ?',
  'dashboard.withdraw.lead':
    'Vous renoncez à votre place et toutes vos sessions sont fermées. Vos clés d’accès associées sont supprimées et vos liens inutilisés cessent de fonctionner. Vous pourrez vous réinscrire tant qu’il reste de la place.',
  'done.withdrew': 'Votre désinscription est faite.',
  'mail.subject': '{subject} ({reference})',
  'mail.lifetime': 'Ce lien fonctionne une seule fois, pendant {lifetime}.',
  'mail.fallback': 'Si le bouton ne fonctionne pas, copiez cette adresse dans votre navigateur :',
  'mail.footer': 'Envoyé par {site} le {time}. Référence {reference}.',
  'mail.signIn.subject': 'Connexion à {site}',
  'mail.signIn.body': 'Voici votre lien pour vous connecter en tant que {email}.',
  'mail.signIn.action': 'Se connecter',
  'mail.signIn.notYou':
    'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail. Ne transmettez le lien à personne.',
  'mail.reset.subject': 'Réinitialisez votre mot de passe {site}',
  'mail.reset.body': 'Voici votre lien pour choisir un nouveau mot de passe pour {email}.',
  'mail.reset.action': 'Choisir un nouveau mot de passe',
  'mail.reset.notYou':
    'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail : votre mot de passe reste inchangé.',
  'mail.confirmEmail.subject': 'Confirmez votre adresse pour {site}',
  'mail.confirmEmail.body': 'Confirmez que vous souhaitez désormais vous connecter avec {email}.',
  'mail.confirmEmail.action': 'Confirmer cette adresse',
  'mail.confirmEmail.notYou': 'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail : rien ne change.',
  'mail.verifyEmail.subject': 'Vérifiez votre adresse e-mail pour {site}',
  'mail.verifyEmail.body':
    'Confirmez que {email} vous appartient. Ouvrez le lien dans le navigateur où votre session est ouverte.',
  'mail.verifyEmail.action': 'Vérifier cette adresse',
  'mail.verifyEmail.notYou':
    'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail : quelqu’un a peut-être saisi votre adresse, qui restera non vérifiée.',
  'mail.passwordChanged.subject': 'Votre mot de passe {site} a été modifié',
  'mail.passwordChanged.body':
    'Le mot de passe de {email} vient d’être modifié et les autres appareils ont été déconnectés.',
  'mail.passwordChanged.notYou':
    'Si ce n’était pas vous, réinitialisez tout de suite votre mot de passe depuis la page de connexion et prévenez un administrateur.',
  'mail.emailChanged.subject': 'Votre adresse e-mail sur {site} a été modifiée',
  'mail.emailChanged.body': 'Votre compte n’utilise plus {email}.',
  'mail.emailChanged.notYou': 'Si vous ne vous y attendiez pas, prévenez tout de suite un administrateur.',
  'mail.welcome.subject': 'Bienvenue à {space}',
  'mail.welcome.body':
    'Votre inscription à {space} est enregistrée sous {email}. Ouvrez votre lien pour confirmer votre adresse et voir vos réponses.',
  'mail.welcome.action': 'Ouvrir {space}',
  'mail.welcome.notYou':
    'Si vous n’avez rien demandé, quelqu’un d’autre a saisi votre adresse. Vous pouvez ignorer cet e-mail, ou ouvrir le lien et vous désinscrire.',
  'mail.access.subject': 'Votre lien vers {space}',
  'mail.access.body': 'Voici votre lien vers {space}, où votre inscription est enregistrée sous {email}.',
  'mail.access.action': 'Ouvrir {space}',
  'mail.access.notYou':
    'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail. Ne transmettez le lien à personne.',
  'mail.invite.subject': 'Invitation à rejoindre {site}',
  'mail.invite.body':
    'Un compte au nom d’utilisateur {username} vous attend. Ouvrez le lien pour choisir comment vous connecter.',
  'mail.invite.action': 'Accepter l’invitation',
  'mail.invite.notYou':
    'Si vous ne vous y attendiez pas, vous pouvez ignorer cet e-mail : aucun compte ne sera créé.',
  'mail.emailInvite.subject': 'Invitation à rejoindre {site}',
  'mail.emailInvite.body':
    'Un compte pour {email} vous attend. Ouvrez le lien pour choisir comment vous connecter.',
  'mail.emailInvite.action': 'Accepter l’invitation',
  'mail.emailInvite.notYou':
    'Si vous ne vous y attendiez pas, vous pouvez ignorer cet e-mail : aucun compte ne sera créé.',
  'mail.passkeyAdded.subject': 'Une clé d’accès a été ajoutée sur {site}',
  'mail.passkeyAdded.body': 'Une nouvelle clé d’accès permet désormais de se connecter en tant que {email}.',
  'mail.passkeyAdded.notYou':
    'Si ce n’était pas vous, connectez-vous, supprimez-la tout de suite et prévenez un administrateur.',
  'mail.websiteLinked.subject': 'Un site web a été associé sur {site}',
  'mail.websiteLinked.body':
    'Un site web permet désormais de se connecter en tant que {email}. La page de votre compte indique lequel.',
  'mail.websiteLinked.notYou':
    'Si vous ne vous y attendiez pas, connectez-vous, dissociez-le tout de suite et prévenez un administrateur.',
  'mail.identityLinked.subject': 'Un nouveau moyen de connexion a été associé sur {site}',
  'mail.identityLinked.body':
    'Une personne chez un autre fournisseur peut désormais se connecter en tant que {email}. La page de votre compte indique qui.',
  'mail.identityLinked.notYou':
    'Si ce n’était pas vous, connectez-vous, dissociez-le tout de suite et prévenez un administrateur.',
  'mail.appPasswordMade.subject': 'Un mot de passe d’application a été créé sur {site}',
  'mail.appPasswordMade.body':
    'Un nouveau mot de passe d’application permet désormais d’ouvrir une application en tant que {email}. La page de votre compte indique laquelle.',
  'mail.appPasswordMade.notYou':
    'Si ce n’était pas vous, connectez-vous, révoquez-le tout de suite et prévenez un administrateur.',
  'mail.twoStepOn.subject': 'La validation en deux étapes est activée sur {site}',
  'mail.twoStepOn.body':
    'La connexion en tant que {email} demande désormais aussi un code d’une application d’authentification.',
  'mail.twoStepOn.notYou': 'Si ce n’était pas vous, prévenez tout de suite un administrateur.',
  'mail.twoStepOff.subject': 'La validation en deux étapes a été supprimée sur {site}',
  'mail.twoStepOff.body':
    'L’application d’authentification et les codes de récupération de {email} ne sont plus valables.',
  'mail.twoStepOff.notYou': 'Si vous ne vous y attendiez pas, prévenez tout de suite un administrateur.',
  'mail.newBrowser.subject': 'Nouvelle connexion à {site}',
  'mail.newBrowser.body':
    'Un nouveau navigateur vient de se connecter à votre compte {email} : {device}, depuis l’adresse IP {address}.',
  'mail.newBrowser.action': 'Ce n’était pas moi',
  'mail.newBrowser.notYou':
    'Si c’était vous, il n’y a rien à faire. Sinon, ouvrez le lien pour fermer cette session, puis changez votre mot de passe.',
  'mail.managedPassword.subject': 'Comment vous connecter à {site}',
  'mail.managedPassword.body':
    'Quelqu’un a demandé un lien vers votre compte. Celui-ci utilise le mot de passe de l’annuaire de votre organisation : aucun lien ne peut donc être envoyé. Connectez-vous avec ce mot de passe. Si vous l’avez oublié, adressez-vous au responsable de l’annuaire.',
  'mail.managedPassword.notYou': 'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail.',
  'mail.signUp.subject': 'Finalisez votre compte {site}',
  'mail.signUp.body': 'Ouvrez le lien pour créer un compte pour {email} et choisir comment vous connecter.',
  'mail.signUp.action': 'Créer mon compte',
  'mail.signUp.notYou':
    'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail : aucun compte ne sera créé.',
  'mail.signUpKnown.subject': 'Vous avez déjà un compte sur {site}',
  'mail.signUpKnown.body':
    'Quelqu’un a demandé à s’inscrire avec {email}, qui a déjà un compte. Connectez-vous plutôt à celui-ci. La page de connexion vous aide aussi si vous avez oublié comment.',
  'mail.signUpKnown.action': 'Se connecter',
  'mail.signUpKnown.notYou': 'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail : rien n’a changé.',
  'mail.signUpWaiting.subject': 'Votre compte {site} est en attente d’approbation',
  'mail.signUpWaiting.body':
    'Votre inscription avec {email} est déjà faite. Nous vous écrirons quand un administrateur aura approuvé le compte, et vous pourrez alors vous connecter.',
  'mail.signUpWaiting.action': 'Aller à la connexion',
  'mail.signUpWaiting.notYou':
    'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail : rien n’a changé.',
  'mail.signUpInvited.subject': 'Vous avez une invitation pour {site}',
  'mail.signUpInvited.body':
    'Une invitation est en attente pour {email}. Utilisez son lien ou demandez-en un nouveau à son auteur.',
  'mail.signUpInvited.notYou':
    'Si vous n’avez rien demandé, vous pouvez ignorer cet e-mail : rien n’a changé.',
  'mail.approved.subject': 'Votre compte {site} a été approuvé',
  'mail.approved.body':
    'Un administrateur a approuvé votre compte. Vous pouvez vous connecter en tant que {email}.',
  'mail.approved.action': 'Se connecter',
  'mail.approved.notYou': 'Si vous n’avez pas demandé d’inscription, prévenez un administrateur.',
  'mail.accountDeleted.subject': 'Votre compte {site} a été supprimé',
  'mail.accountDeleted.body': 'Le compte de {email} a été supprimé depuis sa page de compte.',
  'mail.accountDeleted.notYou': 'Si ce n’était pas vous, prévenez tout de suite un administrateur.',
  'refusal.title': 'Cela n’a pas fonctionné',
  'refusal.title.link_unknown': 'Ce lien n’est pas valide',
  'refusal.title.link_used': 'Ce lien a déjà été utilisé',
  'refusal.title.link_expired': 'Ce lien a expiré',
  'refusal.title.not_found': 'Page introuvable',
  'refusal.title.forbidden': 'Vous n’avez pas accès',
  'refusal.title.app_forbidden': 'Vous n’avez pas accès',
  'refusal.title.app_path_forbidden': 'Vous n’avez pas accès',
  'refusal.title.provider_not_allowed': 'Vous n’avez pas accès',
  'refusal.title.app_network_forbidden': 'Pas depuis ce réseau',
  'refusal.title.app_unknown': 'Application inconnue',
  'refusal.title.client_unknown': 'Application inconnue',
  'refusal.title.cookie_missing': 'Votre navigateur a rejeté un cookie',
  'refusal.title.app_cookie_missing': 'Votre navigateur a rejeté un cookie',
  'refusal.title.foreign_origin': 'Ce formulaire vient d’une autre adresse',
  'refusal.title.csrf_invalid': 'Cette page n’est plus à jour',
  'refusal.title.rate_limited': 'Trop de tentatives',
  'refusal.title.storage_unavailable': 'De retour dans un instant',
  'refusal.title.already_set_up': 'Déjà configuré',
  'refusal.title.space_not_found': 'Aucune inscription ici',
  'refusal.title.already_registered': 'Votre inscription existe déjà',
  'refusal.title.second_step_expired': 'Reconnectez-vous',
  'refusal.title.approval_pending': 'En attente d’approbation',
  'refusal.title.indieauth_state_invalid': 'Cette connexion n’est plus valide',
  'refusal.title.provider_state_invalid': 'Cette connexion n’est plus valide',
  'refusal.title.indieauth_wrong_issuer': 'Le mauvais serveur a répondu',
  'refusal.title.provider_wrong_issuer': 'Le mauvais serveur a répondu',
  'refusal.title.indieauth_denied': 'La connexion a été annulée',
  'refusal.title.provider_denied': 'La connexion a été annulée',
  'refusal.title.indieauth_not_allowed': 'Ce site web n’a pas accès',
  'refusal.title.indieauth_unconfirmed': 'Ce site web n’a pas été confirmé',
  'refusal.title.indieauth_provider_failed': 'Nous n’avons pas pu vérifier votre site web',
  'refusal.title.redirect_uri_unknown': 'Cette application est mal configurée',
  'refusal.title.provider_not_found': 'Fournisseur inconnu',
  'refusal.title.provider_not_linked': 'Pas encore associé',
  'refusal.title.provider_failed': 'Le fournisseur ne fonctionne pas',
  'refusal.sharedLimit':
    'Les tentatives d’autres visiteurs comptent peut-être comme les vôtres, car ce site ne fait pas confiance à son proxy. Si vous le gérez, définissez POSTERN_TRUSTED_PROXIES.',
  'refusal.home': 'Aller à {site}',
  'refusal.otherAccount': 'Se connecter avec un autre compte',
  'error.internal':
    'Un problème est survenu de notre côté. Réessayez ; s’il persiste, prévenez le responsable de ce site.',
  'error.storage_unavailable':
    'Nos données sont momentanément inaccessibles. Votre session n’a pas été fermée. Réessayez dans un instant.',
  'error.busy': 'Trop de personnes se connectent en ce moment. Réessayez dans un instant.',
  'error.old_system_unavailable':
    'Nous ne pouvons pas vérifier votre mot de passe pour le moment. Il est peut-être correct. Réessayez dans un instant.',
  'error.ldap_unavailable':
    'L’annuaire qui vérifie votre mot de passe est momentanément inaccessible. Réessayez dans un instant.',
  'error.rate_limited': 'Trop de tentatives. Attendez {wait}, puis réessayez.',
  'error.bad_request':
    'Nous n’avons pas pu lire cette requête. Revenez en arrière, rechargez la page et réessayez.',
  'error.body_too_large':
    'C’est plus que nous ne pouvons accepter en une requête. Revenez en arrière et raccourcissez votre saisie.',
  'error.body_consumed':
    'L’application qui héberge cette page a lu la requête avant le service de connexion. Son développeur doit monter Postern avant tout analyseur de corps de requête.',
  'error.not_found':
    'Il n’y a pas de page à cette adresse. Si elle vient d’un e-mail, vérifiez que le lien a été copié en entier.',
  'error.method_not_allowed': 'Cette adresse n’accepte pas ce type de requête.',
  'error.foreign_origin':
    'Le formulaire a été envoyé depuis une autre adresse que {url} et a donc été refusé. Ouvrez le site à cette adresse et réessayez. Si vous le gérez et qu’on y accède ailleurs, modifiez POSTERN_URL.',
  'error.cookie_missing':
    'Votre navigateur n’a pas renvoyé notre cookie, nécessaire à la connexion. Vérifiez que les cookies sont autorisés et que vous avez ouvert le site exactement à l’adresse {url} : les navigateurs rejettent le cookie sur un autre hôte, ou en http au lieu de https.',
  'error.csrf_invalid':
    'La page a été ouverte avant votre dernière connexion ou déconnexion : rien n’a donc été modifié. Rechargez-la et réessayez.',
  'error.sign_in_required': 'Connectez-vous pour continuer.',
  'error.recent_sign_in_required': 'Reconnectez-vous pour effectuer cette modification.',
  'error.forbidden': 'Votre session est ouverte, mais elle ne permet pas d’ouvrir cette page.',
  'error.wrong_credentials': 'Ces informations ne correspondent à aucun compte. Vérifiez-les et réessayez.',
  'error.method_off': 'Ce moyen de connexion est désactivé ici.',
  'error.already_set_up': 'Cette installation a déjà un administrateur. Connectez-vous plutôt.',
  'error.link_unknown':
    'Nous ne reconnaissons pas ce lien. Vérifiez qu’il a été copié en entier, ou demandez-en un nouveau.',
  'error.link_used': 'Chaque lien fonctionne une seule fois. Celui-ci a été utilisé, remplacé ou retiré.',
  'error.link_expired':
    'Pour votre sécurité, les liens ne durent que peu de temps. Celui-ci est trop ancien ou a été annulé plus tôt.',
  'error.field_required': 'Remplissez ce champ.',
  'error.field_too_long': {
    one: 'Utilisez au plus {max} caractère.',
    other: 'Utilisez au plus {max} caractères.',
  },
  'error.password_too_long': {
    one: 'Utilisez au plus {max} caractère.',
    other: 'Utilisez au plus {max} caractères.',
  },
  'error.field_unprintable': 'Supprimez les sauts de ligne et les caractères invisibles.',
  'error.identifier_required': 'Saisissez une adresse e-mail ou un nom d’utilisateur.',
  'error.email_invalid': 'Saisissez une adresse e-mail telle que nom@example.com.',
  'error.email_taken': 'Un autre compte a déjà cette adresse e-mail.',
  'error.email_unchanged': 'C’est déjà votre adresse. Saisissez-en une autre.',
  'error.username_invalid':
    'Utilisez jusqu’à 64 lettres, chiffres, points, tirets et tirets bas, en commençant par une lettre ou un chiffre.',
  'error.username_taken': 'Ce nom d’utilisateur est déjà pris. Choisissez-en un autre.',
  'error.name_taken': 'Ce nom est déjà pris. Choisissez-en un autre.',
  'error.password_required': 'Saisissez votre mot de passe.',
  'error.password_too_short': {
    one: 'Utilisez au moins {min} caractère. Quelques mots sans rapport entre eux font un bon mot de passe.',
    other:
      'Utilisez au moins {min} caractères. Quelques mots sans rapport entre eux font un bon mot de passe.',
  },
  'error.password_pattern':
    'Il suit le clavier ou une suite, et se devine donc facilement. Essayez quelques mots sans rapport entre eux.',
  'error.password_repeats':
    'Il se répète, et se devine donc facilement. Essayez quelques mots sans rapport entre eux.',
  'error.password_common':
    'Il ressemble à un mot de passe courant. Essayez quelques mots sans rapport entre eux.',
  'error.password_personal':
    'Il repose sur votre nom, votre adresse e-mail ou le nom de ce site. Essayez quelques mots sans rapport entre eux.',
  'error.password_guessable':
    'Il serait facile à deviner. Ajoutez un ou deux mots, les moins courants possible.',
  'error.account_not_found': 'Ce compte n’existe pas. Il a peut-être été supprimé.',
  'error.account_disabled': 'Ce compte est désactivé. Activez-le d’abord.',
  'error.account_has_no_email': 'Ce compte n’a pas d’adresse e-mail. Utilisez plutôt un lien à usage unique.',
  'error.account_managed':
    'Le mot de passe, le nom et l’adresse e-mail de ce compte viennent de l’annuaire de votre organisation. Modifiez-les là-bas.',
  'error.last_administrator': 'Il ne resterait aucun administrateur. Nommez d’abord quelqu’un d’autre.',
  'error.session_not_found': 'Cette session est déjà terminée.',
  'error.json_required': 'Envoyez le corps en application/json.',
  'error.json_invalid': 'Le corps n’est pas du JSON valide.',
  'error.second_step_required':
    'Ce compte utilise la validation en deux étapes. Envoyez son code pour terminer, ou ouvrez {url}.',
  'error.enrolment_required': 'Ce compte doit d’abord configurer la validation en deux étapes. Ouvrez {url}.',
  'error.app_not_found': 'Cette application n’existe pas. Elle a peut-être été supprimée.',
  'error.app_unknown':
    'Cette adresse n’est pas celle d’une application protégée ici. Pour qu’elle le devienne, un administrateur doit l’ajouter.',
  'error.app_forbidden':
    'Votre session est ouverte, mais elle ne permet pas d’ouvrir {app}. Un administrateur peut vous donner accès.',
  'error.app_path_forbidden':
    'Votre session est ouverte, mais cette partie de {app} est réservée à certains groupes. Un administrateur peut vous donner accès.',
  'error.app_network_forbidden':
    'Cette application ne peut pas être ouverte depuis votre réseau. Connectez-vous à son réseau ou à son VPN, puis réessayez.',
  'error.app_needs_two_step':
    '{app} exige la validation en deux étapes. Ouvrez l’application dans votre navigateur pour la configurer, puis réessayez.',
  'error.app_passwords_off':
    'Choisissez une application que vous pouvez ouvrir et qui autorise les mots de passe d’application.',
  'error.app_passwords_full':
    'Vous avez atteint la limite de mots de passe d’application ({max}). Révoquez-en d’abord un.',
  'error.app_password_not_found': 'Ce mot de passe d’application n’existe pas. Il a peut-être été révoqué.',
  'error.app_cookie_missing':
    'Votre session est ouverte, mais votre navigateur n’a pas gardé le cookie de {url}. Vérifiez que les cookies y sont autorisés. Si vous gérez le site, vérifiez que son proxy a la configuration donnée par « postern app config ».',
  'error.space_not_found':
    'Il n’y a aucune inscription à cette adresse. Vérifiez le lien auprès de la personne qui l’a envoyé.',
  'error.space_not_open':
    'Les inscriptions ne sont pas ouvertes. Si la vôtre est déjà faite, vous pouvez toujours obtenir votre lien.',
  'error.space_full':
    'Toutes les places sont prises. Si votre inscription est déjà faite, vous pouvez toujours obtenir votre lien.',
  'error.already_registered': 'Cette adresse est déjà inscrite. Nous pouvons lui envoyer un nouveau lien.',
  'error.participant_not_found':
    'Ce participant n’existe pas. Il s’est peut-être désinscrit ou a été supprimé.',
  'error.participant_withdrawn': 'Ce participant s’est désinscrit.',
  'error.too_many': 'Il peut y en avoir {max} au maximum.',
  'error.tick_required': 'Cochez cette case pour continuer.',
  'error.passkey_expired': 'Cela a pris trop de temps ou a été envoyé deux fois. Réessayez.',
  'error.passkey_refused':
    'Nous n’avons pas pu vérifier cette clé d’accès. Réessayez ou utilisez un autre moyen.',
  'error.passkey_unknown':
    'Cette clé d’accès ne connecte personne ici. Elle a peut-être été supprimée. Connectez-vous autrement.',
  'error.passkey_counter':
    'Cette clé d’accès a peut-être été copiée et a donc été refusée. Connectez-vous autrement et remplacez-la.',
  'error.passkey_exists': 'Cet appareil a déjà votre clé d’accès.',
  'error.passkey_not_found': 'Cette clé d’accès n’existe pas. Elle a peut-être été supprimée.',
  'error.last_way_in': 'C’est votre seul moyen de connexion. Ajoutez-en d’abord un autre.',
  'error.way_in_required':
    'Ce compte n’aurait aucun moyen de connexion. Créez une clé d’accès ou demandez une invitation avec votre adresse e-mail.',
  'error.profile_url_invalid': 'Saisissez l’adresse d’un site web, par exemple example.com, sans port ni #.',
  'error.indieauth_no_server':
    'Cette page n’indique aucun serveur IndieAuth. Vérifiez l’adresse ou ajoutez à la page un lien « indieauth-metadata ».',
  'error.indieauth_state_invalid':
    'Elle a pris trop de temps, a déjà servi ou a commencé dans un autre navigateur. Recommencez.',
  'error.indieauth_wrong_issuer':
    'La réponse ne vient pas du serveur attendu et a donc été refusée. Recommencez.',
  'error.indieauth_denied': 'La demande a été refusée chez votre fournisseur et rien n’a changé.',
  'error.indieauth_not_allowed':
    'Vous avez prouvé que {me} vous appartient, mais ce site ne connecte personne ici. Pour qu’il le puisse, demandez à un administrateur d’associer exactement cette adresse.',
  'error.indieauth_unconfirmed':
    'Votre fournisseur s’est porté garant de {me}, mais ce site ne le désigne pas comme son serveur.',
  'error.indieauth_provider_failed':
    'Le site web ou son fournisseur de connexion est injoignable, ou a donné une réponse inutilisable. Vérifiez l’adresse ou réessayez dans un instant.',
  'error.website_taken': 'Ce site web est associé à un autre compte.',
  'error.website_not_found': 'Ce site web n’est pas associé à ce compte.',
  'error.website_from_setting': 'POSTERN_ADMIN_ME désigne ce site web. Modifiez d’abord ce paramètre.',
  'error.code_wrong':
    'Ce code est incorrect ou a déjà servi. Essayez le suivant. Si aucun ne fonctionne, réglez l’horloge de votre appareil en automatique ou demandez au responsable du site de vérifier celle du serveur.',
  'error.second_step_expired': 'Cette connexion n’attend plus de code. Recommencez.',
  'error.two_step_enrolled': 'La validation en deux étapes est déjà activée.',
  'error.two_step_not_enrolled': 'La validation en deux étapes n’est pas activée pour ce compte.',
  'error.two_step_required':
    'Votre compte doit utiliser la validation en deux étapes. Pour la transférer sur un nouveau téléphone, demandez à un administrateur de la réinitialiser.',
  'error.invite_outdated':
    'Ce qu’accorde cette invitation a changé depuis sa création. Demandez-en une nouvelle.',
  'error.invite_not_found': 'Cette invitation n’existe pas. Elle a peut-être été acceptée ou révoquée.',
  'error.invite_overtaken':
    'Un compte avec ce nom d’utilisateur ou cette adresse a été créé depuis votre invitation. Connectez-vous-y ou demandez une nouvelle invitation.',
  'error.invite_closed':
    'Votre invitation a atteint sa limite d’utilisations, a expiré ou a été retirée. Demandez-en une nouvelle à son auteur.',
  'error.approval_pending':
    'Votre compte attend l’approbation d’un administrateur. Vous recevrez un e-mail quand ce sera fait.',
  'error.approval_required': 'Un administrateur doit d’abord approuver votre compte.',
  'error.confirm_while_signed_in':
    'Ouvrez ce lien dans le navigateur où vous avez demandé la modification, avec votre session ouverte. Si vous n’avez rien demandé, ignorez l’e-mail.',
  'error.already_signed_up': 'Cette adresse a désormais un compte. Connectez-vous-y.',
  'error.domain_not_allowed': 'Seules les adresses de {domains} peuvent s’inscrire ici.',
  'error.already_invited':
    'Cette adresse a reçu une invitation. Ouvrez son lien ou demandez-en un nouveau à son auteur.',
  'error.user_code_malformed': 'Saisissez les huit lettres affichées par l’appareil, par exemple BCDF-GHJK.',
  'error.user_code_wrong':
    'Ce code est incorrect, a expiré ou a déjà servi. Vérifiez-le ou recommencez sur l’appareil pour en obtenir un autre.',
  'error.client_unknown':
    'L’application d’où vous venez n’est pas enregistrée. Si vous la gérez, comparez son identifiant client avec « postern client list ».',
  'error.client_request_invalid':
    'L’application d’où vous venez a fait une demande inutilisable. Retournez-y et réessayez. Si vous la gérez, la raison est : {reason}.',
  'error.client_request_too_long':
    'La demande de l’application est trop longue pour être conservée pendant votre connexion. Connectez-vous d’abord, puis rouvrez l’application.',
  'error.redirect_uri_unknown':
    '{app} a demandé une redirection vers une adresse qui n’est pas enregistrée pour elle ({field}) : nous ne l’avons donc pas faite.',
  'error.provider_not_found': 'Ce fournisseur n’existe pas ici ou est désactivé.',
  'error.provider_state_invalid':
    'Elle a déjà servi, a expiré ou a commencé dans un autre navigateur. Rien n’a changé : recommencez.',
  'error.provider_wrong_issuer':
    'La réponse ne vient pas de {provider} et n’a donc pas été utilisée. Recommencez.',
  'error.provider_denied': 'La demande a été refusée chez {provider} et rien n’a changé.',
  'error.provider_not_allowed':
    '{provider} a confirmé votre identité, mais vous ne pouvez pas vous connecter ici de cette façon. Adressez-vous à un administrateur.',
  'error.provider_not_linked':
    '{provider} a confirmé votre identité, mais n’est associé à aucun compte ici. Si vous en avez un, connectez-vous une fois autrement pour les associer. Sinon, adressez-vous à un administrateur.',
  'error.provider_failed':
    '{provider} est injoignable ou a donné une réponse inutilisable. Réessayez dans un instant ou connectez-vous autrement.',
  'error.identity_taken': 'Cette identité chez {provider} est associée ici à un autre compte.',
  'error.identity_not_found': 'Cette identité n’est pas associée à ce compte.',
  'securityKeys.title': 'Clés de sécurité',
  'securityKeys.empty':
    'Ajoutez une clé de sécurité pour l’utiliser à la place d’un code lors de la connexion.',
  'securityKeys.needsTwoStep':
    'Pour ajouter une clé de sécurité, activez d’abord la validation en deux étapes.',
  'securityKeys.off':
    'Les clés de sécurité sont désactivées ici : celles-ci ne fonctionnent donc pas pour le moment.',
  'securityKeys.add': 'Ajouter une clé de sécurité',
  'securityKeys.add.lead':
    'Branchez ou approchez votre clé, puis touchez-la quand cela vous est demandé. Elle remplace votre code et ne vous connecte jamais à elle seule.',
  'securityKeys.use': 'Utiliser une clé de sécurité ou d’accès',
  'securityKeys.unavailable': 'Les clés de sécurité nécessitent JavaScript et un navigateur compatible.',
  'securityKeys.cancelled': 'Aucune clé n’a été utilisée et rien n’a changé. Réessayez quand vous voulez.',
  'securityKeys.rename.title': 'Renommer cette clé de sécurité',
  'securityKeys.remove': 'Supprimer la clé de sécurité',
  'securityKeys.remove.lead':
    '« {key} » ne remplacera plus un code. Au cas où elle aurait été volée, le compte est déconnecté des autres appareils, ses liens inutilisés cessent de fonctionner et des applications pourront demander une nouvelle connexion.',
  'securityKeys.goWithTwoStep': 'Vos clés de sécurité seront aussi supprimées.',
  'done.securityKeyAdded': 'Votre clé de sécurité a été ajoutée.',
  'done.securityKeyRemoved': 'La clé de sécurité a été supprimée.',
  'mail.securityKeyAdded.subject': 'Une clé de sécurité a été ajoutée sur {site}',
  'mail.securityKeyAdded.body':
    'Une nouvelle clé de sécurité peut désormais remplacer le code de validation de {email}.',
  'mail.securityKeyAdded.notYou':
    'Si ce n’était pas vous, connectez-vous, supprimez-la tout de suite et prévenez un administrateur.',
  'error.security_key_refused': 'Nous n’avons pas pu accepter cette clé. Réessayez ou saisissez un code.',
  'error.security_key_exists': 'Vous avez déjà ajouté cette clé.',
  'error.security_key_not_found': 'Cette clé de sécurité n’existe pas. Elle a peut-être été supprimée.',
  'error.username_not_plain':
    'Utilisez jusqu’à 32 caractères : lettres de a à z, chiffres, points, tirets et tirets bas. Commencez par une lettre ou un chiffre.',
  'factor.securityKey': 'Clé de sécurité',
};
