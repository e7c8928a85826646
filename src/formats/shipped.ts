// Written by scripts/write-formats.ts.
import bmp from '../../typesets/bmp.json' with { type: 'json' };
import der from '../../typesets/der.json' with { type: 'json' };
import dns from '../../typesets/dns.json' with { type: 'json' };
import elf from '../../typesets/elf.json' with { type: 'json' };
import flac from '../../typesets/flac.json' with { type: 'json' };
import gif from '../../typesets/gif.json' with { type: 'json' };
import gzip from '../../typesets/gzip.json' with { type: 'json' };
import ico from '../../typesets/ico.json' with { type: 'json' };
import jpeg from '../../typesets/jpeg.json' with { type: 'json' };
import midi from '../../typesets/midi.json' with { type: 'json' };
import mp3 from '../../typesets/mp3.json' with { type: 'json' };
import mp4 from '../../typesets/mp4.json' with { type: 'json' };
import mz from '../../typesets/mz.json' with { type: 'json' };
import ogg from '../../typesets/ogg.json' with { type: 'json' };
import pcap from '../../typesets/pcap.json' with { type: 'json' };
import pcapng from '../../typesets/pcapng.json' with { type: 'json' };
import pcx from '../../typesets/pcx.json' with { type: 'json' };
import pe from '../../typesets/pe.json' with { type: 'json' };
import png from '../../typesets/png.json' with { type: 'json' };
import res from '../../typesets/res.json' with { type: 'json' };
import someip from '../../typesets/someip.json' with { type: 'json' };
import tar from '../../typesets/tar.json' with { type: 'json' };
import tiff from '../../typesets/tiff.json' with { type: 'json' };
import ttf from '../../typesets/ttf.json' with { type: 'json' };
import wasm from '../../typesets/wasm.json' with { type: 'json' };
import wav from '../../typesets/wav.json' with { type: 'json' };
import webp from '../../typesets/webp.json' with { type: 'json' };
import zip from '../../typesets/zip.json' with { type: 'json' };
import type { Typeset } from '../typeset/descriptor.js';

// prettier-ignore
export {
  bmp,
  der,
  dns,
  elf,
  flac,
  gif,
  gzip,
  ico,
  jpeg,
  midi,
  mp3,
  mp4,
  mz,
  ogg,
  pcap,
  pcapng,
  pcx,
  pe,
  png,
  res,
  someip,
  tar,
  tiff,
  ttf,
  wasm,
  wav,
  webp,
  zip,
};

// prettier-ignore
/** The name of a shipped format. */
export type FormatName =
  | 'bmp'
  | 'der'
  | 'dns'
  | 'elf'
  | 'flac'
  | 'gif'
  | 'gzip'
  | 'ico'
  | 'jpeg'
  | 'midi'
  | 'mp3'
  | 'mp4'
  | 'mz'
  | 'ogg'
  | 'pcap'
  | 'pcapng'
  | 'pcx'
  | 'pe'
  | 'png'
  | 'res'
  | 'someip'
  | 'tar'
  | 'tiff'
  | 'ttf'
  | 'wasm'
  | 'wav'
  | 'webp'
  | 'zip';

/**
 * Every shipped format, by name.
 *
 * @example
 * ```js
 * import { typesets } from 'bytewright/typesets';
 *
 * typesets.png['jBinary.mimeType']; // → 'image/png'
 * ```
 */
export const typesets: Record<FormatName, Typeset> = {
  bmp,
  der,
  dns,
  elf,
  flac,
  gif,
  gzip,
  ico,
  jpeg,
  midi,
  mp3,
  mp4,
  mz,
  ogg,
  pcap,
  pcapng,
  pcx,
  pe,
  png,
  res,
  someip,
  tar,
  tiff,
  ttf,
  wasm,
  wav,
  webp,
  zip,
};
