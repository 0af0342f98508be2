// The service worker. The server puts VERSION and FILES (address: hash) before this text.
// It keeps only the app's own files, which are the same for every user.
const PREFIX = "orchard-";
const CACHE = PREFIX + VERSION;

// The hashes refuse a Wi-Fi sign-in page or a half-upgraded server, and addAll keeps all or nothing.
async function keepFiles() {
  const requests = Object.entries(FILES).map(
    ([url, integrity]) => new Request(url, { integrity, cache: "reload" }),
  );
  await (await caches.open(CACHE)).addAll(requests);
}

async function dropOlderVersions() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

async function answer(request, path) {
  const kept = await caches.match(path, { cacheName: CACHE, ignoreVary: true });
  if (kept) return kept;
  // The browser has cleared the files: take them again for next time.
  if (request.mode === "navigate") keepFiles().catch(() => {});
  return fetch(request);
}

addEventListener("install", (event) => event.waitUntil(keepFiles().then(() => skipWaiting())));
addEventListener("activate", (event) => event.waitUntil(dropOlderVersions().then(() => clients.claim())));
addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (event.request.method === "GET" && origin === location.origin && pathname in FILES) {
    event.respondWith(answer(event.request, pathname));
  }
});
