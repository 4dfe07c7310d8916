// @ts-check
// Library: models, datasets and recordings, to look through, download or delete.
import { request, withQuery } from '../link/api.js';
import { catalogue } from '../link/catalogue.js';
import { watch } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { size } from '../ui/format.js';
import { matches, pagedList, searchInput } from '../ui/pages.js';
import { attempt, card, field, foldedCard, heading, hint, numberInput, row, select, textInput } from '../ui/parts.js';
import { mayUseCode, participantInput, typed } from '../ui/people.js';
import { datasetItem, modelItem, recordingItem } from './items.js';
import { modelUpload } from './models.js';

/** @param {AbortSignal} signal */
export function library(signal) {
  const lists = { models: h('ul', 'list'), datasets: h('ul', 'list'), recordings: h('ul', 'list') };
  const models = pagedList(lists.models, modelItem, 'None.');
  const datasets = pagedList(lists.datasets, datasetItem, 'None.');
  const recordings = pagedList(lists.recordings, recordingItem, 'None.');
  const search = searchInput('Search the library', () => render(true));
  const space = hint();

  function render(fromStart = false) {
    const contents = catalogue();
    const isTitled = (/** @type {{ title: string }} */ { title }) => matches(search, title);
    const runs = contents.recordings.filter((run) => matches(search, run.title, run.participant, run.group));
    models.show(contents.models.filter(isTitled), fromStart);
    datasets.show(contents.datasets.filter(isTitled), fromStart);
    recordings.show(runs, fromStart);
    fill(space, `${size(contents.freeBytes)} free`);
  }

  watch('catalogue', () => render(), signal);
  return [
    heading('Library', 'Everything stays on the device until you download it. EEG is personal data.', search),
    card('Models', row(modelUpload()), lists.models, models.footer),
    card('Datasets', hint('Runs that train together, zipped with their manifest'), lists.datasets, datasets.footer),
    card('Recordings', space, lists.recordings, recordings.footer),
    importCard(),
  ];
}

function importCard() {
  const file = h('input', { type: 'file', required: true });
  const participant = participantInput();
  const rate = numberInput(1, 100_000, 0.001, 'As in the file');
  const channels = textInput({ placeholder: 'As in the file' });
  const unit = select([['', 'As in the file'], ...['uV', 'mV', 'V'].map((name) => [name, name.replace('u', 'µ')])]);
  const progress = h('span', { class: 'hint', role: 'status' });

  async function submit() {
    const [upload] = file.files ?? [];
    if (await mayUseCode(typed(participant))) {
      const facts = { name: upload.name, participant: typed(participant), rate: rate.value, channels: channels.value, unit: unit.value };
      fill(progress, 'Importing…');
      const { id } = await request('POST', withQuery('recordings', facts), upload).finally(() => fill(progress));
      location.hash = `library/${id}`;
    }
  }

  const fields = [
    field('File', file),
    field('Participant code', participant),
    field('Sample rate, in Hz', rate),
    field('Channel names', channels),
    field('Unit', unit),
  ];
  return foldedCard(
    'Import a recording',
    hint('One file in any format that Edge reads, such as EDF, BDF, XDF, OpenBCI or CSV. Its events become its classes.'),
    h('form', { class: 'stack', onsubmit: attempt(submit) }, h('div', 'fields', fields), row(h('button', 'primary', 'Import'), progress)),
  );
}
