// @ts-check
// Requests to the server. A failure becomes an Error whose message is fit to show.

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
    headers: raw ? {} : { 'Content-Type': 'application/json' },
  }).catch(() => {
    throw new Error('The console did not answer. Check that it is running, and the Wi-Fi.');
  });
  const content = response.headers.get('Content-Type')?.includes('json') ? await response.json() : await response.text();
  if (!response.ok) {
    throw new Error(content.error ?? `The console refused that (${response.status}).`);
  }

  return content;
}

/** False if the console wants a token, and neither this one nor the browser's cookie is it.
 * @param {string | null} token */
export async function signIn(token) {
  const headers = new Headers(token ? { Authorization: `Bearer ${encodeURIComponent(token)}` } : {});
  const response = await fetch('/api/session', { method: 'POST', headers }).catch(() => null);
  return response?.status !== 401;
}
