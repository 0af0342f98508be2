// A log-in in another tab changes the CSRF token. If it was this page's own user, the page takes the new one.
// Without this the server still keeps the form, at the cost of one more click.

const mark = document.querySelector('meta[name="drawn-for"]');
const cookie = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1];
let known = cookie();

async function catchUp() {
  const now = cookie();
  if (now === known) return;
  const headers = { Accept: "application/json", "X-Drawn-For": mark.content };
  const { token } = await fetch(mark.dataset.tokenUrl, { headers })
    .then((response) => response.json())
    .catch(() => ({}));
  if (!token) return;
  known = now;
  for (const input of document.querySelectorAll('[name="csrfmiddlewaretoken"]')) input.value = token;
}

window.addEventListener("focus", catchUp);
document.addEventListener("visibilitychange", catchUp);
