// @ts-check
// The picture categories: a folder of the user's becomes a class.
import { request } from '../link/api.js';
import { watch } from '../link/feed.js';
import { confirmed } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { button, card, field, filePicker, hint, row } from '../ui/parts.js';

/** Photographs are shrunk to this many pixels, so that a run's worth fit in a phone's memory and each draws within a frame. */
const LONGEST_SIDE = 600;

/** @param {AbortSignal} signal */
export function picturesCard(signal) {
  const list = h('ul', 'list');
  const category = h('input', { maxlength: 40, placeholder: 'faces', autocapitalize: 'none' });
  const progress = h('p', { class: 'hint', role: 'status' });

  /** @param {File[]} files */
  async function add(files) {
    let added = 0;
    for (const file of files) {
      const name = file.webkitRelativePath.split('/').at(-2) ?? category.value.trim();
      if (!name) {
        throw new Error('Name the category first, or add a whole folder.');
      }

      const picture = await shrink(file).catch(() => null);
      if (picture) {
        await request('POST', `pictures?category=${encodeURIComponent(name)}`, picture);
        fill(progress, `Adding: ${++added} of ${files.length}`);
      }
    }

    fill(progress, `Added ${count(added, 'picture')}.`, added < files.length && ` Left out ${count(files.length - added, 'other file')}.`);
  }

  /** @param {string} name */
  async function remove(name) {
    if (await confirmed(`Delete the category ${name}?`, 'Its pictures are removed from the device.')) {
      await request('DELETE', `pictures/${name}`);
    }
  }

  watch(
    'catalogue',
    ({ pictures }) =>
      fill(
        list,
        Object.entries(pictures).map(([name, n]) =>
          h(
            'li',
            null,
            h('div', null, h('strong', null, name), hint(count(n, 'picture'))),
            button('Delete', () => remove(name), { 'aria-label': `Delete ${name}` }),
          ),
        ),
      ),
    signal,
  );

  return card(
    'Pictures',
    null,
    hint('At least two categories are needed. Add a folder for each, or name a category and add pictures to it.'),
    list,
    field('Category', category),
    row(filePicker('Add pictures', { multiple: true, accept: 'image/*' }, add), filePicker('Add a folder', { webkitdirectory: true }, add)),
    progress,
  );
}

/** Redrawing also drops the file's metadata, such as where it was taken. @param {File} file */
async function shrink(file) {
  const image = await createImageBitmap(file);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext('2d'));
  pen.imageSmoothingQuality = 'high';
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  image.close();
  return canvas.convertToBlob({ type: file.type === 'image/jpeg' ? file.type : 'image/png', quality: 0.92 });
}
