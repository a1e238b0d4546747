/** Where each page lives, under the public URL. The `paths` setting renames them. */
export const defaultPaths = {
  setup: '/setup/{token}',
  login: '/login',
  logout: '/logout',
  requestLink: '/login/link',
  link: '/link/{token}',
  forgotPassword: '/forgot-password',
  resetPassword: '/reset-password/{token}',
  confirmEmail: '/confirm-email/{token}',
  passkeyLogin: '/login/passkey',
  indieAuth: '/login/indieauth',
  indieAuthCallback: '/login/indieauth/callback',
  indieAuthClient: '/login/indieauth/client.json',
  secondStep: '/login/code',
  invite: '/invite/{token}',
  account: '/account',
  register: '/spaces/{slug}/register',
  requestAccess: '/spaces/{slug}/request-access',
  participantLogin: '/participant/login',
  participantLink: '/participant/auth/{token}',
  participantDashboard: '/participant/dashboard',
  participantLogout: '/participant/logout',
  admin: '/admin',
  apps: '/apps',
  openId: '/oidc',
  verify: '/verify',
  api: '/api',
  assets: '/assets',
};

export type PathName = keyof typeof defaultPaths;
export type Paths = Record<PathName, string>;
