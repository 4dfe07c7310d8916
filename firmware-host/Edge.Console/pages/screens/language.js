// @ts-check
// The choice of the participants' language, at the foot of every screen, and the way to add one.
import { request, withQuery } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { watch } from '../link/feed.js';
import { confirmed, openDialog } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { count, dotted } from '../ui/format.js';
import { attempt, button, filePicker, hint, link, notice, reason, row, select, setChoices } from '../ui/parts.js';
import { language } from '../ui/words.js';

/** @param {() => void} redraw called when the language has changed */
export function languageChoice(redraw) {
  const choice = select([]);
  const credit = h('span');
  let shown = JSON.stringify(language().phrases);
  choice.onchange = attempt(() => request('PUT', 'language', { id: choice.value }));
  watch('catalogue', ({ languages }) => {
    const usable = languages.filter(({ error }) => !error).map(({ id, name }) => [id, name]);
    setChoices(choice, usable, language().tag.toLowerCase());
    fill(credit, language().credit);
    if (shown !== JSON.stringify(language().phrases)) {
      shown = JSON.stringify(language().phrases);
      redraw();
    }
  });
  return h('div', 'row language', h('label', null, 'Participants read ', choice), button('Translate', manage), credit);
}

function manage() {
  const closed = new AbortController();
  const list = h('ul', 'list');
  const news = h('div', { role: 'status' });

  /** @param {File[]} files */
  const add = ([file]) =>
    request('POST', withQuery('languages', { name: file.name }), file).then(
      () => fill(news, notice('good', `${file.name} is added, and chosen.`)),
      (error) => fill(news, notice('bad', reason(error))),
    );

  const dialog = openDialog(
    'Languages',
    'card',
    h('h2', null, 'Languages'),
    hint('One file holds all that a participant reads or hears. Download one, translate it in a text editor, and add it.'),
    list,
    news,
    row(
      filePicker('Add a translation', { accept: '.jsonc,.json' }, add),
      button('Close', () => dialog.close()),
    ),
  );
  dialog.addEventListener('close', () => closed.abort());
  watch('catalogue', () => fill(list, catalogue().languages.map(languageItem)), closed.signal);
}

/** @param {LanguageListing} listing */
function languageItem({ id, name, isOwn, missing, error }) {
  const ask = () => confirmed(`Delete ${name}?`, 'Download it first if you have no other copy.');
  const facts = error ?? dotted(isOwn ? 'Yours' : 'Built in', missing > 0 && `${count(missing, 'phrase')} still in English`);
  return h(
    'li',
    null,
    h('div', null, h('strong', null, h('bdi', null, name)), hint(facts)),
    row(
      !error && link('Download', `/api/languages/${id}`, { download: true, 'aria-label': `Download ${name}` }),
      isOwn && button('Delete', async () => (await ask()) && request('DELETE', `languages/${id}`), { 'aria-label': `Delete ${name}` }),
    ),
  );
}
