// Keeps the app's own files on the device. An upgrade replaces those files and never touches the work.
import { update } from "./state.js";

export async function install() {
  const workers = navigator.serviceWorker;
  if (!workers) return update({ install: "unavailable" });
  let controlled = Boolean(workers.controller);
  workers.addEventListener("controllerchange", () => {
    update({ install: controlled ? "upgraded" : "ready" });
    controlled = true;
  });
  workers.ready.then(() => update({ install: "ready" }));
  const check = async () => {
    try {
      await (await workers.register("/orchard/worker.js")).update();
    } catch {
      // Offline: the version at hand goes on working, and the next check tries again.
    }
  };
  addEventListener("online", check);
  document.addEventListener("visibilitychange", () => document.hidden || check());
  await check();
  // Asks the browser not to clear the outbox when it is short of space.
  await navigator.storage?.persist?.();
}
