// Conveniences only: every page works without this file.

for (const button of document.querySelectorAll('button[data-copy]')) {
  const input = document.getElementById(button.dataset.copy);
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener('click', async () => {
    input.select();
    // The clipboard interface exists only on https and on localhost.
    await (navigator.clipboard?.writeText(input.value) ?? document.execCommand('copy'));
    button.textContent = button.dataset.copied;
    setTimeout(() => {
      button.textContent = label;
    }, 2000);
  });
}

// The second half of a double click would find a one-time link already spent.
const DOUBLE_CLICK_MS = 1500;
for (const form of document.querySelectorAll('form[method="post"]')) {
  let sentAt = Number.NEGATIVE_INFINITY;
  form.addEventListener('submit', (event) => {
    if (event.timeStamp - sentAt < DOUBLE_CLICK_MS) event.preventDefault();
    else sentAt = event.timeStamp;
  });
}

// The suggestion follows the email address until the person edits it, and emptying it is an edit.
for (const username of document.querySelectorAll('[data-suggests-username] input')) {
  const { email } = username.form.elements;
  let suggested = '';
  email.addEventListener('input', () => {
    if (username.value !== suggested) return;
    const [local] = email.value.trim().toLowerCase().split(/[@+]/);
    suggested = local.replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}\p{M}._-]/gu, '').slice(0, 64);
    username.value = suggested;
  });
}

// An app admits any account or some groups, never both.
for (const anyAccount of document.querySelectorAll('input[name="anyAccount"]')) {
  anyAccount.form.addEventListener('change', ({ target }) => {
    if (target.name === 'groups' && target.checked) anyAccount.checked = false;
    if (target !== anyAccount || !target.checked) return;
    for (const group of anyAccount.form.querySelectorAll('input[name="groups"]')) group.checked = false;
  });
}

for (const link of document.querySelectorAll('a[data-with-script]')) link.href = link.dataset.withScript;

// A redirect would have carried the #fragment along.
for (const form of document.querySelectorAll('form[data-keeps-fragment]')) form.action += location.hash;
document.querySelector('form[data-submit-at-once]')?.submit();

// The preview on the Settings page follows its form.
const preview = document.querySelector('form .preview');
if (preview) {
  const colours = Object.assign(document.createElement('link'), { rel: 'stylesheet' });
  const logo = preview.querySelector('.brand img');
  const savedLogo = logo.src;
  preview.closest('form').addEventListener('input', ({ target }) => {
    if (target.name === 'brand.name') logo.nextSibling.textContent = target.value;
    if (target.name === 'brand.accent') {
      colours.href = `${preview.dataset.colours}?accent=${encodeURIComponent(target.value)}`;
      if (!colours.isConnected) document.head.append(colours);
    }
    if (target.name !== 'brand.logo') return;
    logo.src = savedLogo;
    const reader = new FileReader();
    reader.addEventListener('load', () => logo.setAttribute('src', reader.result));
    if (target.files[0]) reader.readAsDataURL(target.files[0]);
  });
}

// Tabs that use postern/client check their session again. A sign-in or sign-out here may lead to a page that is not ours.
for (const moment of ['pageshow', 'pagehide']) {
  addEventListener(moment, () => {
    const channel = new BroadcastChannel('postern');
    channel.postMessage(null);
    channel.close();
  });
}
