// The page's side of the service worker.

import { build } from "../runtime/parts.js";

/**
 * Keep the hosted site for use offline, and look for a newer build. Where that cannot be done, as
 * in a private window or with the connection lost, the app works on and no listener is called.
 * @param {object} listeners
 * @param {() => void} listeners.onStored every part of the running build is on this device
 * @param {(reload: () => void) => void} listeners.onNewer so is all of a newer build
 */
export async function keepOffline({ onStored, onNewer }) {
  const registration = await navigator.serviceWorker?.register("service-worker.js").catch(() => {});
  if (!registration) return;

  const considerNewest = async () => {
    if (registration.installing) await passing(registration.installing, "parsed", "installing");
    const worker = registration.waiting ?? registration.active;
    if (!worker) return;
    const answer = await ask(worker);
    if (answer === "stored") {
      await passing(worker, "installed", "activating");
      onStored();
    } else if (answer === "newer") {
      onNewer(async () => {
        worker.postMessage("take over");
        await passing(worker, "installed", "activating");
        location.reload();
      });
    }
  };
  const update = () => registration.update().catch(() => {});
  if (!registration.installing) await update();
  registration.addEventListener("updatefound", considerNewest);
  addEventListener("online", update);
  await considerNewest();
}

/**
 * Resolves once the worker is in none of these states.
 * @param {ServiceWorker} worker
 * @param {ServiceWorkerState[]} states
 */
async function passing(worker, ...states) {
  while (states.includes(worker.state)) {
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
}

/**
 * How the worker's build stands to the one that is running.
 * @param {ServiceWorker} worker
 * @returns {Promise<"stored" | "newer" | "incomplete">}
 */
function ask(worker) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(build.id, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
}
