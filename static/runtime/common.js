// What both the page and the worker need.

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

/** The service worker leaves a request with this header to the browser. */
export const DIRECT = "X-Linkage-Lab-Direct";

/**
 * Gzipped bytes as a response that streams their content.
 * @param {Bytes} bytes
 */
export function inflate(bytes, type = "application/octet-stream") {
  const stream = new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream, { headers: { "Content-Type": type } });
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {string} what a thing that the host's policy has blocked */
export function forbidden(what) {
  return (
    `This site’s Content-Security-Policy forbids ${what}, which Linkage Lab needs. ` +
    "Whoever runs the site can allow it, as docs/hosting.md describes."
  );
}

/**
 * A function that does its work once, but tries again after a failure.
 * @template {unknown[]} Arguments
 * @template Result
 * @param {(...given: Arguments) => Promise<Result>} work
 * @returns {(...given: Arguments) => Promise<Result>}
 */
export function once(work) {
  /** @type {Promise<Result> | undefined} */
  let result;
  return (...given) => {
    result ??= work(...given).catch((error) => {
      result = undefined;
      throw error;
    });
    return result;
  };
}
