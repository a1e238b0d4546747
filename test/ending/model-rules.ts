// Which credentials should work after a history. It imports nothing, so that it can contradict Postern.
//
// A credential has a `kind`, and may have an `owner` whom it lets in, a `maker` who issued it for someone else,
// and a `session` that it came from. Once `isEnded` is set nothing clears it: that is the promise under test.

const LINKS = ['mailed link', 'handed link', 'reset link'];
const UNDER_WAY = ['half-finished sign-in', 'email change'];
const APP_TOKENS = ['access token', 'refresh token', 'app password'];
const SECRETS = ['password', 'passkey'];

export function createModel() {
  const credentials = [];
  /** "staff" may enter the app. "ops" may grant `admin`, and "strict" may require two steps. */
  const groups = { opsAreAdmins: true, strictNeedsTwoSteps: true };

  const isAdmin = (person) =>
    person.groups.has('admins') || (person.groups.has('ops') && groups.opsAreAdmins);
  const needsTwoSteps = (person) => person.groups.has('strict') && groups.strictNeedsTwoSteps;

  function works({ kind, isEnded, owner, maker, session, isOffline }) {
    if (isEnded || owner?.isGone || owner?.isDisabled) return false;
    if (session?.isEnded && !isOffline) return false;
    // No key may be handed a link for an administrator.
    return !(kind === 'handed link' && maker?.kind === 'key' && isAdmin(owner));
  }

  function end(test) {
    for (const credential of credentials.filter(test)) credential.isEnded = true;
  }
  const endOwn = (person, kinds, test = () => true) =>
    end((one) => one.owner === person && kinds.includes(one.kind) && test(one));
  const endMadeBy = (maker) => end((one) => one.maker === maker);
  const endInvitesFor = ({ username, email }) =>
    end((one) => one.kind === 'invite' && (one.username === username || one.email === email));

  /** Someone else may be signed in as the person, or about to be. */
  function evict(person, spared) {
    endOwn(person, ['session', ...UNDER_WAY, ...APP_TOKENS], (one) => one !== spared);
  }
  /** They may hold a link too: the person's own, or one that was issued in the person's name. */
  function distrust(person, spared) {
    evict(person, spared);
    endOwn(person, LINKS);
    endMadeBy(person);
  }

  return {
    credentials,
    groups,
    works,
    isAdmin,
    needsTwoSteps,
    held: (person, ...kinds) =>
      credentials.filter((one) => one.owner === person && kinds.includes(one.kind) && works(one)),
    asksSecondStep: (person, byPasskey) => (person.seed ? !byPasskey : needsTwoSteps(person)),

    spent: (credential) => end((one) => one === credential),
    /** The other links for the same page are spent with it. */
    linkUsed({ kind, owner }) {
      endOwn(owner, kind === 'reset link' ? [kind] : ['mailed link', 'handed link']);
      if (kind === 'handed link' || owner.isVerified) return;
      distrust(owner);
      endOwn(owner, SECRETS);
      Object.assign(owner, { isVerified: true, seed: undefined });
    },
    emailChangeAsked: (person) => endOwn(person, ['email change']),
    emailConfirmed(person, email) {
      endOwn(person, [...LINKS, ...UNDER_WAY]);
      endInvitesFor(person);
      Object.assign(person, { email, isVerified: true });
    },
    emailReplaced(person, email) {
      distrust(person);
      endInvitesFor(person);
      Object.assign(person, { email, isVerified: true });
    },
    renamed(person, username) {
      endInvitesFor(person);
      person.username = username;
    },
    disabled(person) {
      distrust(person);
      endInvitesFor(person);
      person.isDisabled = true;
    },
    left(person) {
      endMadeBy(person);
      endInvitesFor(person);
      person.isGone = true;
    },
    passwordChanged(person, session) {
      distrust(person, session);
      endOwn(person, ['password']);
    },
    passwordReset(person) {
      distrust(person);
      endOwn(person, ['password']);
    },
    secondFactorAdded(person, seed, session) {
      evict(person, session);
      person.seed = seed;
      if (session) session.hasTwoSteps = true;
    },
    secondFactorRemoved(person, session) {
      distrust(person, session);
      person.seed = undefined;
      session.hasTwoSteps = false;
    },
    secondFactorReset(person) {
      distrust(person);
      person.seed = undefined;
    },
    passkeyRemoved(passkey, session) {
      distrust(passkey.owner, session);
      passkey.isEnded = true;
    },
    sessionRevoked(session) {
      end((one) => one === session || one.session === session);
      endOwn(session.owner, UNDER_WAY);
    },
    signedOutEverywhere: distrust,
    everyoneSignedOut(spared) {
      for (const person of new Set(credentials.map(({ owner }) => owner)))
        if (person) distrust(person, spared);
    },
    keyRevoked: (key) => end((one) => one === key || one.maker === key),
    /** Applies a change to groups or memberships, then ends whatever these people could not be given now. */
    regrouped(people, change) {
      const needed = people.map(needsTwoSteps);
      change();
      people.forEach((person, at) => {
        if (!isAdmin(person)) endMadeBy(person);
        if (!person.groups.has('staff')) endOwn(person, APP_TOKENS);
        if (needsTwoSteps(person)) endOwn(person, ['session', ...APP_TOKENS], (one) => !one.hasTwoSteps);
        if (needsTwoSteps(person) !== needed[at]) endOwn(person, ['email change']);
      });
    },
  };
}
