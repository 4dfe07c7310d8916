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

/** The protocol of a study: its file while that is the same task, and else the frozen copy. @param {string | null | undefined} study */
export function protocolOf(study) {
  const { protocols, studies } = catalogue();
  return protocols.find((listing) => listing.study === study)?.protocol ?? studies.find(({ id }) => id === study)?.frozen ?? undefined;
}

/** A study's id ends with the digest of its task, which copies of a protocol share. @param {string | null} a @param {string | null} b */
export const haveSameTask = (a, b) => Boolean(a) && a?.slice(-12) === b?.slice(-12);

/** One request at a time, and one more if anything changed meanwhile. */
async function refresh() {
  stale = true;
  while (stale && !fetching) {
    stale = false;
    fetching = true;
    const contents = await request('GET', 'library').catch((error) => announce('error', { error: error.message }));
    fetching = false;
    if (contents) {
      announce('catalogue', contents);
    }
  }
}
