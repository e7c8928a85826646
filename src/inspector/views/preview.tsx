import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { MOST_IN_MEMORY } from '../model/bytes.js';
import { classes } from './hooks.js';
import type { PaneProps } from './tree.js';

/** The formats that browsers draw. */
const IMAGES = ['png', 'gif', 'jpeg', 'webp', 'bmp', 'ico'];

/** The picture that the selected blob is, or else the one that the file is. A canvas needs no leave from a page's policy. */
export function Preview({ session, reading }: PaneProps) {
  const { field } = session.selection;
  const { data } = reading.subject;
  const isInField = IMAGES.includes(reading.formatOf(field) ?? '');
  const size = isInField ? reading.fields.blobSize(field)! : data.size;
  const isImage = (isInField || IMAGES.includes(session.detected ?? '')) && size <= MOST_IN_MEMORY;
  const [picture, setPicture] = useState<ImageBitmap>();
  const [isLarge, setLarge] = useState(false);
  const canvas = useRef<HTMLCanvasElement>(null);

  useEffect(() => {
    let isWanted = true;
    const decode = async () => createImageBitmap((isInField ? await session.blobOf(field) : data)!);
    // What the browser cannot draw, such as a damaged file, gets no preview.
    const decoding = isImage ? decode().catch(() => undefined) : Promise.resolve(undefined);
    void decoding.then((bitmap) => isWanted && setPicture(bitmap));
    return () => void (isWanted = false);
  }, [data, isImage, isInField && field]);

  useLayoutEffect(() => {
    if (picture) canvas.current!.getContext('2d')!.drawImage(picture, 0, 0);
    return () => picture?.close();
  }, [picture]);

  if (!picture) return null;
  return (
    <figure class={classes('preview', isLarge && 'large')}>
      <button
        aria-pressed={isLarge}
        title={isLarge ? 'Make it small' : 'Make it large'}
        onClick={() => setLarge(!isLarge)}
      >
        <canvas
          key={picture}
          ref={canvas}
          class={classes(picture.width <= 128 && 'coarse')}
          width={picture.width}
          height={picture.height}
          role="img"
          aria-label={isInField ? 'The picture in the selected field' : 'The picture in the file'}
        />
      </button>
      <figcaption>
        {picture.width} × {picture.height}
      </figcaption>
    </figure>
  );
}
