// @ts-check
// Library: models, datasets and recordings, to look through, download or delete.
import { catalogue } from '../link/catalogue.js';
import { watch } from '../link/feed.js';
import { fill, h } from '../ui/dom.js';
import { size } from '../ui/format.js';
import { matches, pagedList, searchInput } from '../ui/pages.js';
import { card, heading, hint, link, row } from '../ui/parts.js';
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
    const runs = contents.recordings.filter((run) => matches(search, run.title, run.participant, run.group, run.fileName));
    models.show(contents.models.filter(isTitled), fromStart);
    datasets.show(contents.datasets.filter(isTitled), fromStart);
    recordings.show(runs, fromStart);
    fill(space, `${size(contents.freeBytes)} free`);
  }

  const importing = link('Import recordings', '#import');
  watch('catalogue', () => render(), signal);
  return [
    heading('Library', 'Everything stays on the device until you download it. EEG is personal data.', search, importing),
    card('Models', row(modelUpload()), lists.models, models.footer),
    card('Datasets', hint('Runs that train together, zipped with their manifest'), lists.datasets, datasets.footer),
    card('Recordings', space, lists.recordings, recordings.footer),
  ];
}
