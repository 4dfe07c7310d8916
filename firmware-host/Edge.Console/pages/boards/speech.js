// @ts-check
// Speaks with no internet: with a voice on this computer or phone, or else with the device's.
import { request } from '../link/api.js';
import { playSound } from '../session/tones.js';
import { language } from '../ui/words.js';

/** The most that the device speaks at once. */
const MAX_LENGTH = 1000;

// A browser begins to list its voices when it is first asked.
window.speechSynthesis?.getVoices();

/** Other voices would send the words to a server. */
function localVoice() {
  const tag = language().tag.toLowerCase();
  const spelt = (/** @type {SpeechSynthesisVoice} */ voice) => voice.lang.toLowerCase().replace('_', '-');
  const voices = (window.speechSynthesis?.getVoices() ?? []).filter(
    (voice) => voice.localService && spelt(voice).split('-')[0] === tag.split('-')[0],
  );
  return voices.find((voice) => spelt(voice) === tag) ?? voices.find((voice) => voice.default) ?? voices.at(0);
}

/** @param {string} text */
export async function speak(text) {
  if (!text.trim()) {
    return;
  }

  const voice = localVoice();
  if (voice) {
    speechSynthesis.cancel();
    speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(text), { voice, lang: voice.lang }));
  } else {
    await playSound(await request('POST', 'speech', { text: text.slice(-MAX_LENGTH) }));
  }
}
