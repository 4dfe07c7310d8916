// @ts-check
// Keeps a copy of the library's contents up to date.
import { request } from './api.js';
import { announce, latest, on } from './feed.js';

let fetching = false;
let stale = false;

export function followLibrary() {
  on('hello', refresh);
  on('library', refresh);
}

/** The library. Screens are built only once it is known. */
export const catalogue = () => /** @type {Catalogue} */ (latest.catalogue);

/** One request at a time, and one more if anything changed meanwhile. */
async function refresh() {
  stale = true;
  while (stale && !fetching) {
    [stale, fetching] = [false, true];
    const contents = await request('GET', 'library').catch((error) => announce('error', { error: error.message }));
    fetching = false;
    if (contents) {
      announce('catalogue', contents);
    }
  }
}
