// Calls to the public API. Paths are relative, so that a proxy may put it under a prefix.

import { askForKey, storedKey } from "./key.js";

/** Why there is no answer. Each of `errors` is a `{pointer, detail}`, as the service sends them. */
export class Problem extends Error {
  constructor({ detail, errors = [], status }) {
    super(detail);
    Object.assign(this, { errors, status });
  }
}

export function fault(pointer, detail) {
  return new Problem({ detail, errors: [{ pointer, detail }] });
}

/** `body` is a file, or a value to send as JSON. With `raw`, the answer is a file too. */
export async function call(method, path, { query = {}, body, headers, signal, raw } = {}) {
  const isFile = body instanceof Blob;
  for (;;) {
    const key = storedKey();
    const response = await fetch(path + queryText(query), {
      method,
      signal,
      body: isFile ? body : JSON.stringify(body),
      headers: {
        ...headers,
        ...(body && { "Content-Type": isFile ? "application/octet-stream" : "application/json" }),
        ...(key && { Authorization: `Bearer ${key}` }),
      },
    }).catch(() => {
      const more = isFile ? " If the file has changed since you chose it, choose it again." : "";
      throw new Problem({ detail: `The service could not be reached.${more}` });
    });
    if (response.ok) return raw ? response.blob() : response.json();

    const { status } = response;
    const sent = await response.json().catch(() => null);
    const problem = new Problem({ detail: `The service answered ${status}.`, ...sent, status });
    if (status !== 401 && status !== 403) throw problem;
    // Another request may have had the key replaced meanwhile.
    if (key === storedKey() && !(await askForKey(key || status === 403 ? problem.message : ""))) {
      throw status === 403 ? problem : new Problem({ detail: "The service needs a key.", status });
    }
  }
}

function queryText(query) {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    [value ?? []].flat().map((one) => [name, one]),
  );
  return pairs.length ? `?${new URLSearchParams(pairs)}` : "";
}
