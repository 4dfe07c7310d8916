// @ts-check
// Requests to the server. A failure becomes an Error whose message is fit to show, and whose cause is the HTTP status.

/**
 * @param {string} method
 * @param {string} route below /api
 * @param {object | string} [body] a file or a text is sent as it is, anything else as JSON
 */
export async function request(method, route, body) {
  const raw = body === undefined || body instanceof Blob || typeof body === 'string';
  const response = await fetch(`/api/${route}`, {
    method,
    body: raw ? body : JSON.stringify(body),
    headers: { 'X-Edge-Time': localTime(), ...(!raw && { 'Content-Type': 'application/json' }) },
  }).catch(() => {
    throw new Error('The console did not answer. Check that it is running, and the Wi-Fi.');
  });
  if (response.headers.get('Content-Type')?.startsWith('audio/')) {
    return response.arrayBuffer();
  }

  const content = response.headers.get('Content-Type')?.includes('json') ? await response.json() : await response.text();
  if (!response.ok) {
    const refusal = new Error(content.error ?? `The console refused that (${response.status}).`, { cause: response.status });
    throw Object.assign(refusal, { question: content.question });
  }

  return content;
}

/** What the server wants answered before it does what it refused, if anything. @param {unknown} error @returns {any} */
export const questionOf = (error) => (error instanceof Error && 'question' in error ? error.question : undefined);

/** A route with a query; what is empty is left out. @param {string} route @param {Record<string, string>} values */
export const withQuery = (route, values) => `${route}?${new URLSearchParams(Object.entries(values).filter(([, value]) => value))}`;

/** This browser's time and zone, by which the device dates its sessions: a Pi has no clock. */
function localTime() {
  const minutesEast = -new Date().getTimezoneOffset();
  const iso = (/** @type {number} */ milliseconds) => new Date(milliseconds).toISOString();
  const zone = (minutesEast < 0 ? '-' : '+') + iso(Math.abs(minutesEast) * 60_000).slice(11, 16);
  return iso(Date.now() + minutesEast * 60_000).replace('Z', zone);
}

/** False if the console wants a token, and neither this one nor the browser's cookie is it.
 * @param {string | null} token */
export async function signIn(token) {
  const headers = new Headers(token ? { Authorization: `Bearer ${encodeURIComponent(token)}` } : {});
  const response = await fetch('/api/session', { method: 'POST', headers }).catch(() => null);
  return response?.status !== 401;
}
