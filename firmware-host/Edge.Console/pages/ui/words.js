// @ts-check
// All that a participant reads or hears, in the chosen language. The phrases are in Edge.Core/Languages/en.jsonc.
import { latest } from '../link/feed.js';

/** The participants' language. Screens are built only once it is known. */
export const language = () => /** @type {Catalogue} */ (latest.catalogue).language;

/** A phrase, with these values in place of the names in its braces.
 * @param {string} key @param {Record<string, string | number>} [values] */
export function say(key, values = {}) {
  const { phrases, direction } = language();
  if (!Object.hasOwn(phrases, key)) {
    throw new Error(`There is no phrase '${key}'.`);
  }

  // Unicode's isolates keep a value such as C3 or 0.25 in one piece in right-to-left text.
  return phrases[key].replace(/\{(\w+)\}/g, (_, name) => (direction === 'rtl' ? `\u2068${values[name]}\u2069` : String(values[name])));
}

/** A text that is not a phrase: a protocol's, the name of a group or class, or a sentence that the library keeps. @param {string} text */
export const translate = (text) => (Object.hasOwn(language().texts, text) ? language().texts[text] : text);

/** The attributes of an element that a participant reads. */
export const inLanguage = () => ({ lang: language().tag, dir: language().direction });

/** @param {number} seconds */
export const sayDuration = (seconds) =>
  seconds < 90 ? say('unit.seconds', { number: Math.round(seconds) }) : say('unit.minutes', { number: Math.round(seconds / 60) });

/** @param {string} time */
export function sayDate(time) {
  const locale = language().tag === 'en' ? undefined : language().tag;
  return new Date(time).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' });
}
