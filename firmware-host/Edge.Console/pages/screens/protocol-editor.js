// @ts-check
// Edits a protocol's file. The server checks it before it is saved.
import { request, withQuery } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { confirmed, openDialog } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { button, field, hint, notice, reason, row } from '../ui/parts.js';

/** @param {string} id @param {(id: string) => void} onSaved */
export async function editProtocol(id, onSaved) {
  const builtIn = catalogue().protocols.some((listing) => listing.id === id && listing.builtIn);
  const revision = catalogue().protocols.find((listing) => listing.id === id)?.revision ?? '';
  const name = h('input', { value: id, maxlength: 40, autocapitalize: 'none', spellcheck: 'false' });
  const text = h('textarea', { rows: 16, spellcheck: 'false' }, await request('GET', `protocols/${id}`));
  const trouble = h('div', { role: 'alert' });
  const inPlace = (/** @type {() => Promise<void>} */ action) => () =>
    action().catch((error) => fill(trouble, notice('bad', reason(error))));

  async function save() {
    const taken = name.value !== id && catalogue().protocols.some((listing) => listing.id === name.value);
    if (!taken || (await confirmed(`Replace ${name.value}?`, 'A protocol of that name exists.', 'Replace'))) {
      const file = name.value || id;
      await request('PUT', withQuery(`protocols/${encodeURIComponent(file)}`, file === id ? { revision } : {}), text.value);
      onSaved(file);
      dialog.close();
    }
  }

  async function remove() {
    const verb = builtIn ? 'Reset' : 'Delete';
    if (await confirmed(`${verb} ${id}?`, 'Your edits will be lost. Recordings are kept.', verb)) {
      await request('DELETE', `protocols/${id}`);
      dialog.close();
    }
  }

  const dialog = openDialog(
    'Edit protocol',
    'card wide',
    h('h2', null, 'Edit protocol'),
    field('File name', name),
    hint('Give it a new name to make a copy. Changing the task, its timing or its instructions starts a new study.'),
    field('Protocol, as JSON', text),
    trouble,
    row(
      button('Save', inPlace(save), { class: 'primary' }),
      button('Cancel', () => dialog.close()),
      button(builtIn ? 'Reset to the original' : 'Delete', inPlace(remove)),
    ),
  );
}
